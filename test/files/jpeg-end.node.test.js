import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { readJpeg } from '../../src/formats/jpeg.ts';
import { segmentsOf } from '../../src/formats/jpeg-segments.ts';
import { noise, paint } from '../support/pictures.js';

const encode = async ({ data, ...size }, options, colorSpace = 'srgb') =>
  new Uint8Array(
    await sharp(data, { raw: { ...size, channels: 4 } })
      .toColourspace(colorSpace)
      .jpeg(options)
      .toBuffer(),
  );
const joined = (...parts) => new Uint8Array(Buffer.concat(parts.map((part) => Uint8Array.from(part))));
const withEndMarker = (file) => readJpeg(file).bytes;
const isRepaired = (file) => withEndMarker(file) !== file;

const busy = noise(51, 37, 255);
const smooth = paint(203, 90, (x, y) => [x, 2 * y, 128 + 90 * Math.sin(x / 3) * (y > 60), 255]);

/** As a webcam writes it: the standard's tables are used, and left out. */
async function withoutTables(picture) {
  const file = await encode(picture, { optimiseCoding: false, quality: 100 });
  const tables = [...segmentsOf(file)].filter(({ marker }) => marker === 0xc4);
  return joined(file.subarray(0, tables[0].start), file.subarray(tables.at(-1).end));
}

/** Two copies of a picture of one block, side by side, with a restart marker between them. */
async function withRestarts() {
  const file = await encode(noise(8, 8, 255), { chromaSubsampling: '4:4:4' });
  const [frame, scan] = [0xc0, 0xda].map((wanted) => [...segmentsOf(file)].find(({ marker }) => marker === wanted));
  frame.body[4] = 16;
  const coded = file.subarray(scan.end, -2);
  const interval = [0xff, 0xdd, 0, 4, 0, 1];
  return joined(
    file.subarray(0, scan.start),
    interval,
    file.subarray(scan.start, -2),
    [0xff, 0xd0],
    coded,
    [0xff, 0xd9],
  );
}

describe.each([
  ['baseline', () => encode(busy, {})],
  ['4:4:4', () => encode(smooth, { chromaSubsampling: '4:4:4', quality: 100 })],
  ['grey', () => encode(busy, {}, 'b-w')],
  ['CMYK', () => encode(busy, {}, 'cmyk')],
  ['progressive', () => encode(busy, { progressive: true })],
  ['progressive and smooth', () => encode(smooth, { progressive: true })],
  ['mozjpeg', () => encode(smooth, { mozjpeg: true })],
  ['with no tables', () => withoutTables(busy)],
  ['with restarts', withRestarts],
])('a JPEG, %s,', (_, make) => {
  test('gets its end marker back, whatever follows its pixels', async () => {
    const file = await make();
    await sharp(file).raw().toBuffer();
    expect(isRepaired(file)).toBe(false);
    for (const trailing of [[], [0xff], new Uint8Array(99), noise(300, 200).data, await encode(busy, {})]) {
      expect(Buffer.compare(withEndMarker(joined(file.subarray(0, -2), trailing)), file)).toBe(0);
    }
  });

  test('is never taken for whole when it is cut, even by one byte or between scans', async () => {
    const file = await make();
    const segments = [...segmentsOf(file)];
    const isNearMarker = (length) => segments.some(({ start }) => Math.abs(start - length) < 12);
    const lengths = [...Array(file.length - 2).keys()].filter((length) => length % 97 === 0 || isNearMarker(length));
    expect(lengths.filter((length) => isRepaired(file.subarray(0, length)))).toEqual([]);
  });

  test('nor when its missing part is filled with zeros', async () => {
    const file = await make();
    expect(isRepaired(joined(file.subarray(0, -60), new Uint8Array(50_000)))).toBe(false);
  });
});

test('a flat picture, whose coded data is all zeros, is whole', async () => {
  const file = await encode(
    paint(400, 400, () => [128, 128, 128, 255]),
    {},
  );
  expect(withEndMarker(file.subarray(0, -2))).toEqual(file);
});
