import sharp from 'sharp';
import { rotatePixels } from 'shear-rotate';
import { expect, test, vi } from 'vitest';
import { plainWorkspace } from '../../src/cpu/plain-kernels.ts';
import { simdWorkspace } from '../../src/cpu/simd-kernels.ts';
import { FILTERS, SMOOTH } from '../support/cases.js';
import { difference, noise, raster, rasterGap } from '../support/pictures.js';
import { testRasterPromises } from '../suites/rasters.suite.js';
import { reference } from '../support/reference.js';

testRasterPromises(rotatePixels, { 8: 1 / 255, 16: 1 / 65_535, 32: 1e-4, runs: 150 });

test.each(FILTERS)('the SIMD kernels run, and agree with the reference across tiles under %s', (filter) => {
  const reserve = vi.spyOn(simdWorkspace(), 'reserve');
  for (const [degrees, scale] of [
    [-125, 1],
    [90, 1],
    [17, 0.3],
    [44, 1.3],
  ]) {
    const [source, options] = [noise(scale < 1 ? 1901 : 701, 160), { filter, scale, background: '#2468' }];
    const isExact = filter === 'nearest' || degrees === 90;
    expect(
      difference(rotatePixels(source, degrees, options), reference(source, degrees, options), { weighted: !isExact }),
    ).toBeLessThanOrEqual(isExact ? 0 : 1);
  }
  expect(reserve).toHaveBeenCalled();
  reserve.mockRestore();
});

test.each([1, 3, 4])(
  'opaque bytes of %d channels take the integer kernels, and agree with the reference',
  (channels) => {
    const { byteKernels } = simdWorkspace().reserve(0);
    const halveDown = vi.spyOn(byteKernels, 'halveDown');
    for (const [width, height, degrees, scale] of [
      [1604, 420, 0, 0.1],
      [805, 403, -97, 0.3],
      [3, 7, 0, 0.2],
    ]) {
      const source = raster(width, height, channels, Uint8Array);
      if (channels === 4) source.data.forEach((_, i) => i % 4 === 3 && (source.data[i] = 255));
      const [result, expected] = [rotatePixels, reference].map(
        (turn) => turn(source, degrees, { scale, size: 'crop' }).data,
      );
      expect(result.reduce((gap, level, i) => Math.max(gap, Math.abs(level - expected[i])), 0)).toBeLessThanOrEqual(1);
    }
    expect(halveDown).toHaveBeenCalled();
    halveDown.mockRestore();
  },
);

test.each([
  ['SIMD', () => simdWorkspace()],
  ['plain', plainWorkspace],
])('the %s kernels read nothing that an earlier tile has left in the working memory', (_, createWorkspace) => {
  const source = raster(90, 70, 4, Float32Array);
  const turn = (degrees, options, leftover) => {
    const workspace = createWorkspace();
    const reserve = (bytes) => {
      const reserved = workspace.reserve(bytes);
      new Float32Array(reserved.memory, 0, bytes / 4).fill(leftover);
      return reserved;
    };
    return reference(source, degrees, options, { reserve }).data;
  };
  for (const filter of SMOOTH) {
    for (const [degrees, scale] of [
      [44, 1],
      [-20, 1],
      [3, 1],
      [35, 0.6],
      [20, 1.5],
    ]) {
      const options = { filter, scale, size: 'crop' };
      // Even a weight of zero passes a NaN on.
      const [clean, spoilt] = [0, NaN].map((leftover) => turn(degrees, options, leftover));
      expect(spoilt.filter((value, i) => value !== clean[i]).length, `${filter} at ${degrees}°`).toBe(0);
    }
  }
});

test.each([1, 3, 4])(
  'the shears of bytes in %d channels read nothing that is left in the working memory',
  (channels) => {
    const source = raster(53, 41, channels, Uint8Array);
    for (const filter of SMOOTH) {
      for (const [degrees, scale] of [
        [45, 1],
        [-110, 0.6],
        [3, 1.5],
        [0, 0.7],
      ]) {
        const options = { filter, scale, edges: 'mirror' };
        const [clean, spoilt] = [0, 99].map((leftover) => {
          new Uint8Array(simdWorkspace().reserve(2 ** 21).memory, 0, 2 ** 21).fill(leftover);
          return rotatePixels(source, degrees, options);
        });
        expect(rasterGap(spoilt, clean), `${filter} at ${degrees}°`).toBe(0);
        expect(rasterGap(clean, reference(source, degrees, options))).toBeLessThanOrEqual(1 / 255);
      }
    }
  },
);

test('the working memory does not grow with the picture', () => {
  const reserve = vi.spyOn(simdWorkspace(), 'reserve');
  const mostFor = (side) => {
    reserve.mockClear();
    for (const scale of [1, 0.3]) rotatePixels(raster(side, side, 1, Uint8Array), 40, { scale });
    return Math.max(...reserve.mock.calls.flat());
  };
  expect(mostFor(6000)).toBeLessThan(1.1 * mostFor(3000));
  reserve.mockRestore();
});

test('where WebAssembly is refused, the reference does the work', async () => {
  const refuse = vi.spyOn(WebAssembly, 'Module').mockImplementation(function () {
    throw new WebAssembly.CompileError('refused');
  });
  vi.resetModules();
  const fresh = await import('shear-rotate');
  expect(difference(fresh.rotatePixels(noise(40, 30), 20), reference(noise(40, 30), 20))).toBe(0);
  expect(refuse).toHaveBeenCalledOnce();
  refuse.mockRestore();
  vi.resetModules();
});

test.each([1, 2, 3, 4])(
  "sharp's raw output of %d channels goes straight in, and comes straight back",
  async (channels) => {
    const source = raster(30, 20, channels, Uint8Array);
    const open = ({ data, ...raw }) => sharp(data, { raw }).toColourspace(channels < 3 ? 'b-w' : 'srgb');
    const { data, info } = await open(source).raw().toBuffer({ resolveWithObject: true });
    const turned = rotatePixels({ ...info, data }, 90);
    expect(await open(turned).raw().toBuffer()).toEqual(await open(source).rotate(90).raw().toBuffer());
  },
);
