import { decode, encode } from 'fast-png';
import sharp from 'sharp';
import { rotate, rotatePixels, rotateToBlob } from 'shear-rotate';
import { describe, expect, test, vi } from 'vitest';
import { PatchMemory } from '../../src/pixels/patch-memory.js';
import { stripReader } from '../../src/pixels/strip-reader.js';
import { forFramings, refusal } from '../support/cases.js';
import { difference, raster, rasterGap } from '../support/pictures.js';

const fileOf = (picture) => new Blob([encode(picture, { zlib: { level: 0 } })]);
const decoded = async (file) => decode(await file.arrayBuffer());

describe('a PNG of several strips and bands comes out as its pixels do', () => {
  const grey = raster(700, 1900, 1, Uint8Array);
  const file = fileOf(grey);
  const wide = { width: 1500, height: 1500 };

  test.each([
    [1.2, {}],
    [-40, {}],
    [180, {}],
    [95, { filter: 'nearest' }],
    [0, { flip: 'vertical' }],
    [3, { scale: 0.1 }],
    [170, { scale: 0.3, edges: 'mirror', size: { width: 400, height: 900 } }],
    [5, { edges: 'mirror', size: wide, center: { x: 350, y: 1800 } }],
    [5, { edges: 'clamp', size: wide, scale: 0.7, filter: 'nearest' }],
    [0, { scale: 0.4, filter: 'nearest' }],
    [[1, 0.3, 0, 1, 0, 0], {}],
    [2, { size: { width: 200, height: 200 }, center: { x: 300, y: 1500 } }],
  ])('by %j with %j', async (degrees, framing) => {
    const options = { background: framing.edges ? undefined : 'white', ...framing };
    const saved = await decoded(await rotateToBlob(file, degrees, options));
    expect([saved.channels, rasterGap(saved, rotatePixels(grey, degrees, options))]).toEqual([1, 0]);
  });

  test.each([3, 6])('with the orientation %d', async (orientation) => {
    const { data, ...raw } = grey;
    const tagged = new Blob([await sharp(data, { raw }).png().withMetadata({ orientation }).toBuffer()]);
    const upright = await sharp(await tagged.arrayBuffer())
      .autoOrient()
      .ensureAlpha()
      .raw()
      .toBuffer();
    expect(Buffer.from((await rotate(tagged, 0)).data).equals(upright)).toBe(true);
    const saved = sharp(await (await rotateToBlob(tagged, 0)).arrayBuffer());
    expect((await saved.ensureAlpha().raw().toBuffer()).equals(upright)).toBe(true);
  });

  test('and damage in rows that no tile reads is still refused', async () => {
    const top = { size: { width: 50, height: 50 }, center: { x: 50, y: 50 } };
    await expect(rotateToBlob(file.slice(0, -2000), 1, top)).rejects.toEqual(refusal('invalid-source', 'cut short'));
    const bytes = await sharp(grey.data, { raw: grey }).toColourspace('b-w').png().toBuffer();
    bytes[bytes.length - 100] ^= 1;
    for (const job of [rotate, rotateToBlob])
      await expect(job(new Blob([bytes]), 1, top)).rejects.toEqual(refusal('invalid-source', 'checksum'));
  });

  test('and its progress only rises, until an abort stops it', async () => {
    const [controller, fractions] = [new AbortController(), []];
    const onProgress = (fraction) => fractions.push(fraction) && fraction > 0.8 && controller.abort('enough');
    await expect(rotateToBlob(file, 30, { onProgress, signal: controller.signal })).rejects.toBe('enough');
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBeLessThan(1);
  });
});

test('a grey PNG that is turned in its own channels shows what it would as RGBA, in every framing', () =>
  forFramings(async (size, degrees, framing) => {
    const file = fileOf(raster(size.width, size.height, 1, Uint8Array));
    for (const [filter, most] of Object.entries({ nearest: 0, lanczos: 1 })) {
      const options = { ...framing, filter, background: size.width % 3 ? undefined : 'red' };
      const saved = await rotate(await rotateToBlob(file, degrees, options), 0);
      expect(difference(saved, await rotate(file, degrees, options), { weighted: true })).toBeLessThanOrEqual(most);
    }
  }, 150));

test.each([
  ['nothing', [9, 9, 9, 255], 1],
  ['colour', [9, 8, 7, 255], 3],
  ['alpha', [9, 9, 9, 99], 2],
])('the last band may still add %s to the colour type', async (_, last, channels) => {
  const [width, height] = [1100, 2100];
  const data = new Uint8ClampedArray(4 * width * height).map((_, i) => (i % 4 === 3 ? 255 : (i >> 2) & 255));
  data.set(last, data.length - 4);
  const file = await rotateToBlob({ width, height, data }, 0);
  expect((await decoded(file)).channels).toBe(channels);
  expect(Buffer.from((await rotate(file, 0)).data).equals(Buffer.from(data))).toBe(true);
});

test("a PNG is still saved where asking for Node's modules throws", async () => {
  const grey = raster(30, 20, 1, Uint8Array);
  const asking = vi.spyOn(process, 'getBuiltinModule').mockImplementation(() => {
    throw new Error('Not in this sandbox.');
  });
  const file = await rotateToBlob(grey, 0).finally(() => asking.mockRestore());
  expect(rasterGap(await decoded(file), grey)).toBe(0);
});

test('strips that have been passed give their memory to later ones, and cannot be read', async () => {
  const buffers = new Set();
  const reader = stripReader({ width: 4, height: 1000 }, { depth: 8, channels: 1 }, 10, async ({ y, data }) => {
    buffers.add(data.buffer);
    data.fill(y / 10);
  });
  const read = (y) => reader.read({ x: 1, y, width: 1, height: 2 }, new PatchMemory());
  for (let y = 9; y < 900; y += 30) {
    await reader.passRows(y);
    expect([...(await read(y)).data]).toEqual([(y - 9) / 10, (y + 1) / 10]);
  }
  expect(buffers.size).toBe(2);
  await expect(read(0)).rejects.toThrow('passed');
});
