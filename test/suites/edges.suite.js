import { planRotation } from 'shear-rotate';
import { describe, expect, test } from 'vitest';
import { SMOOTH } from '../support/cases.js';
import { centred, compose, move, skew, stretch, turn } from '../support/matrices.js';
import { difference, noise, paint, pixelAt, raster } from '../support/pictures.js';

const FOLDS = {
  clamp: (at, side) => Math.min(Math.max(at, 0), side - 1),
  mirror(at, side) {
    while (at < 0 || at >= side) at = at < 0 ? -at : 2 * side - at;
    return at;
  },
};

/** The picture with so many more pixels on each side. It shares nothing with the library. */
function padded(picture, edges, margin) {
  const { width, height } = picture;
  return paint(width + 2 * margin, height + 2 * margin, (x, y) =>
    pixelAt(picture, FOLDS[edges](x - margin, width), FOLDS[edges](y - margin, height)),
  );
}

const VIEW = { width: 44, height: 36 };

/** Each shows far more than the picture. */
export const WIDE_VIEWS = [
  [[23, 14], 30, { size: VIEW }],
  [[1, 2], -100, { size: VIEW, flip: 'vertical' }],
  [[22, 14], 90, { size: VIEW }],
  [[9, 12], 160, { size: VIEW, scale: 3 }],
  [[31, 40], -12, { size: VIEW, scale: 0.5 }],
  [[67, 48], 20, { size: VIEW, scale: 0.24 }],
  [[70, 45], 0, { size: { width: 15, height: 12 }, scale: 0.11 }],
];

/** What `edges` and `fillValue` promise, of either back end. */
export function testEdgePromises(rotate) {
  describe.each(['mirror', 'clamp'])("edges: '%s'", (edges) => {
    test.each(['nearest', 'lanczos', 'finest'])('under %s gives the result of a padded source', async (filter) => {
      for (const [[width, height], degrees, framing] of WIDE_VIEWS) {
        const source = noise(width, height, 255);
        const margin = 2 * Math.ceil(24 / Math.min(framing.scale ?? 1, 1));
        const expected = await rotate(padded(source, edges, margin), degrees, { ...framing, filter });
        expect(
          difference(await rotate(source, degrees, { ...framing, filter, edges }), expected),
          `${degrees}°`,
        ).toBeLessThanOrEqual(filter === 'nearest' || degrees === 90 ? 0 : 2);
      }
    });

    test.each(['nearest', 'finest'])('under %s does so for a matrix, and across tiles', async (filter) => {
      const [source, size] = [noise(150, 111, 255), { width: 600, height: 40 }];
      const matrix = centred(compose(stretch(-2, 1), skew(25), turn(10)), source, size, [60, -30]);
      const expected = await rotate(padded(source, edges, 160), compose(move(-160, -160), matrix), { size, filter });
      expect(difference(await rotate(source, matrix, { size, filter, edges }), expected)).toBeLessThanOrEqual(
        filter === 'nearest' ? 0 : 2,
      );
    });

    test('keeps the detail of a short, odd side in a strong downscale', async () => {
      const source = paint(7, 6, (x) => [128 + 100 * Math.cos((Math.PI * x) / 7), 0, 0, 255]);
      const options = { size: { width: 15, height: 4 }, scale: 0.17 };
      const expected = await rotate(padded(source, edges, 120), 0, options);
      expect(difference(await rotate(source, 0, { ...options, edges }), expected)).toBeLessThanOrEqual(2);
    });

    test.each([
      [25, { filter: 'nearest' }],
      [25, { scale: 0.2 }],
      [90, {}],
    ])('at %d° with %j holds however far the view is from the picture', async (degrees, options) => {
      const source = noise(20, 16, 255);
      const from = (x) => rotate(source, degrees, { ...options, edges, size: VIEW, center: { x, y: 5 } });
      const near = await from(1203);
      for (const periods of [1e4, 1e11])
        expect(difference(await from(1203 + 40 * periods), near)).toBeLessThanOrEqual(1);
    });
  });

  test.each([
    [1, Uint8Array, 255],
    [2, Uint16Array, 4097],
    [1, Float32Array, NaN],
    [4, Float32Array, -9999],
    [3, Float32Array, -3.4028234663852886e38],
  ])(
    'in %d channels of %o, a fillValue of %d lies outside the picture, and is never blended',
    async (channels, Data, fillValue) => {
      const source = raster(30, 21, channels, Data);
      const own = Data === Float32Array ? 1 : 100;
      source.data.fill(own);
      let run = 0;
      for (const [degrees, framing] of [
        [33, {}],
        [-100, { scale: 0.3, light: 'linear' }],
        [90, { size: 'same' }],
        [0, { size: 'same', center: { x: 11.5, y: 12 } }],
        [0, { size: 'same', center: { x: 11.25, y: 12.75 } }],
      ]) {
        const options = { ...framing, fillValue, filter: SMOOTH[(channels + run++) % SMOOTH.length] };
        const { width, toSource } = planRotation(source, degrees, options);
        const wrong = [...(await rotate(source, degrees, options)).data].filter((value, i) => {
          const n = Math.floor(i / channels);
          const { x, y } = toSource({ x: (n % width) + 0.5, y: Math.floor(n / width) + 0.5 });
          const isInside = x >= 0 && y >= 0 && x < 30 && y < 21;
          return isInside ? !(Math.abs(value - own) < 1e-4) : !Object.is(value, fillValue);
        });
        expect(wrong, `${degrees}°`).toEqual([]);
      }
    },
  );

  test('with a fillValue, nearest still holds each label once, and turns back exactly', async () => {
    const labels = raster(30, 21, 1, Uint16Array);
    const options = { filter: 'nearest', fillValue: 65_535 };
    const turned = await rotate(labels, 33, options);
    expect(turned.data.filter((label) => label !== 65_535)).toHaveLength(30 * 21);
    expect((await rotate(turned, -33, { ...options, size: labels })).data).toEqual(labels.data);
  });
}
