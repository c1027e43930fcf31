import { planRotation } from 'shear-rotate';
import { expect, test } from 'vitest';
import { FILTERS, forAnglesAndSizes, SMOOTH, traceBack } from '../support/cases.js';
import { centroid, difference, distance, forEachPixel, noise, paint, pixelAt } from '../support/pictures.js';

/** The promises that every back end keeps. `rotate` takes pixels and gives pixels. */
export function testRotationPromises(rotate) {
  test.each(FILTERS)('%s copies bytes exactly at multiples of 90°, with no border', async (filter) => {
    const source = noise(7, 4);
    for (const degrees of [0, 90, 180, 270, -90, -180, 3690]) {
      const size = degrees % 180 === 0 ? source : { width: 4, height: 7 };
      const turned = paint(size.width, size.height, (x, y) =>
        pixelAt(source, ...traceBack(x, y, degrees, source, size)),
      );
      expect(difference(await rotate(source, degrees, { filter, background: 'red' }), turned)).toBe(0);
    }
  });

  test('nearest with expand holds each source pixel exactly once', () =>
    forAnglesAndSizes(async (degrees, width, height) => {
      const source = paint(width, height, (x, y) => [x - 0.5, y - 0.5, 9, 255]);
      const held = [];
      forEachPixel(await rotate(source, degrees, { filter: 'nearest' }), (pixel) => pixel[3] && held.push(`${pixel}`));
      expect([held.length, new Set(held).size]).toEqual([width * height, width * height]);
    }));

  test('nearest by θ, then by −θ, restores every byte, through any size that holds the picture', () =>
    forAnglesAndSizes(async (degrees, width, height) => {
      const source = noise(width, height);
      for (const size of ['expand', { width: 75, height: 76 }]) {
        const turned = await rotate(source, degrees, { filter: 'nearest', size });
        expect(difference(await rotate(turned, -degrees, { filter: 'nearest', size: { width, height } }), source)).toBe(
          0,
        );
      }
    }));

  test('nearest makes the arrangement that stored images depend on', async () => {
    const checksums = [];
    for (const degrees of [30, -30, 45, 135, -100.7, 1_000_000.5]) {
      const { data } = await rotate(noise(201, 150), degrees, { filter: 'nearest' });
      checksums.push(data.reduce((sum, byte) => (Math.imul(sum, 31) + byte) | 0, 0));
    }
    expect(checksums).toEqual([1900821233, -1062303375, 26346225, -1063897743, 979853937, -2004210447]);
  });

  test.each([
    ['linear', 3],
    ['cubic', 1],
    ['lanczos', 2],
    ['sinc', 1],
    ['finest', 1],
  ])('%s rotates an analytic image to within %d levels', async (filter, tolerance) => {
    const wave = (x, y) => [
      128 + 100 * Math.sin(x / 5),
      128 + 100 * Math.cos(y / 4),
      128 + 90 * Math.sin((x + y) / 8),
      255,
    ];
    const source = paint(81, 70, wave);
    for (const degrees of [0.01, 30, -45, 100, -135, 1_000_000.5]) {
      const size = { width: 30, height: 33 };
      const truth = paint(30, 33, (x, y) => wave(...traceBack(x, y, degrees, source, size)));
      expect(difference(await rotate(source, degrees, { filter, size }), truth)).toBeLessThanOrEqual(tolerance);
    }
  });

  test('nearest takes each pixel from within 1.5 px of where a direct 2-D rotation does', () =>
    forAnglesAndSizes(async (degrees, width, height) => {
      const source = paint(width, height, (x, y) => [x - 0.5, y - 0.5, 0, 255]);
      const output = await rotate(source, degrees, { filter: 'nearest' });
      let furthest = 0;
      forEachPixel(output, ([i, j, , alpha], x, y) => {
        const [u, v] = traceBack(x, y, degrees, source, output);
        if (alpha) furthest = Math.max(furthest, Math.hypot(u - i - 0.5, v - j - 0.5));
      });
      expect(furthest).toBeLessThan(1.5);
    }));

  test.each(SMOOTH)('%s keeps a flat picture flat, with an antialiased edge that keeps its area', (filter) =>
    forAnglesAndSizes(async (degrees, width, height) => {
      const source = paint(width, height, () => [200, 31, 99, 255]);
      const output = await rotate(source, degrees, { filter });
      const wrong = [];
      let area = 0;
      forEachPixel(output, ([r, g, b, alpha], x, y) => {
        const [u, v] = traceBack(x, y, degrees, source, output);
        const depth = Math.min(u, width - u, v, height - v);
        const isAntialiased = Math.abs(depth) > 0.3 || (alpha > 0 && alpha < 255);
        const isRight = depth >= 1 ? alpha === 255 : depth <= -1 ? alpha === 0 : isAntialiased;
        if (!isRight || `${[r, g, b]}` !== (alpha ? '200,31,99' : '0,0,0')) wrong.push([x, y]);
        area += alpha / 255;
      });
      expect(wrong).toEqual([]);
      // Corners are approximate, and each edge pixel is rounded to 8 bits.
      expect(Math.abs(area - width * height)).toBeLessThan(0.2 + (width + height) / 255);
    }),
  );

  test.each(SMOOTH)('%s never bleeds colour from under zero alpha', async (filter) => {
    const source = paint(30, 30, (x, y) => (x % 8 < 4 === y % 8 < 4 ? [0, 200, 0, 255] : [255, 0, 255, 0]));
    const { data } = await rotate(source, 33, { filter });
    expect(data.filter((value, i) => i % 2 === 0 && value > 0)).toHaveLength(0);
    expect(data).toContain(200);
  });

  test.each(FILTERS)('crop shows no background under %s', (filter) =>
    forAnglesAndSizes(async (degrees, width, height) => {
      const blue = () => [0, 0, 255, 255];
      const output = await rotate(paint(width, height, blue), degrees, { filter, size: 'crop', background: 'red' });
      expect(difference(output, paint(output.width, output.height, blue))).toBe(0);
    }),
  );

  test.each(FILTERS)(
    "under %s, background fills the corners and not the picture's own transparency",
    async (filter) => {
      const output = await rotate(noise(20, 20, 0), 30, { filter, background: [10, 20, 30, 40] });
      expect(pixelAt(output, 0, 0)).toEqual([10, 20, 30, 40]);
      expect(pixelAt(output, 14, 14)[3]).toBe(0);
    },
  );

  test('toOutput says where a marked pixel lands, and toSource undoes it', async () => {
    const source = paint(41, 36, (x, y) => [x === 22.5 && y === 15.5 ? 255 : 0, 0, 0, 255]);
    const mark = { x: 22.5, y: 15.5 };
    const sizes = [
      {},
      { size: 'crop' },
      { size: { width: 50, height: 31 } },
      { size: 'same', pivot: { x: 18.2, y: 20 } },
    ];
    for (const options of sizes) {
      for (const degrees of [0, 90, 25, -70, 160]) {
        const plan = planRotation(source, degrees, options);
        const landing = plan.toOutput(mark);
        const output = await rotate(source, degrees, { ...options, filter: 'linear' });
        expect(distance(centroid(output), landing)).toBeLessThan(0.03);
        expect(plan.toSource(landing)).toEqual({ x: expect.closeTo(mark.x, 9), y: expect.closeTo(mark.y, 9) });
      }
    }
  });

  test.each(FILTERS)('%s keeps HDR and negative floats', async (filter) => {
    const output = await rotate(
      paint(20, 20, () => [40, -2.5, 0.125, 1], Float32Array),
      30,
      { filter },
    );
    expect(output.data).toBeInstanceOf(Float32Array);
    expect(pixelAt(output, 14, 14)).toEqual([40, -2.5, 0.125, 1].map((value) => expect.closeTo(value, 3)));
  });

  test.each([
    ['lanczos', 47],
    ['sinc', 50],
  ])('%s rotates a zone plate that reaches 0.7 of Nyquist at %d dB or better', async (filter, least) => {
    const radius = 128;
    const rings = (r) => 127.5 + 127.5 * Math.cos((0.7 * Math.PI * r * r) / (2 * radius));
    const plate = (x, y) => [rings(Math.hypot(x - 150, y - 150)), 0, 0, 255];
    const errors = [];
    forEachPixel(await rotate(paint(300, 300, plate), 30, { filter, size: 'same' }), ([red], x, y) => {
      if (Math.hypot(x - 150, y - 150) < radius) errors.push((red - plate(x, y)[0]) ** 2);
    });
    expect(10 * Math.log10((255 ** 2 * errors.length) / errors.reduce((a, b) => a + b))).toBeGreaterThan(least);
  });

  test('takes a view at an unaligned offset, and leaves it unchanged', async () => {
    const source = noise(9, 7);
    const data = new Uint8Array(new ArrayBuffer(300), 3, source.data.length);
    data.set(source.data);
    expect(difference(await rotate({ ...source, data }, 20), await rotate(source, 20))).toBe(0);
    expect([...data]).toEqual([...source.data]);
  });
}
