import { planRotation } from 'shear-rotate';
import { expect, test } from 'vitest';
import { FILTERS, forFramings, SMOOTH } from '../support/cases.js';
import { apply, centred, compose, forMatrices, inverse, move, skew, stretch, turn } from '../support/matrices.js';
import { centroid, difference, distance, forEachPixel, noise, paint, pixelAt } from '../support/pictures.js';

const VIEW = { width: 64, height: 64 };

/** A grey raster that fills the view's disc under this matrix, whose level is a function of the offset from its centre. */
function field(linear, level) {
  const [a, b, c, d] = inverse(linear);
  const [width, height] = [Math.hypot(a, c), Math.hypot(b, d)].map((reach) => 2 * Math.ceil(40 * reach + 8));
  const data = new Uint8ClampedArray(width * height);
  for (let y = 0, i = 0; y < height; y++)
    for (let x = 0; x < width; x++) data[i++] = level(x + 0.5 - width / 2, y + 0.5 - height / 2);
  return { width, height, channels: 1, data };
}

function psnr({ data }, truth) {
  const errors = [...data].flatMap((level, i) => {
    const [x, y] = [(i % 64) - 31.5, Math.floor(i / 64) - 31.5];
    return Math.hypot(x, y) < 32 ? (level - truth(x, y)) ** 2 : [];
  });
  return 10 * Math.log10((255 ** 2 * errors.length) / errors.reduce((a, b) => a + b));
}

function largestScale([a, b, c, d]) {
  const mean = (a * a + b * b + c * c + d * d) / 2;
  return Math.sqrt(mean + Math.sqrt(Math.max(mean ** 2 - (a * d - b * c) ** 2, 0)));
}

const SHAPES = [
  [0.1, 3, 45],
  [3, 0.1, -45],
  [0.1, 0.1, 45],
  [0.34, 0.17, 0],
  [0.17, 0.341, 10],
  [1, 0.34, 0],
  [0.4, 1.3, 25],
  [3, 2.1, -45],
  [0.03, 0.04, 10],
];

