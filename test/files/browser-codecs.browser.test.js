import { encode } from 'fast-png';
import { rotate, rotatePixels, rotateToBlob } from 'shear-rotate';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/cases.js';
import { imageOf, shownFile } from '../support/files.js';
import { difference, noise, paint, pixelAt } from '../support/pictures.js';

const picture = noise(24, 15);
const png = new Blob([encode(picture)], { type: 'text/plain' });

async function jpegWithOrientation(orientation) {
  const jpeg = await rotateToBlob(
    paint(600, 40, (x, y) => [x / 3, 6 * y, 0, 255]),
    0,
    { type: 'image/jpeg' },
  );
  const tiff = [77, 77, 0, 42, 0, 0, 0, 8, 0, 1, 1, 18, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0, 0, 0, 0, 0];
  return new Blob([Uint8Array.of(255, 216, 255, 225, 0, 34), 'Exif\0\0', Uint8Array.from(tiff), jpeg.slice(2)]);
}

describe.each(['webgl', 'cpu'])('on %s', (backend) => {
  test('a PNG rotated with nearest to a PNG and back has the same bytes, partial alpha included', async () => {
    const source = noise(700, 600);
    const turned = await rotateToBlob(new Blob([encode(source)]), 33, { filter: 'nearest', backend });
    const size = { width: 700, height: 600 };
    expect(difference(await rotate(turned, -33, { filter: 'nearest', size, backend }), source)).toBe(0);
  });

  test.each([1, 2, 3, 4, 5, 6, 7, 8])('EXIF orientation %d is applied', async (orientation) => {
    const jpeg = await jpegWithOrientation(orientation);
    const result = await rotate(jpeg, 90, { backend });
    expect(result.width).toBe(orientation < 5 ? 40 : 600);
    // Chromium converts a JPEG's colours for an <img> and for a bitmap by different routes.
    expect(difference(result, rotatePixels(await shownFile(jpeg), 90))).toBeLessThanOrEqual(4);
  });
});

test.each([
  ['grey', { channels: 1, data: picture.data.slice(0, 360) }],
  ['16-bit', { depth: 16, data: Uint16Array.from(picture.data, (byte) => 257 * byte) }],
])('a %s PNG gives what the browser shows', async (_, header) => {
  const file = new Blob([encode({ ...picture, ...header })]);
  expect(difference(await rotate(file, 0), await shownFile(file), { weighted: true })).toBeLessThanOrEqual(2);
});

test.each(['strip', 'keep'])('the browser can make a bitmap of a lossless turn, with %s', async (metadata) => {
  const turned = await rotateToBlob(await jpegWithOrientation(1), 90, { lossless: true, metadata });
  expect((await createImageBitmap(turned)).width).toBe(40);
});

test('an SVG with no MIME type is drawn at its own size', async () => {
  const svg =
    '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="4"><rect width="4" height="4" fill="red"/></svg>';
  const expected = paint(4, 8, (_, y) => (y < 4 ? [255, 0, 0, 255] : [0, 0, 0, 0]));
  expect(difference(await rotate(new Blob([svg]), 90), expected)).toBe(0);
});

test.each([
  [undefined, [255, 255, 255, 255]],
  ['oklch(0 0 0)', [0, 0, 0, 255]],
])('a JPEG with background %s has corners of %j', async (background, corner) => {
  const jpeg = await rotateToBlob(noise(90, 90, 255), 45, { type: 'image/jpeg', background });
  expect([jpeg.type, pixelAt(await shownFile(jpeg), 0, 0)]).toEqual(['image/jpeg', corner]);
});

test.each([
  ['invalid-source', 'cannot decode', () => rotate(new Blob(['no picture']), 1)],
  ['invalid-source', 'HEIC', () => rotate(new Blob(['\0\0\0\x18ftypheic\0\0\0\0mif1heic']), 1)],
  ['invalid-source', 'broken', () => rotate(imageOf(new Blob(['no picture'])), 1)],
  ['too-large', '65536×15', () => rotate(new Blob([png.slice(0, 16), Uint8Array.of(0, 1, 0, 0), png.slice(20)]), 1)],
  ['invalid-option', 'image/tiff', () => rotateToBlob(picture, 1, { type: 'image/tiff' })],
  ['too-large', 'image/webp', () => rotateToBlob(noise(17_000, 1), 0, { type: 'image/webp' })],
])('%s says "%s"', async (code, text, job) => {
  await expect(job()).rejects.toEqual(refusal(code, text));
});
