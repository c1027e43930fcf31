// Type-checks every ```ts block of the manual, each as a module of its own.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PROJECT, run } from './run.js';

const BLOCK = /^ *```ts\n(.*?)^ *```/gms;
const folder = join(PROJECT, '.cache/examples');
const docs = readdirSync(join(PROJECT, 'docs')).filter((name) => name.endsWith('.md'));

rmSync(folder, { recursive: true, force: true });
let count = 0;
for (const page of ['README.md', ...docs.map((name) => `docs/${name}`)]) {
  const text = readFileSync(join(PROJECT, page), 'utf8');
  for (const { 1: code, index } of text.matchAll(BLOCK)) {
    // Blank lines in front make tsc's line numbers those of the page.
    const line = text.slice(0, index).split('\n').length;
    const file = join(folder, `${page}.${line}.ts`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, '\n'.repeat(line) + code);
    count++;
  }
}

// An example may name a result without going on to use it.
const compilerOptions = { moduleDetection: 'force', noUnusedLocals: false, noUnusedParameters: false };
const config = { extends: '../../tsconfig.json', compilerOptions, include: ['.'] };
writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
run(PROJECT, 'npx', '--no', '--', 'tsc', '-p', folder);
console.log(`${count} examples type-check.`);
