import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PROJECT } from './run.js';

const COMMENT = /\/\*\*(?:[^*]|\*(?!\/))*\*\//g;

/** @param {string} file */
const read = (file) => readFileSync(join(PROJECT, file), 'utf8');

/** The package's entries, each with the name that it is imported by. */
const ENTRIES = readdirSync(join(PROJECT, 'src/hosts'))
  .filter((name) => name.endsWith('.ts'))
  .map((name) => ({ file: `src/hosts/${name}`, specifier: `shear-rotate/${name.replace('.ts', '')}` }))
  .concat({ file: 'src/index.ts', specifier: 'shear-rotate' });

/** @param {string} file */
function declaredIn(file) {
  return [...read(file).matchAll(/^export (?:function|class|interface|type) (\w+)/gm)].map(([, name = '']) => ({
    name,
    file,
  }));
}

/**
 * What an entry exports, and the file that declares it.
 * @param {string} entry
 */
function exportsOf(entry) {
  const passedOn = [...read(entry).matchAll(/^export (?:type )?(\*|\{.*\}) from '(.*)\.js'/gm)].flatMap(
    ([, names = '', path]) =>
      declaredIn(join(dirname(entry), `${path}.ts`)).filter(
        ({ name }) => names === '*' || names.split(/\W+/).includes(name),
      ),
  );
  return [...declaredIn(entry), ...passedOn];
}

/** Names each export whose comment lacks an `@example`, or lacks `@throws` though it can be called. Each overload counts. */
export function undocumentedExports() {
  return ENTRIES.flatMap((entry) => exportsOf(entry.file)).flatMap(({ name, file }) => {
    const declaration = new RegExp(`(${COMMENT.source})?\\n?^export (function|class|interface|type) ${name}\\b`, 'gm');
    const found = [...read(file).matchAll(declaration)];
    // The last of a function's overloads is its body, which no editor shows.
    const shown = found.filter(([, comment], n) => comment || n === 0 || n < found.length - 1);
    return shown.flatMap(([, comment = '', kind]) => {
      const tags =
        kind === 'function' || (kind === 'class' && name !== 'RotationError') ? ['@example', '@throws'] : ['@example'];
      return tags.filter((tag) => !comment.includes(tag)).map((tag) => `${name} in ${file} has no ${tag}.`);
    });
  });
}

/** The `@example`s in the files that declare exports, each with an import of all that its entry exports. */
export function commentExamples() {
  return ENTRIES.flatMap(({ file: entry, specifier }) => {
    const exports = exportsOf(entry);
    const imports = `import { ${[...new Set(exports.map(({ name }) => name))].join(', ')} } from '${specifier}';`;
    return [...new Set(exports.map(({ file }) => file))].flatMap((file) => {
      const text = read(file);
      return [...text.matchAll(/@example\n((?: *\*(?!\/| @).*\n)+)/g)].map(({ 1: lines = '', index }) => ({
        file,
        line: text.slice(0, index).split('\n').length,
        code: `${lines.replace(/^ *\* ?/gm, '')}${imports}\n`,
      }));
    });
  });
}
