import { planRotation } from 'shear-rotate';
import { expect, test } from 'vitest';
import { FILTERS, forAnglesAndSizes, forFramings, SMOOTH } from '../support/cases.js';
import {
  centroid,
  difference,
  distance,
  flipped,
  forEachPixel,
  mirrored,
  noise,
  paint,
  pixelAt,
} from '../support/pictures.js';

const VIEW = { width: 64, height: 64 };
const SCALES = [0.1, 0.125, 0.17, 0.171, 0.25, 0.34, 0.341, 0.37, 0.5, 0.8, 0.999, 1.001, 2, 2.5, 3];

/** In pixels of the output or of the source, whichever are larger. No filter reaches so far. */
const MARGIN = 10;

/** A square that fills a disc of this radius in the output, and whose red is `level` of the offset from its centre. */
function field(scale, level, Data, radius = VIEW.width / 2) {
  const side = 2 * Math.ceil(radius / scale + MARGIN / Math.min(scale, 1));
  return paint(side, side, (x, y) => [level(x - side / 2, y - side / 2), 0, 0, Data ? 1 : 255], Data);
}

/** Of the red in the view's disc, against `truth` of the offset from its centre. */
function psnr(output, truth) {
  const errors = [];
  forEachPixel(output, ([red], x, y) => {
    if (Math.hypot(x - 32, y - 32) < 32) errors.push((red - truth(x - 32, y - 32)) ** 2);
  });
  return 10 * Math.log10((255 ** 2 * errors.length) / errors.reduce((a, b) => a + b));
}

function stripes(frequency, degrees) {
  const [cos, sin] = [Math.cos, Math.sin].map((trig) => trig((degrees * Math.PI) / 180));
  return (x, y) => Math.cos(frequency * (x * cos + y * sin) + 1);
}

