import { rotate, rotatePixels } from 'shear-rotate';
import { describe, expect, test } from 'vitest';
import { testFinestPromises } from '../support/finest-promises.js';
import { testFramingPromises } from '../support/framing-promises.js';
import { testMatrixPromises } from '../support/matrix-promises.js';
import { difference, noise } from '../support/pictures.js';
import { testPromises } from '../support/promises.js';
import { reference } from '../support/reference.js';
import { testThumbnailPromises } from '../support/thumbnail-promises.js';

describe.each([
  ['the reference', reference],
  ['rotatePixels', rotatePixels],
])('%s', (_, rotateOnCpu) => {
  testPromises(rotateOnCpu);
  testFramingPromises(rotateOnCpu);
  testThumbnailPromises(rotateOnCpu);
  testMatrixPromises(rotateOnCpu);
  testFinestPromises(rotateOnCpu);
});

test('rotate falls back on the CPU where there is no WebGL2', async () => {
  for (const source of [noise(30, 20), noise(400, 300)]) {
    expect(difference(await rotate(source, 17), rotatePixels(source, 17))).toBe(0);
  }
});
