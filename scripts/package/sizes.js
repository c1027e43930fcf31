import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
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
 * `kilobytes` is the budget. A program that is known to miss it has a `ceiling` too, so that it does not grow unnoticed.
 * @type {{ name: string, program: string, kilobytes?: number, ceiling?: number, carries?: string[] }[]}
 */
const PROGRAMS = [
  {
    name: 'Everything and the adapters',
    program: `${importing('*')} export * from 'shear-rotate/three'; export * from 'shear-rotate/pixi';
      export { RotatePass as PmndrsPass } from 'shear-rotate/postprocessing';`,
    carries: ['WebAssembly', 'the code for files', 'twgl.js', 'a host'],
  },
  {
    name: 'Everything',
    program: importing('*'),
    kilobytes: 82,
    ceiling: 91.5,
    carries: ['WebAssembly', 'the code for files', 'twgl.js'],
  },
  {
    name: 'rotatePixels alone',
    program: importing('{ rotatePixels }'),
    kilobytes: 26,
    ceiling: 29.5,
    carries: ['WebAssembly'],
  },
  { name: 'Rotator alone', program: importing('{ Rotator }'), carries: ['twgl.js'] },
  { name: 'RotationPass alone', program: importing('{ RotationPass }'), kilobytes: 42, carries: ['twgl.js'] },
  { name: 'ImageDrawer alone', program: "export * from 'shear-rotate/canvas';", carries: ['WebAssembly', 'twgl.js'] },
  { name: 'planRotation alone', program: importing('{ planRotation }'), kilobytes: 6 },
];

/**
 * Bundles and minifies programs against the installed package, with its dependencies but not its hosts.
 * @param {string} app
 */
export async function checkSizes(app) {
  const entry = join(app, 'program.js');
  for (const { name, program, kilobytes, ceiling = kilobytes, carries = [] } of PROGRAMS) {
    writeFileSync(entry, program);
    await build({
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
    const bundle = readFileSync(join(app, 'dist/bundle.js'), 'utf8');
    const size = gzipSync(bundle).length / 1000;
    console.log(`${name}: ${size.toFixed(2)} kB gzipped${kilobytes ? `, of ${kilobytes} kB budgeted` : ''}`);
    assert.ok(size <= (ceiling ?? Infinity), `${name} is over its budget.`);
    assert.deepEqual(
      Object.entries(SIGNS).flatMap(([part, sign]) => (sign.test(bundle) ? part : [])),
      carries,
      name,
    );
  }
}
