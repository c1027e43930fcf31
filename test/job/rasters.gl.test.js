import { rotate, rotatePixels } from 'shear-rotate';
import { describe, expect, test } from 'vitest';
import { borrowContext, createPass, download, upload } from '../support/gl.js';
import { paint, raster } from '../support/pictures.js';
import { testRasterPromises } from '../suites/rasters.suite.js';
import { reference } from '../support/reference.js';

describe('on the GPU', () => {
  testRasterPromises((source, degrees, options) => rotate(source, degrees, { ...options, backend: 'webgl' }), {
    8: 1 / 255,
    16: 3 / 65_535,
    32: 1e-3,
    runs: 10,
  });
});

test('8-bit RGBA still gives an ImageData, and other rasters do not', () => {
  const results = [4, 3].map((channels) => rotatePixels(raster(3, 2, channels, Uint8Array), 10));
  expect(results.map((result) => [result instanceof ImageData, result.channels])).toEqual([
    [true, 4],
    [false, 3],
  ]);
});

test.each(['rgba16f', 'rgba32f'])('a NaN in a %s texture is missing data too', (format) => {
  const gl = borrowContext();
  const picture = paint(64, 64, (x, y) => [x === 33.5 && y === 30.5 ? NaN : 1, 1, 1, 1], Float32Array);
  const source = { ...upload(gl, picture, gl[format.toUpperCase()]), format };
  for (const scale of [1, 0.3]) {
    const options = { filter: 'linear', scale };
    const { data } = download(gl, createPass(gl).render(source, 20, options));
    const expected = reference(picture, 20, options).data;
    expect(
      data.filter((value, i) =>
        Number.isNaN(expected[i])
          ? !Number.isNaN(value)
          : i % 4 === 3 || expected[i | 3] > 0.01
            ? !(Math.abs(value - expected[i]) < 0.01)
            : false,
      ),
    ).toHaveLength(0);
  }
});
