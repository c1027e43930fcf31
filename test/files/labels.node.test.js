import { decode } from 'fast-png';
import { zlibSync } from 'fflate';
import { rotatePixels, rotateToBlob } from 'shear-rotate';
import { expect, test } from 'vitest';
import { header, pngOf } from '../support/png-files.js';

const read = async (saving) => decode(await (await saving).arrayBuffer());
const NEAREST = { filter: 'nearest' };

function labelsOf(values, channels = 1, Data = Uint8Array) {
  const data = Data.from({ length: 16 * 16 * channels }, (_, i) => values[Math.floor(i / channels) % values.length]);
  return { width: 16, height: 16, channels, data };
}

function pngOfLabels({ width, height, data }, colorType, ...chunks) {
  const rows = Array.from({ length: height }, (_, y) => [0, ...data.subarray(y * width, (y + 1) * width)]);
  return pngOf([
    header(width, height, 8, colorType),
    ...chunks,
    ['IDAT', zlibSync(Uint8Array.from(rows.flat()))],
    ['IEND'],
  ]);
}

test.each([1, 2, 3, 4])('a raster of %d channels is saved with its own channels and depth', async (channels) => {
  for (const source of [
    labelsOf([0, 7, 15], channels),
    labelsOf([255], channels),
    labelsOf([0, 65_535], channels, Uint16Array),
  ]) {
    const saved = await read(rotateToBlob(source, 90));
    expect([saved.channels, saved.depth, saved.palette, [...saved.data]]).toEqual([
      channels,
      8 * source.data.BYTES_PER_ELEMENT,
      undefined,
      [...rotatePixels(source, 90).data],
    ]);
  }
  expect(await read(rotateToBlob(labelsOf([1], channels, Float32Array), 0))).toMatchObject({ channels, depth: 8 });
});

// Indices 7 and 15 have one colour.
const colorOf = (index) => [index === 15 ? 7 : index, 0, 0];
const paletteOf = (length) => Array.from({ length }, (_, index) => colorOf(index));
const indexed = (labels, length) => pngOfLabels(labels, 3, ['PLTE', paletteOf(length).flat()]);

test.each([
  [90, {}],
  [0, { ...NEAREST, scale: 0.7 }],
  [33, { ...NEAREST, background: 'black' }],
])('an indexed PNG at %d° with %j keeps its palette and its indices', async (degrees, options) => {
  const labels = labelsOf([0, 7, 15, 255, 7]);
  const saved = await read(rotateToBlob(indexed(labels, 256), degrees, options));
  expect([saved.depth, saved.palette, [...saved.data]]).toEqual([
    8,
    paletteOf(256),
    [...rotatePixels(labels, degrees, options).data],
  ]);
});

test.each([
  ['at its end', [0, 7, 15], 16, 16],
  ['in the last index that is free', [0, 7, 15, 255, 7], 256, 254],
])('a background that the palette lacks goes %s', async (_, values, length, index) => {
  const labels = labelsOf(values);
  const saved = await read(rotateToBlob(indexed(labels, length), 33, NEAREST));
  const expected = rotatePixels(labels, 33, { ...NEAREST, background: [index, index, index, 255] });
  expect([saved.palette[index], saved.palette[15], [...saved.data]]).toEqual([
    [0, 0, 0, 0],
    [7, 0, 0, 255],
    [...expected.data],
  ]);
});

test('a palette that cannot hold the result gives way to colours', async () => {
  const file = indexed(labelsOf(Array.from({ length: 256 }, (_, index) => index)), 256);
  for (const filter of ['nearest', 'lanczos']) {
    const { width, height, palette, channels, data } = await read(
      rotateToBlob(file, 33, { filter, background: 'blue' }),
    );
    const colorAt = (n) => (palette ? palette[data[n]] : [...data.subarray(channels * n, channels * n + 3)]);
    expect([colorAt(0), colorAt(width * (height >> 1) + (width >> 1))]).toEqual([
      [0, 0, 255],
      [expect.closeTo(128, -1.7), 0, 0],
    ]);
  }
});

test('a grey mask stays grey, and gains alpha for its corners', async () => {
  const file = pngOfLabels(labelsOf([0, 255, 255]), 0);
  expect(await read(rotateToBlob(file, 33, { ...NEAREST, size: 'crop' }))).toMatchObject({ channels: 1, depth: 8 });
  expect(await read(rotateToBlob(file, 33, NEAREST))).toMatchObject({ channels: 2, depth: 8 });
});

test.each([
  ['a grey', (labels) => pngOfLabels(labels, 0)],
  ['an indexed', (labels) => indexed(labels, 16)],
])('%s mask keeps its form with a fillValue, and with mirrored edges', async (_, fileOf) => {
  const labels = labelsOf([0, 7, 15]);
  for (const options of [{ fillValue: 200 }, { fillValue: 0 }, { edges: 'mirror' }]) {
    const { channels, data } = await read(rotateToBlob(fileOf(labels), 33, { ...NEAREST, ...options }));
    expect([channels, [...data]]).toEqual([1, [...rotatePixels(labels, 33, { ...NEAREST, ...options }).data]]);
  }
});