/** What every back end promises of `scale`, `flip`, `center` and `'inscribed'`. */
export function testFramingPromises(rotate) {
  test.each([1 + 1e-10, 0.9999, 1.0001])(
    'a size of its own has no step in sharpness at a scale of %d',
    async (scale) => {
      const dot = paint(100, 60, (x, y) => [x === 40.5 && y === 20.5 ? 255 : 0, 0, 0, 255]);
      for (const size of ['expand', 'crop']) {
        const { data } = await rotate(dot, 0, { scale, size, background: 'lime' });
        expect(Math.max(...data.filter((_, n) => n % 4 === 0))).toBeGreaterThan(252);
        expect(Math.max(...data.filter((_, n) => n % 4 === 1))).toBe(0);
      }
    },
  );

  test.each(SCALES)('at a scale of %d, a zone plate to 0.55 of the lower Nyquist keeps 46 dB', async (scale) => {
    const rings = (radius) =>
      127.5 + 127.5 * Math.cos((0.55 * Math.PI * Math.min(scale, 1) * scale * radius ** 2) / 64);
    const plate = field(scale, (x, y) => rings(Math.hypot(x, y)));
    const output = await rotate(plate, 23, { scale, size: VIEW });
    expect(psnr(output, (x, y) => rings(Math.hypot(x, y) / scale))).toBeGreaterThan(46);
  });

  test.each(SCALES.filter((scale) => scale <= 0.5))(
    'at a scale of %d, stripes past Nyquist turn grey',
    async (scale) => {
      for (const [overNyquist, direction] of [
        [1.6, 0],
        [1.6, 90],
        [1.6, -23],
        [1.6, 67],
        [1.95, 45],
      ]) {
        const wave = stripes(overNyquist * Math.PI * scale, direction);
        const output = await rotate(
          field(scale, (x, y) => 127.5 + 127.5 * wave(x, y)),
          23,
          { scale, size: VIEW },
        );
        expect(
          psnr(output, () => 127.5),
          `${overNyquist} at ${direction}°`,
        ).toBeGreaterThan(45);
      }
    },
  );

  // A picture is halved once more below 0.34, 0.17 and so on.
  test.each([0.125, 0.17, 0.25, 0.34, 0.5, 1, 2])('sharpness has no step at a scale of %d', async (scale) => {
    for (const degrees of [0, 23]) {
      for (const share of [0.4, 0.75]) {
        const wave = stripes(share * Math.PI * Math.min(scale, 1), 0);
        const source = field(scale, wave, Float32Array, 31 / Math.SQRT2);
        const contrasts = [];
        for (const factor of [0.9995, 1, 1.0005]) {
          // An odd size, where a copy is snapped to the grid.
          const { data } = await rotate(source, degrees, { scale: scale * factor, size: { width: 31, height: 31 } });
          contrasts.push(Math.sqrt(data.reduce((sum, value, i) => sum + (i % 4 ? 0 : value ** 2), 0) / 31 ** 2));
        }
        expect(Math.min(...contrasts) / Math.max(...contrasts), `${share} at ${degrees}°`).toBeGreaterThan(0.985);
      }
    }
  });

  test.each([...SCALES, 1, 40])(
    'at a scale of %d, a dot lands within 0.05 px of where toOutput says',
    async (scale) => {
      const spread = 1.2 / Math.min(scale, 1);
      const source = field(
        Math.min(scale, 1),
        (x, y) => Math.exp(-((x - 0.3) ** 2 + (y + 0.9) ** 2) / (2 * spread ** 2)),
        Float32Array,
        10,
      );
      const dot = { x: source.width / 2 + 0.3, y: source.height / 2 - 0.9 };
      const size = { width: Math.ceil(20 * spread * scale), height: 2 * Math.ceil(10 * spread * scale) + 1 };
      for (const [degrees, framing] of [
        [0, {}],
        [-90, { flip: 'vertical' }],
        [23, { flip: 'horizontal', center: { x: dot.x + 0.7, y: dot.y - 1.1 } }],
        [-140, { center: dot }],
      ]) {
        const options = { ...framing, scale, size };
        const landing = planRotation(source, degrees, options).toOutput(dot);
        expect(distance(centroid(await rotate(source, degrees, options)), landing), `${degrees}°`).toBeLessThan(0.05);
      }
    },
  );

  test.each(SMOOTH)('%s scales a translucent edge with no fringe', async (filter) => {
    const alphaAt = (x, y) => (x % 40 < 20 === y % 40 < 20 ? 255 : x % 80 < 40 ? 0 : 30);
    const source = paint(121, 100, (x, y) => (alphaAt(x, y) ? [240, 200, 10, alphaAt(x, y)] : [0, 0, 255, 0]));
    for (const scale of [0.11, 0.3, 0.6, 2.2]) {
      let fringe = 0;
      forEachPixel(await rotate(source, 33, { filter, scale }), ([r, g, b, alpha]) => {
        fringe = Math.max(fringe, (Math.max(Math.abs(r - 240), Math.abs(g - 200), Math.abs(b - 10)) * alpha) / 255);
      });
      expect(fringe).toBeLessThanOrEqual(0.5);
    }
  });

  test.each(FILTERS)('cover, crop and inscribed show no background under %s', (filter) =>
    forFramings(async ({ width, height }, degrees, options) => {
      const blue = () => [0, 0, 255, 255];
      const isFixed = options.size === 'same' || typeof options.size === 'object';
      const filled = isFixed ? { scale: 'cover' } : { size: options.size === 'crop' ? 'crop' : 'inscribed' };
      const output = await rotate(paint(width, height, blue), degrees, {
        ...options,
        ...filled,
        filter,
        background: 'red',
      });
      expect(difference(output, paint(output.width, output.height, blue))).toBe(0);
    }, 60),
  );

  test('contain keeps the whole area of the picture, and with nearest every pixel of an enlargement', () =>
    forAnglesAndSizes(async (degrees, width, height) => {
      const source = paint(width, height, (x, y) => [x - 0.5, y - 0.5, 9, 255]);
      const options = {
        size: { width: 71, height: 50 },
        scale: 'contain',
        center: { x: 0.4 * width, y: 0.5 * height },
      };
      const { scale } = planRotation(source, degrees, options);
      const areaOf = ({ data }) => data.reduce((sum, value, i) => sum + (i % 4 === 3 ? value / 255 : 0), 0);
      expect(Math.abs(areaOf(await rotate(source, degrees, options)) - width * height * scale ** 2)).toBeLessThan(1);
      const picked = await rotate(source, degrees, { ...options, filter: 'nearest' });
      const counts = [Math.floor, Math.ceil].flatMap((across) =>
        [Math.floor, Math.ceil].map((down) => across(width * scale + 1e-7) * down(height * scale + 1e-7)),
      );
      expect(counts).toContain(areaOf(picked));
      if (scale >= 1) expect(new Set([0, ...new Uint32Array(picked.data.buffer)]).size).toBe(width * height + 1);
    }));

  test('an upright picture scaled to its own size has no border', async () => {
    const output = await rotate(noise(101, 67, 255), 90, { scale: 0.37 });
    expect([output.width, output.height]).toEqual([25, 38]);
    expect(output.data.filter((value, i) => i % 4 === 3 && value < 255)).toHaveLength(0);
  });

  test.each(FILTERS)('a flip under %s is exactly the rotation of the mirrored source', (filter) =>
    forFramings(async ({ width, height }, degrees, { flip = 'horizontal', ...options }) => {
      if (options.pivot) return;
      const source = noise(width, height);
      const { center } = options;
      const [mirror, across] =
        flip === 'horizontal'
          ? [mirrored, center && { ...center, x: width - center.x }]
          : [flipped, center && { ...center, y: height - center.y }];
      const expected = await rotate(mirror(source), degrees, { ...options, filter, center: across });
      expect(difference(await rotate(source, degrees, { ...options, filter, flip }), expected)).toBe(0);
    }, 40),
  );

  test('nearest makes no new colour at any scale', () =>
    forFramings(async ({ width, height }, degrees, options) => {
      const source = noise(width, height);
      const colors = new Set([0, ...new Uint32Array(source.data.buffer)]);
      const { data } = await rotate(source, degrees, { ...options, filter: 'nearest' });
      expect(new Uint32Array(data.buffer).filter((color) => !colors.has(color))).toHaveLength(0);
    }, 40));

  test.each([2, 3, 5])('nearest at a scale of %d turns the picture with each pixel that many times as wide', (scale) =>
    forAnglesAndSizes(async (degrees, width, height) => {
      const source = noise(width, height);
      const enlarged = paint(scale * width, scale * height, (x, y) => pixelAt(source, x / scale, y / scale));
      const expected = await rotate(enlarged, degrees, { filter: 'nearest' });
      expect(difference(await rotate(source, degrees, { filter: 'nearest', scale }), expected)).toBe(0);
    }, 3),
  );

  test('linear never overshoots, also where it reads a halved picture', async () => {
    const source = paint(300, 300, (x, y) => [x % 60 < 30 === y % 60 < 30 ? 50 : 200, 0, 0, 255]);
    for (const scale of [0.1, 0.3, 0.7, 1.6]) {
      const reds = (await rotate(source, 20, { filter: 'linear', scale, size: 'crop' })).data.filter(
        (_, i) => i % 4 === 0,
      );
      expect(reds.filter((red) => red < 50 || red > 200)).toHaveLength(0);
    }
  });

  test.each(FILTERS)('%s keeps HDR and negative floats at any scale', async (filter) => {
    const source = paint(90, 90, () => [40, -2.5, 0.125, 1], Float32Array);
    for (const scale of [0.1, 0.6, 1.7]) {
      const output = await rotate(source, 30, { filter, scale, size: 'inscribed' });
      expect(
        difference(
          output,
          paint(output.width, output.height, () => [40, -2.5, 0.125, 1], Float32Array),
        ),
      ).toBeLessThan(1e-3);
    }
  });

  test('a center on the pixel grid crops with no loss, and a scale of 1 changes nothing', async () => {
    const source = noise(30, 21);
    const crop = await rotate(source, 0, { center: { x: 9.5, y: 7 }, size: { width: 5, height: 4 } });
    expect(
      difference(
        crop,
        paint(5, 4, (x, y) => pixelAt(source, x + 7, y + 5)),
      ),
    ).toBe(0);
    for (const degrees of [90, 17]) {
      const plain = await rotate(source, degrees, { size: 'same' });
      expect(difference(await rotate(source, degrees, { size: 'same', scale: 1 }), plain)).toBe(0);
    }
  });

  test.each(['nearest', 'sinc'])('%s works at both limits of scale', async (filter) => {
    const source = paint(4096, 1024, (x) => [x < 2048 ? 200 : 40, 0, 0, 255]);
    const { data } = await rotate(source, 0, { filter, scale: 1 / 1024 });
    expect([data.length, data[0], data[12]]).toEqual([16, expect.closeTo(200, -1.5), expect.closeTo(40, -1.5)]);
    const close = await rotate(source, 30, { filter, scale: 1024, size: VIEW, center: { x: 4000, y: 1000 } });
    expect(
      difference(
        close,
        paint(64, 64, () => [40, 0, 0, 255]),
      ),
    ).toBe(0);
  });
}
