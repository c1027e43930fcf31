// Type-checks every ```ts block of the manual and every @example of an export, each as a module of its own.
import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { examplesOf } from './examples.js';
import { commentExamples, undocumentedExports } from './export-comments.js';
import { PROJECT, run } from './run.js';

const folder = join(PROJECT, '.cache/examples');
const docs = readdirSync(join(PROJECT, 'docs')).filter((name) => name.endsWith('.md'));

const pages = ['README.md', ...docs.map((name) => `docs/${name}`)];
const examples = [
  ...pages.flatMap((file) => examplesOf(file).map((example) => ({ ...example, file }))),
  ...commentExamples(),
];

assert.deepEqual(undocumentedExports(), []);
rmSync(folder, { recursive: true, force: true });
for (const { file, code, line } of examples) {
  const copy = join(folder, `${file}.${line}.ts`);
  mkdirSync(dirname(copy), { recursive: true });
  // Blank lines in front make tsc's line numbers those of the original.
  writeFileSync(copy, '\n'.repeat(line) + code);
}

// An example may name a result without going on to use it.
const compilerOptions = {
  moduleDetection: 'force',
  noUnusedLocals: false,
  noUnusedParameters: false,
  verbatimModuleSyntax: false,
};
const include = ['.', '../../src/**/*.d.ts', '../../scripts/example-scope.d.ts'];
const config = { extends: '../../tsconfig.json', compilerOptions, include, exclude: [] };
writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
run(PROJECT, 'npx', '--no', '--', 'tsc', '-p', folder);
console.log(`${examples.length} examples type-check.`);
