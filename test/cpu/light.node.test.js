import { rotatePixels } from 'shear-rotate';
import { describe, expect, test } from 'vitest';
import { forFramings, refusal, SMOOTH } from '../support/cases.js';
import { testLightPromises } from '../suites/light.suite.js';
import { noise, raster, rasterGap } from '../support/pictures.js';
import { reference } from '../support/reference.js';

describe('the SIMD kernels', () => testLightPromises(rotatePixels));
describe('the plain kernels', () => testLightPromises(reference));

test.each([
  [Uint8ClampedArray, 1.01 / 255],
  [Uint16Array, 1e-3],
  [Float32Array, 1e-3],
])('in linear light, the SIMD kernels agree with the reference for any channels of %o', (Data, tolerance) => {
  let run = 0;
  return forFramings(({ width, height }, degrees, framing) => {
    const source = raster(width, height, 1 + (run % 4), Data);
    const options = { ...framing, light: 'linear', filter: SMOOTH[(run++ >> 2) % SMOOTH.length], background: '#2468' };
    expect(rasterGap(rotatePixels(source, degrees, options), reference(source, degrees, options))).toBeLessThan(
      tolerance,
    );
  }, 80);
});

test("'stored' is the default, and any other light is refused", () => {
  const source = noise(20, 20);
  expect(rotatePixels(source, 9, { light: 'stored' })).toEqual(rotatePixels(source, 9));
  expect(() => rotatePixels(source, 9, { light: 'srgb' })).toThrow(
    refusal('invalid-option', "light must be one of 'stored', 'linear'"),
  );
});
