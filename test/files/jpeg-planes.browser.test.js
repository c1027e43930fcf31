import { rotate, rotatePixels, rotateToBlob } from 'shear-rotate';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { commands } from 'vitest/browser';
import { noiseJpeg } from '../../src/files/browser-codecs/noise-jpeg.ts';
import { shownFile } from '../support/files.js';
import { exifSegment, tiffOf, withSegments } from '../support/jpeg-files.js';
import { difference, forEachPixel, noise, paint, pixelAt, shown } from '../support/pictures.js';

afterEach(() => vi.restoreAllMocks());

/** The browser's own encoder halves the chroma below a quality of 1. */
const encoded = (picture, quality = 0.89) => rotateToBlob(picture, 0, { type: 'image/jpeg', quality });
const bitmapOf = async (file) => shown(await createImageBitmap(file));
const withoutProfile = async ({ data, ...raw }, options) =>
  new Blob([Uint8Array.from(await commands.sharpMake({ channels: 4, ...raw }, [...data], [['jpeg', options]]))]);
/** In one part, as Firefox tells the format by the first. */
const oriented = async (jpeg, orientation) =>
  new Blob([await withSegments(jpeg, exifSegment(tiffOf({ 274: orientation }))).arrayBuffer()]);

const sample = await withoutProfile(noise(402, 290, 255), { quality: 90 });
const givesPlanes =
  'ImageDecoder' in self &&
  (await new ImageDecoder({ type: 'image/jpeg', data: await sample.arrayBuffer() }).decode()).image.format === 'I420';

/** Whether a job reads its file with no bitmap. The first call lets the library try the browser. */
async function readsPlanes(job) {
  await job();
  const bitmaps = vi.spyOn(self, 'createImageBitmap');
  await job();
  return bitmaps.mock.calls.length === 0;
}

describe("a JPEG gives exactly its bitmap's pixels, by its planes where the browser has them", () => {
  const odd = noise(401, 291, 255);
  test.each([
    ['4:2:0', () => sample],
    ['4:2:0 with odd sides', () => withoutProfile(odd, {})],
    ['4:2:2', () => new Blob([noiseJpeg({ width: 401, height: 291 }, { x: 2, y: 1 })])],
    ['4:4:4', () => withoutProfile(odd, { chromaSubsampling: '4:4:4' })],
    ['progressive', () => withoutProfile(odd, { progressive: true })],
    ...[2, 3, 4, 5, 6, 7, 8].map((n) => [`orientation ${n}`, () => oriented(sample, n)]),
  ])('%s', async (_, make) => {
    const file = await make();
    const expected = await bitmapOf(file);
    expect(difference(await rotate(file, 0), expected)).toBe(0);
    const options = { scale: 0.3, backend: 'cpu' };
    expect(difference(await rotate(file, 20, options), rotatePixels(expected, 20, { scale: 0.3 }))).toBe(0);
    expect(await readsPlanes(() => rotate(file, 0))).toBe(givesPlanes);
  });

  test.each([1, 2, 3, 4, 7, 8, 9])('%d px wide', async (width) => {
    const file = await withoutProfile(noise(width, 10 - width, 255), {});
    expect(difference(await rotate(file, 0), await bitmapOf(file))).toBe(0);
  });

  test('but planes that come out wrong are not used', async () => {
    const { openPlanes } = await import('../../src/files/browser-codecs/jpeg-planes.ts?untried');
    if (givesPlanes) {
      const { copyTo } = VideoFrame.prototype;
      vi.spyOn(VideoFrame.prototype, 'copyTo').mockImplementation(async function (bytes, options) {
        await copyTo.call(this, bytes, options);
        bytes.fill(99, 40, 44);
      });
    }
    expect(await openPlanes(new Uint8Array(await sample.arrayBuffer()), { width: 402, height: 290 })).toBeUndefined();
  });
});

