import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PROJECT } from './run.js';

const QUERY = '?hex';
const FLAGS = '-O3 --enable simd --runtime stub --noAssert --initialMemory 1 --use abort='.split(' ');

/** Compiling takes seconds. `npm ci` empties this folder, so another version of the compiler starts afresh. */
const CACHE = join(PROJECT, 'node_modules/.cache/assembly');

/** @param {string} path */
async function compile(path) {
  const { default: asc } = await import('assemblyscript/asc');
  let hex = '';
  const { error, stderr } = await asc.main([path, '--outFile', 'out.wasm', ...FLAGS], {
    writeFile: (_, contents) => void (hex = Buffer.from(contents).toString('hex')),
  });
  if (error) throw new Error(`${path} does not compile:\n${stderr}`);
  return hex;
}

/**
 * Compiles an imported AssemblyScript file, and gives its WebAssembly as hex, which gzips better than base64.
 * So no binary is kept, and none is fetched.
 * @type {import('vite').Plugin}
 */
export const compileAssembly = {
  name: 'compile-assembly',
  enforce: 'pre',
  async load(id) {
    if (!id.endsWith(`.ts${QUERY}`)) return undefined;
    const path = id.slice(0, -QUERY.length);
    const sources = readdirSync(dirname(path)).map((name) => join(dirname(path), name));
    for (const source of sources) this.addWatchFile(source);
    const inputs = [path, FLAGS, ...sources.map((source) => readFileSync(source, 'utf8'))];
    const cached = join(CACHE, createHash('sha256').update(JSON.stringify(inputs)).digest('hex'));
    if (!existsSync(cached)) {
      const hex = await compile(path);
      mkdirSync(CACHE, { recursive: true });
      // Another process must never find it half written.
      writeFileSync(`${cached}.${process.pid}`, hex);
      renameSync(`${cached}.${process.pid}`, cached);
    }
    return `export default '${readFileSync(cached, 'utf8')}';`;
  },
};
