import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';

/** What shows that a program carries a part of the package. */
const SIGNS = {
  WebAssembly: /WebAssembly/,
  'the code for files': /IDAT|Exif/,
  'twgl.js': /Error in program linking/,
  'a host': /pixi\.js|["'`]three/,
  "the shaders' comments": /#version 300 es(\\n|\n)\/\//,
};

/** @param {string} names */
const importing = (names) => `export ${names} from 'shear-rotate';`;

/**
 * Each `ceiling` is in kilobytes, gzipped. It keeps a program from growing unnoticed.
 * @type {{ name: string, program: string, ceiling: number, carries?: string[] }[]}
 */
const PROGRAMS = [
  {
    name: 'Everything and the adapters',
    ceiling: 119.5,
    program: `${importing('*')} export * from 'shear-rotate/three'; export * from 'shear-rotate/pixi';
      export { RotatePass as PmndrsPass } from 'shear-rotate/postprocessing';`,
    carries: ['WebAssembly', 'the code for files', 'twgl.js', 'a host'],
  },
  {
    name: 'Everything',
    ceiling: 114.1,
    program: importing('*'),
    carries: ['WebAssembly', 'the code for files', 'twgl.js'],
  },
  {
    name: 'rotatePixels alone',
    ceiling: 32.7,
    program: importing('{ rotatePixels }'),
    carries: ['WebAssembly'],
  },
  { name: 'rotateFrame alone', ceiling: 35.5, program: importing('{ rotateFrame }'), carries: ['WebAssembly'] },
  {
    name: 'findTilt alone',
    ceiling: 62.6,
    program: importing('{ findTilt }'),
    carries: ['WebAssembly', 'the code for files'],
  },
  { name: 'Rotator alone', ceiling: 57.3, program: importing('{ Rotator }'), carries: ['twgl.js'] },
  { name: 'RotationPass alone', ceiling: 45.3, program: importing('{ RotationPass }'), carries: ['twgl.js'] },
  {
    name: 'ImageDrawer alone',
    ceiling: 61.8,
    program: "export * from 'shear-rotate/canvas';",
    carries: ['WebAssembly', 'twgl.js'],
  },
  { name: 'RotationPool, before its first job', ceiling: 23.3, program: "export * from 'shear-rotate/pool';" },
  { name: 'planRotation alone', ceiling: 6.5, program: importing('{ planRotation }') },
];

/**
 * The entry and what it imports, but not what it loads later.
 * @param {import('vite').Rolldown.RolldownOutput[]} built
 */
function codeLoadedAtOnce(built) {
  const chunks = built.flatMap(({ output }) => output).filter((file) => file.type === 'chunk');
  const names = new Set(chunks.filter(({ isEntry }) => isEntry).map(({ fileName }) => fileName));
  const named = (/** @type {string} */ name) => chunks.find(({ fileName }) => fileName === name);
  for (const name of names) for (const imported of named(name)?.imports ?? []) names.add(imported);
  return [...names].map((name) => named(name)?.code ?? '').join('');
}

/**
 * Bundles and minifies programs against the installed package, with its dependencies but not its hosts.
 * @param {string} app
 */
export async function checkSizes(app) {
  const entry = join(app, 'program.js');
  for (const { name, program, ceiling, carries = [] } of PROGRAMS) {
    writeFileSync(entry, program);
    const built = await build({
      root: app,
      configFile: false,
      logLevel: 'error',
      build: {
        lib: { entry, formats: ['es'], fileName: 'bundle' },
        rolldownOptions: {
          external: ['pixi.js', 'postprocessing', /^three/],
          output: { minify: true, comments: false },
        },
      },
    });
    const bundle = codeLoadedAtOnce(/** @type {import('vite').Rolldown.RolldownOutput[]} */ (built));
    const size = gzipSync(bundle).length / 1000;
    console.log(`${name}: ${size.toFixed(2)} kB gzipped, of at most ${ceiling}`);
    assert.ok(size <= ceiling, `${name} is over its ceiling.`);
    assert.deepEqual(
      Object.entries(SIGNS).flatMap(([part, sign]) => (sign.test(bundle) ? part : [])),
      carries,
      name,
    );
  }
}
