import { planRotation } from 'shear-rotate';
import { describe, expect, test } from 'vitest';
import { FILTERS, forFramings, SMOOTH } from '../support/cases.js';
import { paint, raster, rasterGap } from '../support/pictures.js';
import { reference } from '../support/reference.js';

const SHAPES = [1, 2, 3, 4].flatMap((channels) =>
  [Uint8Array, Uint16Array, Float32Array].map((Data) => [channels, Data.name, Data]),
);
const bitsOf = ({ data }) => [...new Uint8Array(data.buffer, data.byteOffset, data.byteLength)].join();
const placesOfNaN = ({ data }) => [...data.keys()].filter((i) => Number.isNaN(data[i]));

/** What every back end promises of grey, RGB, 16 bits and missing data. `gaps` are how far it may be from the reference, by depth. */
export function testRasterPromises(rotate, gaps) {
  describe.each(SHAPES)('%d channels in a %s', (channels, _, Data) => {
    const bytes = Data.BYTES_PER_ELEMENT;

    test('come back in the same shape, and exactly by nearest', async () => {
      const source = raster(37, 26, channels, Data);
      for (const degrees of [33, -121, 90]) {
        const turned = await rotate(source, degrees, { filter: 'nearest', background: '#8642' });
        expect([turned.channels, turned.data.BYTES_PER_ELEMENT]).toEqual([channels, bytes]);
        expect(bitsOf(turned)).toBe(bitsOf(reference(source, degrees, { filter: 'nearest', background: '#8642' })));
        expect(bitsOf(await rotate(turned, -degrees, { filter: 'nearest', size: { width: 37, height: 26 } }))).toBe(
          bitsOf(source),
        );
      }
    });

    test('agree with the reference, however framed', () => {
      let run = 0;
      return forFramings(async ({ width, height }, degrees, framing) => {
        const source = raster(width, height, channels, Data);
        const options = { ...framing, filter: FILTERS[run++ % FILTERS.length], background: '#8642' };
        const gap = rasterGap(await rotate(source, degrees, options), reference(source, degrees, options));
        expect(gap).toBeLessThanOrEqual(options.filter === 'nearest' ? 0 : gaps[8 * bytes]);
      }, gaps.runs);
    });

    test('stay flat if they are flat', async () => {
      const pixel = { 1: [201, 255], 2: [51_234, 65_535], 4: [-1234.5, 1] }[bytes];
      const valueAt = (i) => pixel[Number(channels % 2 === 0 && i % channels === channels - 1)];
      const source = { ...raster(60, 50, channels, Data), data: new Data(3000 * channels).map((_, i) => valueAt(i)) };
      for (const [filter, scale] of [
        ['linear', 1],
        ['sinc', 1],
        ['lanczos', 0.2],
        ['cubic', 1.7],
      ]) {
        const { data } = await rotate(source, 27, { filter, scale, size: 'crop' });
        expect(data.filter((value, i) => Math.abs(value / valueAt(i) - 1) > (bytes === 4 ? 2e-6 : 0))).toHaveLength(0);
      }
    });
  });

  test.each([
    [1, undefined, [0]],
    [1, '#ff000000', [54]],
    [2, '#ffffff80', [255, 128]],
    [3, [10, 20, 30, 0], [10, 20, 30]],
  ])('%d channels with the background %j have corners of %j', async (channels, background, corner) => {
    const { data } = await rotate(raster(20, 20, channels, Uint8Array), 45, { background });
    expect([...data.subarray(0, channels)]).toEqual(corner);
  });

  test('grey is filtered as each colour of RGBA is', async () => {
    const grey = raster(40, 31, 1, Uint8Array);
    const { data } = await rotate(
      paint(40, 31, (x, y) => [0, grey.data[40 * (y - 0.5) + x - 0.5], 0, 255]),
      17,
      { background: 'black' },
    );
    const turned = await rotate(grey, 17);
    expect(rasterGap(turned, { ...turned, data: data.filter((_, i) => i % 4 === 1) })).toBeLessThanOrEqual(1 / 255);
  });

  test('nearest moves NaNs, infinities, subnormals and negative zero bit for bit', async () => {
    const odd = [0x7fc00000, 0xffa00001, 0x7f800000, 0x00000001, 0x80000000, 0x807fffff, 0xff7fffff];
    const source = {
      width: 19,
      height: 14,
      data: new Float32Array(new Uint32Array(19 * 14 * 4).map((_, i) => odd[i % 7]).buffer),
    };
    for (const degrees of [20, 90]) {
      const turned = await rotate(source, degrees, { filter: 'nearest' });
      expect(bitsOf(await rotate(turned, -degrees, { filter: 'nearest', size: { width: 19, height: 14 } }))).toBe(
        bitsOf(source),
      );
    }
  });

  describe.each([1, 4])('one NaN among ones, in %d channels,', (channels) => {
    const ones = { width: 64, height: 64, channels, data: new Float32Array(64 * 64 * channels).fill(1) };
    const holed = (value = NaN) => ({ ...ones, data: ones.data.with(channels * (64 * 30 + 33), value) });

    test.each(SMOOTH)('spreads under %s where it has a weight, and touches nothing else', async (filter) => {
      for (const [degrees, framing] of [
        [20, {}],
        [-110, { scale: 1.4 }],
        [20, { scale: 0.3 }],
        [0, { size: 'same', center: { x: 31.7, y: 32 } }],
      ]) {
        const options = { ...framing, filter };
        const [result, whole] = [await rotate(holed(), degrees, options), await rotate(ones, degrees, options)];
        const missing = placesOfNaN(result);
        expect(missing).toEqual(placesOfNaN(reference(holed(), degrees, options)));
        expect(result.data.filter((value, i) => Math.abs(value - whole.data[i]) > 1e-6)).toHaveLength(0);

        // A huge number in its place shows where it has a weight.
        const spike = reference(holed(1e15), degrees, options).data;
        const reached = [...spike.keys()].filter((i) => Math.abs(spike[i] - whole.data[i]) > 1e9);
        expect([reached.length > 0, reached.filter((i) => !missing.includes(i))]).toEqual([true, []]);
        if (degrees === 0) expect(new Set(missing.map((i) => Math.floor(i / channels / 64))).size).toBe(1);
      }
    });

    test.each([NaN, Infinity])('takes at most 8 values under linear, and so does %d', async (value) => {
      const missing = placesOfNaN(await rotate(holed(value), 20, { filter: 'linear' }));
      expect([missing.length > 0, missing.length <= 8, missing.filter((i) => i % channels)]).toEqual([true, true, []]);
    });
  });

  test('a NaN under zero alpha has no weight, and a NaN alpha takes its colours with it', async () => {
    const withPixel = (pixel) => paint(20, 20, (x, y) => (x === 9.5 && y === 9.5 ? pixel : [1, 1, 1, 1]), Float32Array);
    expect(placesOfNaN(await rotate(withPixel([NaN, NaN, 0, 0]), 20))).toEqual([]);
    const { x, y } = planRotation({ width: 20, height: 20 }, 20).toOutput({ x: 9.5, y: 9.5 });
    const { data, width } = await rotate(withPixel([1, 1, 1, NaN]), 20, { filter: 'linear' });
    const start = 4 * (Math.floor(y) * width + Math.floor(x));
    expect([...data.subarray(start, start + 4)]).toEqual([NaN, NaN, NaN, NaN]);
  });
}
