import { planRotation } from 'shear-rotate';
import { expect, test } from 'vitest';
import { forFramings, SMOOTH } from '../support/cases.js';
import { difference, forEachPixel, noise, paint, pixelAt } from '../support/pictures.js';

/** Each pixel's colour says which one it is. */
const labels = (width, height) =>
  paint(width, height, (x, y) => [Math.floor(x) & 255, Math.floor(y) & 255, 16 * (x >> 8) + (y >> 8), 255]);
const centreOfLabel = ([r, g, b]) => ({ x: 256 * (b >> 4) + r + 0.5, y: 256 * (b & 15) + g + 0.5 });

function greys(width, height, levelOfRow, levelOfColumn = () => 255) {
  const data = new Uint8Array(width * height);
  const row = Uint8Array.from({ length: width }, (_, x) => levelOfColumn(x));
  for (let y = 0; y < height; y++) data.set(levelOfRow(y) === 255 ? row : row.map(() => levelOfRow(y)), y * width);
  return { width, height, channels: 1, data };
}

/** What every back end promises of thumbnails and masks. */
export function testThumbnailPromises(rotate) {
  test('nearest takes every other column of nine', async () => {
    const { data } = await rotate(labels(9, 9), 0, { filter: 'nearest', scale: 0.5 });
    expect([...data.subarray(0, 20).filter((_, i) => i % 4 === 0)]).toEqual([0, 2, 4, 6, 8]);
  });

  test('with no tilt, each pixel of nearest is the one that toSource names', () =>
    forFramings(async (size, degrees, framing) => {
      const [turn, options] = [90 * (Math.round(degrees) % 4), { ...framing, filter: 'nearest' }];
      const plan = planRotation(size, turn, options);
      let miss = 0;
      forEachPixel(await rotate(labels(size.width, size.height), turn, options), (color, x, y) => {
        const named = plan.toSource({ x, y });
        const depth = Math.min(named.x, named.y, size.width - named.x, size.height - named.y);
        if (depth < 1e-6) return;
        const picked = color[3] ? centreOfLabel(color) : { x: Infinity, y: Infinity };
        miss = Math.max(miss, Math.abs(picked.x - named.x), Math.abs(picked.y - named.y));
      });
      expect(miss).toBeLessThan(0.500001);
    }, 60));

  test.each([
    [640, 427, 256, 256],
    [641, 427, 255, 256],
    [512, 512, 256, 256],
    [171, 200, 256, 255],
  ])('a tilted mask of %d×%d that covers %d×%d lies within 0.1 px of its photo', async (width, height, ...frame) => {
    const source = labels(width, height);
    for (const [degrees, scale] of [[0.05], [3], [-30], [107], [10, 0.5], [-20, 1.5]]) {
      const options = { filter: 'nearest', size: { width: frame[0], height: frame[1] }, scale: scale ?? 'cover' };
      const plan = planRotation(source, degrees, options);
      const sum = { x: 0, y: 0, count: 0 };
      forEachPixel(await rotate(source, degrees, options), (color, x, y) => {
        if (color[3] === 0) return;
        const landing = plan.toOutput(centreOfLabel(color));
        Object.assign(sum, { x: sum.x + landing.x - x, y: sum.y + landing.y - y, count: sum.count + 1 });
      });
      expect(Math.hypot(sum.x, sum.y) / sum.count, `${degrees}°`).toBeLessThan(0.1);
    }
  });

  test.each([
    [1921, 1081, { scale: 160 / 1921 }],
    [241, 135, { scale: 0.341 }],
    [203, 151, { scale: 0.2 }],
    [333, 251, { within: { width: 41 } }],
  ])(
    'of %d×%d with %j, a border row weighs no more than one inside, and opposite borders alike',
    async (width, height, options) => {
      const blackAt = (index) => (n) => (n === index ? 0 : 255);
      const reduce = (...levels) => rotate(greys(width, height, ...levels), 0, options);
      const borders = [[blackAt(0)], [blackAt(height - 1)], [() => 255, blackAt(0)], [() => 255, blackAt(width - 1)]];
      const darkenings = [];
      for (const levels of borders) darkenings.push(255 - Math.min(...(await reduce(...levels)).data));
      // A row inside gives the nearest row of the result up to the scale. Lanczos adds a third to that, which the next row gives back.
      const { scale } = planRotation({ width, height }, 0, options);
      expect(Math.max(...darkenings)).toBeLessThan(1.35 * 255 * scale);
      expect(Math.max(...darkenings) - Math.min(...darkenings)).toBeLessThanOrEqual(1 + 0.05 * 255 * scale);
    },
  );

  test.each(SMOOTH)('%s reduces any picture to one pixel of its mean colour', async (filter) => {
    for (const [width, height, options] of [
      [2016, 1512, { within: { width: 1 } }],
      [1357, 799, { scale: 1 / 1357 }],
      [7, 3, { within: { width: 1, height: 1 } }],
      [8191, 5, { within: { width: 1 } }],
    ].slice(filter === 'lanczos' ? 0 : 2)) {
      const source = greys(
        width,
        height,
        (y) => (y < 0.2 * height ? 10 : 255),
        (x) => (x < 0.3 * width ? 60 : 250),
      );
      const mean = source.data.reduce((sum, level) => sum + level, 0) / source.data.length;
      const { data } = await rotate(source, 0, { ...options, filter });
      expect([data.length, Math.abs(data[0] - mean) < 1.5], `${width}×${height}: ${data[0]} for ${mean}`).toEqual([
        1,
        true,
      ]);
    }
  });

  test('within that is not reached is an exact copy, and so is focus at a scale of 1', async () => {
    const source = noise(30, 20);
    expect(difference(await rotate(source, 0, { within: { width: 30, height: 99 } }), source)).toBe(0);
    const options = { size: { width: 8, height: 20 }, scale: 'cover', focus: { x: 9.3, y: 2 } };
    expect(
      difference(
        await rotate(source, 0, options),
        paint(8, 20, (x, y) => pixelAt(source, x + 5, y)),
      ),
    ).toBe(0);
  });
}
