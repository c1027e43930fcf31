import { rotate, rotatePixels } from 'shear-rotate';
import { expect, inject, test } from 'vitest';
import { testFinestPromises } from '../suites/finest.suite.js';
import { testFramingPromises } from '../suites/framing.suite.js';
import { testMatrixPromises } from '../suites/matrix.suite.js';
import { difference, noise } from '../support/pictures.js';
import { testRotationPromises } from '../suites/rotation.suite.js';
import { reference } from '../support/reference.js';
import { testThumbnailPromises } from '../suites/thumbnails.suite.js';

// The plain kernels take several times as long. So they keep these promises in a mode of their own, as another stack does.
const rotateOnCpu = inject('mode') === 'plain-kernels' ? reference : rotatePixels;

testRotationPromises(rotateOnCpu);
testFramingPromises(rotateOnCpu);
testThumbnailPromises(rotateOnCpu);
testMatrixPromises(rotateOnCpu);
testFinestPromises(rotateOnCpu);

test('rotate falls back on the CPU where there is no WebGL2', async () => {
  for (const source of [noise(30, 20), noise(400, 300)]) {
    expect(difference(await rotate(source, 17), rotatePixels(source, 17))).toBe(0);
  }
});
