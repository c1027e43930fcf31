import { planRotation } from 'shear-rotate';
import { expect, test } from 'vitest';
import { SMOOTH } from '../support/cases.js';
import { forEachPixel, noise, paint, pixelAt } from '../support/pictures.js';
import { toLevel, toLight } from '../support/srgb.js';

const LINEAR = { light: 'linear' };
const grey = (value, alpha = 1) => [value, value, value, alpha];
const rangeOf = (values) => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
const colorsOf = ({ data }) => data.filter((_, i) => i % 4 < 3);

/** What `light: 'linear'` promises, of either back end. */
export function testLightPromises(turn) {
  const FRAMINGS = [
    [2, 1],
    [30, 1],
    [-45, 1],
    [17, 0.6],
    [0, 0.4],
    [30, 0.3],
    [8, 0.12],
  ];

  test.each(['lanczos', 'sinc', 'finest'])(
    'in linear light, %s gives a lamp no dark outline and no ring',
    async (filter) => {
      for (const [degrees, scale] of FRAMINGS) {
        for (const brightness of [4, 1000]) {
          const [side, half] = [2 * Math.round(24 / scale), Math.round(5 / scale)];
          const pastLamp = (x, y) => Math.hypot(...[x, y].map((at) => Math.max(Math.abs(at - side / 2) - half, 0)));
          const source = paint(side, side, (x, y) => grey(pastLamp(x, y) ? toLight(141) : brightness), Float32Array);
          const options = { ...LINEAR, filter, scale, size: 'crop' };
          const plan = planRotation(source, degrees, options);
          const [all, far] = [[], []];
          forEachPixel(await turn(source, degrees, options), ([red], x, y) => {
            const from = plan.toSource({ x, y });
            all.push(toLevel(red));
            if (scale * pastLamp(from.x, from.y) > 3) far.push(toLevel(red));
          });
          const name = `a lamp of ${brightness} at ${degrees}° and ${scale}`;
          expect(rangeOf(all)[0], name).toBeGreaterThanOrEqual(120);
          expect(rangeOf(all)[1], name).toBeGreaterThan(toLevel(0.99 * brightness));
          expect(rangeOf(far)[1], name).toBeLessThanOrEqual(150);
        }
      }
    },
  );

  test.each([0, 100])(
    'in linear light, alpha does not ring over an alpha of %d, and an object keeps its colour',
    async (around) => {
      const isInside = (x, y) => Math.abs(x - 40) < 14 && Math.abs(y - 40) < 14;
      const source = paint(80, 80, (x, y) => [200, 120, 60, isInside(x, y) ? 220 : around]);
      for (const [degrees, scale] of FRAMINGS.slice(0, -1)) {
        const options = { ...LINEAR, scale, size: 'crop' };
        const plan = planRotation(source, degrees, options);
        const [alphas, far, tints] = [[], [], [0]];
        forEachPixel(await turn(source, degrees, options), ([r, g, b, alpha], x, y) => {
          const from = plan.toSource({ x, y });
          alphas.push(alpha);
          if (scale * (Math.max(Math.abs(from.x - 40), Math.abs(from.y - 40)) - 14) > 3) far.push(alpha);
          tints.push((alpha / 255) * Math.max(Math.abs(r - 200), Math.abs(g - 120), Math.abs(b - 60)));
        });
        expect([rangeOf(alphas), rangeOf(far)]).toEqual([
          [around, 220],
          [around, around],
        ]);
        expect(rangeOf(tints)[1]).toBeLessThanOrEqual(1);
      }
    },
  );

  test.each(['cubic', 'lanczos', 'sinc'])(
    'in linear light, %s reduces stripes of one pixel to level 188',
    async (filter) => {
      for (const scale of [0.5, 0.45, 0.37, 0.341, 0.34, 0.25, 0.1]) {
        for (const [degrees, isAcross] of [
          [0, true],
          [0, false],
          [25, true],
        ]) {
          const side = Math.round(30 / scale);
          const source = paint(side, side, (x, y) => grey(255 * ((isAcross ? x : y) & 1), 255));
          const result = await turn(source, degrees, { ...LINEAR, filter, scale, size: { width: 9, height: 9 } });
          const gaps = colorsOf(result).map((level) => Math.abs(level - 188));
          expect(rangeOf(gaps)[1], `${degrees}° and ${scale}`).toBeLessThanOrEqual(2);
        }
      }
    },
  );

  test.each(SMOOTH)('in linear light, %s gives a flat picture of any level back exactly', async (filter) => {
    // Each of 86 bands is flat as far as any filter reaches, and together their channels hold every level.
    for (const [scale, band] of [
      [1, 28],
      [0.3, 84],
    ]) {
      const colorOf = (n) => [n, n + 85, n + 170, n % 2 ? 255 : 128];
      const source = paint(86 * band, 40, (x) => colorOf(Math.floor(x / band)));
      const options = { ...LINEAR, filter, scale, size: { width: Math.round(86 * band * scale), height: 5 } };
      const [plan, result] = [planRotation(source, 0.03, options), await turn(source, 0.03, options)];
      const bands = Array.from({ length: 86 }, (_, n) => n);
      expect(bands.map((n) => pixelAt(result, plan.toOutput({ x: (n + 0.5) * band, y: 20 }).x, 2))).toEqual(
        bands.map(colorOf),
      );
    }
  });

  test.each([1, 2, 3, 4])(
    'in linear light, flat 16-bit pictures of %d channels come back exactly',
    async (channels) => {
      for (const level of [0, 1, 2, 2650, 2651, 2652, 30_001, 65_534, 65_535]) {
        const source = { width: 21, height: 17, channels, data: new Uint16Array(21 * 17 * channels).fill(level) };
        if (channels % 2 === 0) source.data.forEach((_, i) => (i + 1) % channels || (source.data[i] = 50_000));
        const { data } = await turn(source, 20, { ...LINEAR, size: 'crop', scale: level % 2 ? 0.3 : 1 });
        expect([...data]).toEqual([...source.data.subarray(0, data.length)]);
      }
    },
  );

  test.each([Uint8ClampedArray, Uint16Array])(
    'in linear light, an outline is blended as light, and the background stays',
    async (Data) => {
      const step = Data === Uint16Array ? 257 : 1;
      const source = { width: 8, height: 8, channels: 3, data: new Data(192).fill(255 * step) };
      const size = { width: 12, height: 8 };
      const { data } = await turn(source, [1, 0, 0, 1, 1.5, 0], { ...LINEAR, size, background: [0, 1, 100, 255] });
      const levels = [...data.subarray(36 * 4, 36 * 4 + 9)].map((value) => value / step);
      const edge = [0, 1, 100].map((level) => toLevel((1 + toLight(level)) / 2));
      expect(levels).toEqual([0, 1, 100, ...edge.map((level) => expect.closeTo(level, 0)), 255, 255, 255]);
    },
  );

  test.each([0, 0.001])('in linear light, a reduction of a symmetric picture by %d° is symmetric', async (degrees) => {
    const grain = noise(15, 15, 255);
    const source = paint(200, 200, (x, y) => pixelAt(grain, Math.abs(x - 100) / 7, Math.abs(y - 100) / 7));
    // A scale whose phases the table holds exactly.
    const result = await turn(source, degrees, { ...LINEAR, scale: 0.32, size: { width: 64, height: 64 } });
    const gaps = [];
    forEachPixel(result, ([red], x, y) => gaps.push(Math.abs(red - pixelAt(result, 64 - x, 64 - y)[0])));
    expect(rangeOf(gaps)[1]).toBeLessThanOrEqual(1);
  });

  test('linear light changes nothing where pixels only move', async () => {
    const source = noise(23, 17);
    for (const [degrees, options] of [
      [90, {}],
      [33, { filter: 'nearest', scale: 0.3 }],
    ]) {
      expect((await turn(source, degrees, { ...options, ...LINEAR })).data).toEqual(
        (await turn(source, degrees, options)).data,
      );
    }
  });

  test('in linear light, a missing value spreads as far as it does otherwise', async () => {
    const source = paint(40, 40, (x, y) => grey(x === 20.5 && y === 20.5 ? NaN : x / y), Float32Array);
    for (const scale of [1, 0.7]) {
      const holes = async (options) => [...(await turn(source, 20, { scale, ...options })).data].map(Number.isNaN);
      const expected = await holes({});
      expect([expected.includes(true), await holes(LINEAR)]).toEqual([true, expected]);
    }
  });
}
