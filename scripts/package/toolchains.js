import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT, run } from '../run.js';

/** Each expected error shows that a check has not been lost to `any`. */
const TYPED_PROGRAM = `
  import { rotate, rotatePixels, rotateToBlob } from 'shear-rotate';
  import { RotationPool } from 'shear-rotate/pool';
  const pixels = { width: 1, height: 1, data: new Uint8Array(4) };
  export const data: Uint8ClampedArray = rotatePixels(pixels, 30).data;
  export const file: Promise<Blob> = new RotationPool().rotateToBlob(new Blob([]), 30);
  // @ts-expect-error
  void rotateToBlob('photo.jpg', 30);
  // @ts-expect-error
  void rotate({ width: 1, height: 1 }, 30);
  // @ts-expect-error
  void rotate(new Blob([]), 30).then((result) => result.pixels);`;

const ENVIRONMENTS = {
  Node: { lib: ['ES2022'], types: ['node'], typeRoots: [join(PROJECT, 'node_modules/@types')] },
  'a worker': { lib: ['ES2022', 'WebWorker'], types: [] },
};

/** @param {string} app */
export function checkTypesWithoutDom(app) {
  writeFileSync(join(app, 'typed.ts'), TYPED_PROGRAM);
  for (const [name, environment] of Object.entries(ENVIRONMENTS)) {
    const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', ...environment };
    writeFileSync(join(app, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['typed.ts'] }));
    run(PROJECT, 'npx', '--no', '--', 'tsc', '-p', app);
    console.log(`The types hold in ${name}`);
  }
}

/**
 * Runs a test under the manual's set-up. `app` has Jest and the plugin installed.
 * @param {string} app
 */
export function checkJest(app) {
  const [, config = ''] = /```json\n(.*?)```/s.exec(readFileSync(join(PROJECT, 'docs/toolchains.md'), 'utf8')) ?? [];
  writeFileSync(join(app, 'jest.config.json'), config);
  writeFileSync(join(app, 'package.json'), JSON.stringify({ private: true }));
  writeFileSync(
    join(app, 'turn.test.js'),
    `import { rotate, rotateToBlob } from 'shear-rotate';
    test('a PNG is turned', async () => {
      const png = await rotateToBlob({ width: 9, height: 5, data: new Uint8Array(180) }, 45, { background: 'navy' });
      expect([...(await rotate(png, 90)).data.slice(0, 4)]).toEqual([0, 0, 128, 255]);
    });`,
  );
  run(app, 'npx', '--no', '--', 'jest', '--no-cache');
}
