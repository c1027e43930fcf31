import { planRotation, rotate, rotatePixels } from 'shear-rotate';
import { expect, test } from 'vitest';
import { resolveOptions } from '../../src/request/checks/options.ts';
import { resolveRotation } from '../../src/request/planning/rotation.ts';
import { SRGB_BYTES } from '../../src/pixels/pixels.ts';
import { partsOf } from '../../src/plan/resize.ts';
import { FILTERS, refusal } from '../support/cases.js';
import { testEdgePromises } from '../suites/edges.suite.js';
import { forMatrices } from '../support/matrices.js';
import { noise, raster, rasterGap } from '../support/pictures.js';
import { reference } from '../support/reference.js';

testEdgePromises(rotatePixels);

test('for any channels and depth, the SIMD kernels and a job agree with the reference past the edges', () => {
  let run = 0;
  return forMatrices(async ({ width, height }, matrix, { size }) => {
    const source = raster(width, height, 1 + (run % 4), [Uint8Array, Uint16Array, Float32Array][(run >> 2) % 3]);
    const options = { size, filter: FILTERS[run % FILTERS.length], edges: run++ % 5 < 3 ? 'mirror' : 'clamp' };
    const expected = reference(source, matrix, options);
    for (const result of [rotatePixels(source, matrix, options), await rotate(source, matrix, options)])
      expect(rasterGap(result, expected)).toBeLessThan(1.01 / 255);
  }, 60);
});

test('nearest reads each piece of a large source once, however often its mirror image is picked', () => {
  const options = resolveOptions({
    filter: 'nearest',
    edges: 'mirror',
    scale: 0.001,
    size: { width: 300, height: 200 },
  });
  const [picking] = resolveRotation({ width: 2001, height: 1499 }, SRGB_BYTES, 0, options).resizes;
  expect(partsOf(picking, { x: -150, y: -100, width: 300, height: 200 }).length).toBeLessThanOrEqual(6);
});

test.each([
  [{ edges: 'wrap' }, "edges must be one of 'background', 'mirror', 'clamp'"],
  [{ edges: 'mirror', background: 'red' }, "edges: 'mirror' and background exclude each other"],
  [{ edges: 'clamp', fillValue: 0 }, "edges: 'clamp' and fillValue exclude each other"],
  [{ fillValue: 0, background: 'red' }, 'background and fillValue exclude each other'],
  [{ fillValue: '255' }, 'fillValue must be a number'],
])('%j is refused', (options, text) => {
  expect(() => planRotation(noise(2, 2), 9, options)).toThrow(refusal('invalid-option', text));
});

test.each([
  [Uint8Array, [256, -1, 0.5, NaN], 'from 0 to 255'],
  [Uint16Array, [65_536, -9999, Infinity], 'from 0 to 65535'],
  [Float32Array, [1e39], '32-bit float'],
])('a fillValue that %o cannot hold is refused', (Data, values, text) => {
  for (const fillValue of values)
    expect(() => rotatePixels(raster(2, 2, 1, Data), 0, { fillValue })).toThrow(refusal('invalid-option', text));
});