describe('a thumbnail from a JPEG to a JPEG', () => {
  const thumbnailOf = async (file, degrees, scale) =>
    shownFile(await rotateToBlob(file, degrees, { scale, size: 'crop', type: 'image/jpeg', quality: 1 }));
  function decibels(picture, levelsAt) {
    let [sum, count] = [0, 0];
    forEachPixel(picture, (pixel, x, y) => {
      if (Math.min(x, y, picture.width - x, picture.height - y) < 4) return;
      levelsAt(x, y).forEach((level, channel) => ([sum, count] = [sum + (pixel[channel] - level) ** 2, count + 1]));
    });
    return 10 * Math.log10((255 ** 2 * count) / sum);
  }
  const greys = (levelAt) => paint(1200, 800, (x, y) => [...Array(3).fill(levelAt(x, y)), 255]);

  test.each([2.1, 2.5, 3.3, 4.8])('turns stripes of %f px plain grey', async (period) => {
    const wave = (position) => 50 * Math.cos((2 * Math.PI * position) / period);
    const file = await encoded(greys((x, y) => 128 + wave(x) + wave(y)));
    for (const scale of [0.1, 0.23]) {
      expect(decibels(await thumbnailOf(file, 0, scale), () => [128, 128, 128])).toBeGreaterThan(46);
    }
  });

  test('keeps detail up to half of its own Nyquist', async () => {
    const levelAt = (x, y) => 128 + 50 * Math.cos((2 * Math.PI * x) / 40) + 50 * Math.cos((2 * Math.PI * y) / 50);
    const thumbnail = await thumbnailOf(await encoded(greys(levelAt)), 0, 0.1);
    expect(decibels(thumbnail, (x, y) => Array(3).fill(levelAt(10 * x, 10 * y)))).toBeGreaterThan(46);
  });

  test.each([1, 2, 5, 6])('has its colours where a PNG has them, with the orientation %d', async (orientation) => {
    // Steep enough that a slip of one pixel of the source leaves 33 dB.
    const colors = paint(900, 600, (x, y) => [128 + 80 * Math.cos(x / 7), 128, 128 + 80 * Math.cos(y / 7), 255]);
    const file = await oriented(await encoded(colors), orientation);
    const exact = await rotateToBlob(await rotate(file, 3, { scale: 0.3, size: 'crop' }), 0, {
      type: 'image/jpeg',
      quality: 1,
    });
    const expected = await shownFile(exact);
    expect(decibels(await thumbnailOf(file, 3, 0.3), (x, y) => pixelAt(expected, x, y).slice(0, 3))).toBeGreaterThan(
      44,
    );
  });

  test('is exact as a PNG, and in linear light', async () => {
    const pixels = await bitmapOf(sample);
    for (const options of [{}, { light: 'linear', type: 'image/jpeg' }]) {
      const save = async (source) =>
        rotate(await rotateToBlob(source, 0, { scale: 0.2, backend: 'cpu', ...options }), 0);
      expect(difference(await save(sample), await save(pixels))).toBe(0);
    }
  });
});

test.each(['cpu', 'webgl'])(
  'a JPEG of several bands has no seam, and is white in its corners, on %s',
  async (backend) => {
    const flat = await encoded(paint(1500, 1500, () => [90, 90, 90, 255]));
    const options = { backend, filter: 'nearest' };
    const saved = await shownFile(await rotateToBlob(flat, 4, { ...options, type: 'image/jpeg', quality: 1 }));
    const expected = await rotate(flat, 4, { ...options, background: 'white' });
    expect(difference(saved, expected)).toBeLessThanOrEqual(5);
  },
);

test('a grey PNG is turned on the GPU as on the CPU', async () => {
  const grey = { width: 300, height: 200, channels: 1, data: noise(300, 50).data };
  const file = await rotateToBlob(grey, 0);
  for (const background of ['white', undefined]) {
    const save = async (backend) => rotate(await rotateToBlob(file, 7, { backend, background }), 0);
    expect(difference(await save('webgl'), await save('cpu'), { weighted: true })).toBeLessThanOrEqual(2);
  }
});