/** What every back end promises of a matrix. */
export function testMatrixPromises(rotate) {
  const view = (linear, level) => {
    const source = field(linear, level);
    return rotate(source, centred(linear, source, VIEW), { size: VIEW });
  };

  test.each(SHAPES)('scaled by %d and %d and skewed by %d°, a zone plate keeps 46 dB', async (x, y, slant) => {
    for (const linear of [compose(stretch(x, y), skew(slant), turn(-125)), compose(turn(45), stretch(x, y))]) {
      // To 0.55 of the output's Nyquist, or of the source's where that is lower.
      const top = (0.55 * Math.PI) / Math.max(largestScale(linear), 1);
      const rings = (across, down) => 127.5 + 127.5 * Math.cos((top * (across ** 2 + down ** 2)) / 64);
      const [a, b, c, d] = linear;
      expect(psnr(await view(linear, (u, v) => rings(a * u + c * v, b * u + d * v)), rings)).toBeGreaterThan(46);
    }
  });

  test.each([0.1, 0.17, 0.34, 0.35, 0.5])(
    'with one axis alone reduced to %d, stripes past Nyquist turn grey',
    async (scale) => {
      const stripes = (along) => 127.5 + 127.5 * Math.cos(1.6 * Math.PI * scale * along + 1);
      for (const degrees of [0, 23]) {
        const outputs = [
          await view(compose(stretch(scale, 1), turn(degrees)), (x) => stripes(x)),
          await view(compose(stretch(1, scale), turn(degrees)), (_, y) => stripes(y)),
        ];
        expect(Math.min(...outputs.map((output) => psnr(output, () => 127.5)))).toBeGreaterThan(45);
      }
    },
  );

  test.each(SHAPES)('scaled by %d and %d and skewed by %d°, a dot lands within 0.05 px', async (x, y, slant) => {
    const linear = compose(stretch(-x, y), skew(slant), turn(70));
    const [spreadX, spreadY] = [x, y * Math.cos((slant * Math.PI) / 180)].map((scale) => 1.7 / Math.min(scale, 1));
    const [width, height] = [spreadX, spreadY].map((spread) => 2 * Math.ceil(5 * spread) + 1);
    const dot = { x: width / 2 + 0.3, y: height / 2 - 0.4 };
    const level = (u, v) => Math.exp(-(((u - dot.x) / spreadX) ** 2 + ((v - dot.y) / spreadY) ** 2) / 2);
    const source = paint(width, height, (u, v) => [level(u, v), 0, 0, 1], Float32Array);
    const size = { width: 150, height: 141 };
    const matrix = centred(linear, source, size, [2.3, -1.7]);
    expect(distance(centroid(await rotate(source, matrix, { size })), apply(matrix, dot))).toBeLessThan(0.05);
  });

  test.each(['nearest', 'sinc'])('%s copies exactly under a matrix that only moves whole pixels', async (filter) => {
    const source = noise(13, 8);
    for (const linear of [turn(0), turn(90), turn(180), stretch(-1, 1), compose(stretch(1, -1), turn(-90))]) {
      const matrix = compose(linear, move(14, 15));
      const back = inverse(matrix);
      const expected = paint(30, 29, (x, y) => {
        const from = apply(back, { x, y });
        return from.x > 0 && from.x < 13 && from.y > 0 && from.y < 8 ? pixelAt(source, from.x, from.y) : [0, 0, 0, 0];
      });
      expect(difference(await rotate(source, matrix, { filter, size: { width: 30, height: 29 } }), expected)).toBe(0);
    }
  });

  test.each(['nearest', 'lanczos'])("a plan's matrix and size give that plan's picture under %s", (filter) =>
    forFramings(async ({ width, height }, degrees, options) => {
      // A matrix cannot say what its pivot was, or which of two flips. Those shear another way, which only noise shows.
      const isAmbiguous = options.pivot || (options.flip && Math.abs((((degrees % 360) + 540) % 360) - 180) >= 90);
      if (isAmbiguous && filter === 'nearest') return;
      const source = isAmbiguous ? paint(width, height, (x, y) => [2 * x, 2 * y, 99, 255]) : noise(width, height, 255);
      const plan = planRotation(source, degrees, options);
      const expected = await rotate(source, degrees, { ...options, filter });
      const result = await rotate(source, plan.matrix, { filter, size: { width: plan.width, height: plan.height } });
      let gap = 0;
      forEachPixel(expected, (pixel, x, y) => {
        const from = plan.toSource({ x, y });
        if (Math.min(from.x, from.y, width - from.x, height - from.y) * plan.scale < 3) return;
        gap = Math.max(gap, ...pixelAt(result, x, y).map((level, channel) => Math.abs(level - pixel[channel])));
      });
      expect(gap).toBeLessThanOrEqual(1);
    }, 40),
  );

  test.each(FILTERS)('an upright stretch to whole pixels is opaque to its last row under %s', async (filter) => {
    const blue = () => [0, 0, 255, 255];
    for (const [width, height, size] of [
      [641, 427, 'expand'],
      [3, 1000, { width: 224, height: 224 }],
    ]) {
      const output = await rotate(paint(width, height, blue), stretch(224 / width, 224 / height), { filter, size });
      expect(difference(output, paint(224, 224, blue))).toBe(0);
    }
  });

  test.each([1, 3])(
    'nearest loses no pixel at a scale of %d when the matrix has been through 32-bit floats',
    async (scale) => {
      for (const degrees of [28, 33, 130]) {
        const matrix = compose(stretch(scale, scale), turn(degrees)).map(Math.fround);
        const { data } = await rotate(noise(20, 16, 255), matrix, { filter: 'nearest', size: 'expand' });
        expect(data.filter((level, i) => i % 4 === 3 && level > 0)).toHaveLength(320 * scale ** 2);
      }
    },
  );

  test('nearest makes no new colour, and puts each pixel near where the matrix says', () =>
    forMatrices(async ({ width, height }, given, options) => {
      const source = paint(width, height, (x, y) => [x - 0.5, y - 0.5, 7, 255]);
      const { matrix } = planRotation(source, given, options);
      const [a, b, c, d] = matrix;
      // Half a source pixel, the half pixel that picking centres by along each axis, and three roundings.
      const reach = (Math.hypot(a, b) + Math.hypot(c, d)) / 2 + 2.5 + Math.abs((a * c + b * d) / (a * d - b * c));
      forEachPixel(await rotate(source, given, { ...options, filter: 'nearest' }), ([u, v, blue, alpha], x, y) => {
        if (alpha === 0) return;
        if (blue !== 7 || alpha !== 255) throw new Error('A new colour');
        if (distance(apply(matrix, { x: u + 0.5, y: v + 0.5 }), { x, y }) > reach) throw new Error('Out of place');
      });
      expect(matrix.slice(0, 4)).toEqual(given.slice(0, 4).map((term) => term + 0));
    }, 50));

  test.each(SMOOTH)("%s covers the parallelogram's area, with 'expand' whatever the translation", async (filter) => {
    const source = paint(90, 70, () => [9, 9, 9, 255]);
    for (const linear of [compose(stretch(0.3, 1.1), skew(45), turn(20)), compose(stretch(1, -0.2), skew(-70))]) {
      const { data } = await rotate(source, compose(linear, move(1e12, -3.3)), { filter });
      const area = data.reduce((sum, level, i) => sum + (i % 4 === 3 ? level / 255 : 0), 0);
      expect(Math.abs(area - 6300 * Math.abs(linear[0] * linear[3] - linear[1] * linear[2]))).toBeLessThan(2);
    }
  });
}
