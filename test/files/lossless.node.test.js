import exifReader from 'exif-reader';
import sharp from 'sharp';
import { rotatePixels, rotateToBlob } from 'shear-rotate';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { readExif } from '../../src/formats/exif.ts';
import { readJpeg } from '../../src/formats/jpeg.ts';
import { cameraExif, cameraXmp, THUMBNAIL, withCameraTags } from '../support/camera-tags.js';
import { refusal } from '../support/cases.js';
import {
  ADOBE_RGB_MARK,
  exifSegment,
  jfifSegment,
  photoshopSegment,
  segment,
  textOf,
  tiffOf,
  withSegments,
  xmpSegment,
} from '../support/jpeg-files.js';
import { noise } from '../support/pictures.js';
import { ascii, rgbaPng, words } from '../support/png-files.js';

const LOSSLESS = { lossless: true };
const KEEP = { lossless: true, metadata: 'keep' };
const image = () => sharp(noise(61, 37, 255).data, { raw: { width: 61, height: 37, channels: 4 } });
const factsOf = async (file) => sharp(await file.arrayBuffer()).metadata();
async function shownBySharp(file) {
  const { data, info } = await sharp(await file.arrayBuffer(), { autoOrient: true })
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { ...info, data };
}

let plain;
beforeAll(async () => {
  plain = new Blob([await image().jpeg().toBuffer()]);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  'every turn and flip of orientation %d shows the very same pixels, turned',
  async (orientation) => {
    const file = withCameraTags(plain, orientation);
    const before = await shownBySharp(file);
    const turns = [0, 90, -180, -90].flatMap((degrees) =>
      [undefined, 'horizontal', 'vertical'].map((flip) => [degrees, { flip }]),
    );
    for (const [n, [degrees, options]] of [...turns, [[0, 1, 1, 0, 0, 0], {}]].entries()) {
      const saved = await rotateToBlob(file, degrees, { ...options, ...(n % 2 ? KEEP : LOSSLESS) });
      const [after, expected] = [await shownBySharp(saved), rotatePixels(before, degrees, options)];
      expect([saved.type, after.width, after.data.equals(Buffer.from(expected.data))]).toEqual([
        'image/jpeg',
        expected.width,
        true,
      ]);
      expect((await textOf(saved)).endsWith((await textOf(plain)).slice(2))).toBe(true);
    }
  },
);

test("'strip' leaves the orientation, the profile and the density, and nothing else", async () => {
  const wide = new Blob([await image().withIccProfile('p3').jpeg({ progressive: true }).toBuffer()]);
  const tags = [
    jfifSegment(300, 150, ascii('old thumbnail..')),
    exifSegment(cameraExif(6)),
    xmpSegment(cameraXmp(6)),
    photoshopSegment(),
  ];
  const comment = segment(0xfe, 'old comment');
  const file = new Blob([withSegments(wide.slice(0, -2), ...tags, comment), comment, wide.slice(-2), 'old clip']);
  const saved = await rotateToBlob(file, 90, LOSSLESS);
  const { icc, density, exif } = await factsOf(saved);
  expect([icc, density, exifReader(exif)]).toEqual([
    (await factsOf(wide)).icc,
    300,
    { bigEndian: false, Image: { Orientation: 3, XResolution: 300, YResolution: 150, ResolutionUnit: 2 } },
  ]);
  expect(await textOf(saved)).not.toMatch(/old |Example|Caf|caption/);
});

test("'strip' keeps what tells the colours of CMYK and of Adobe RGB", async () => {
  const cmyk = new Blob([await image().removeAlpha().toColourspace('cmyk').jpeg().toBuffer()]);
  expect((await shownBySharp(await rotateToBlob(cmyk, 0, LOSSLESS))).data).toEqual((await shownBySharp(cmyk)).data);
  const saved = await rotateToBlob(withSegments(plain, exifSegment(tiffOf(ADOBE_RGB_MARK))), 90, LOSSLESS);
  expect(exifReader((await factsOf(saved)).exif).Iop).toEqual({ InteroperabilityIndex: 'R03' });
});

test("'keep' changes nothing but the orientation, in EXIF and in XMP", async () => {
  const [file, expected] = [6, 3].map((orientation) => new Blob([withCameraTags(plain, orientation), 'a clip']));
  expect(await textOf(await rotateToBlob(file, 90, KEEP))).toBe(await textOf(expected));
  expect(await textOf(expected)).toContain(THUMBNAIL);
});

test.each([
  ['has no EXIF', (index) => [index]],
  ['has no orientation', (index) => [exifSegment(tiffOf({ 271: 'Example', 305: 'Software' })), index]],
  ['has its EXIF behind its index', (index) => [index, exifSegment(tiffOf({ 271: 'Example' }))]],
  ['has damaged EXIF', (index) => [segment(0xe1, 'Exif\0\0damaged'), index]],
])("with 'keep', the index of a file that %s still leads to its gain map", async (_, segmentsWith) => {
  const gainMap = '\xff\xd8 a gain map';
  const firstWith = (length, offset) =>
    withSegments(
      plain,
      ...segmentsWith(segment(0xe2, 'MPF\0', tiffOf({ 45_058: words(0, length, 0, 0, 0, gainMap.length, offset, 0) }))),
    );
  const draft = await textOf(firstWith(0, 0));
  const file = new Blob([
    firstWith(draft.length, draft.length - draft.indexOf('MPF\0') - 4),
    Uint8Array.from(ascii(gainMap)),
  ]);

  const saved = await rotateToBlob(file, 90, KEEP);
  const bytes = Buffer.from(await saved.arrayBuffer());
  const index = bytes.indexOf('MPF\0') + 4;
  const [length, offset] = [4, 24].map((at) => bytes.readUInt32BE(index + 26 + at));
  expect([bytes.toString('latin1', length), bytes.toString('latin1', index + offset)]).toEqual([gainMap, gainMap]);
  const { Image } = exifReader(bytes.subarray(bytes.indexOf('Exif\0\0')));
  expect([Image.Orientation, Image.Make]).toEqual([6, draft.includes('Example') ? 'Example' : undefined]);
});

test.each([
  ['tilts', 1, {}],
  ['scales', 0, { scale: 0.5 }],
  ['scales', 0, { within: { width: 10 } }],
  ['crop or pad', 90, { size: 'same' }],
  ['crop or pad', 180, { size: 'same', pivot: { x: 3, y: 3 } }],
  ['crop or pad', 0, { size: { width: 63, height: 39 } }],
  ['colorSpace', 0, { colorSpace: 'display-p3' }],
  ['type', 0, { type: 'image/png' }],
  ['quality', 0, { quality: 0.9 }],
  ['animated', 0, { animated: true }],
  ['true or false', 0, { lossless: 1 }],
  ['a PNG file', 0, {}, rgbaPng(noise(2, 2))],
  ['not a file', 0, {}, noise(2, 2)],
])('what would need new pixels is refused, with a word on "%s"', async (text, degrees, options, source = plain) => {
  await expect(rotateToBlob(source, degrees, { ...LOSSLESS, ...options })).rejects.toEqual(
    refusal('invalid-option', text),
  );
});

test('a file that is cut short is refused, and options that change nothing are taken', async () => {
  await expect(rotateToBlob(plain.slice(0, -99), 90, LOSSLESS)).rejects.toEqual(refusal('invalid-source', 'cut short'));
  const idle = {
    size: 'crop',
    within: { width: 99 },
    filter: 'sinc',
    background: 'red',
    colorSpace: 'srgb',
    type: 'image/jpeg',
  };
  expect((await factsOf(await rotateToBlob(plain.slice(0, -2), 90, { ...LOSSLESS, ...idle }))).orientation).toBe(6);
});

test("'keep' keeps the clip behind a picture that has no end marker, and 'strip' drops it", async () => {
  const clip = '\0\0\x30\nMotionPhoto_Data\0\0\0\x18ftypmp42 the clip';
  const file = new Blob([plain.slice(0, -2), Uint8Array.from(ascii(clip))]);
  expect((await textOf(await rotateToBlob(file, 90, KEEP))).endsWith(`\xff\xd9${clip}`)).toBe(true);
  expect(await textOf(await rotateToBlob(file, 90, LOSSLESS))).not.toContain('clip');
});

test('EXIF in several segments is turned in place, and is not cut if it has no orientation', async () => {
  const spread = (fields) => {
    const block = tiffOf({ ...fields, 34_665: { 37_500: Array(70_000).fill(7), 42_036: 'A lens' } });
    return withSegments(plain, exifSegment(block.slice(0, 65_527)), exifSegment(block.slice(65_527)));
  };
  const [before, after] = [
    await textOf(spread({ 274: 6 })),
    await textOf(await rotateToBlob(spread({ 274: 1 }), 90, KEEP)),
  ];
  expect(after === before).toBe(true);
  expect(
    exifReader(Buffer.from(readJpeg(new Uint8Array(await spread({}).arrayBuffer())).tags.exif)).Photo.LensModel,
  ).toBe('A lens');
  const added = await textOf(await rotateToBlob(spread({}), 90, KEEP));
  expect(added.endsWith((await textOf(spread({}))).slice(2))).toBe(true);
  expect(readExif(readJpeg(Uint8Array.from(ascii(added))).tags.exif).orientation).toBe(6);
});

test("in Node, 'auto' copies a JPEG and encodes a PNG", async () => {
  const options = { lossless: 'auto', quality: 0.5 };
  expect(await factsOf(await rotateToBlob(plain, 90, options))).toMatchObject({ format: 'jpeg', orientation: 6 });
  expect(await factsOf(await rotateToBlob(rgbaPng(noise(9, 5)), 90, options))).toMatchObject({
    format: 'png',
    width: 5,
  });
});

test("a runtime whose canvases have no 2-D context gets Node's message", async () => {
  vi.stubGlobal('createImageBitmap', () => ({ width: 61, height: 37 }));
  vi.stubGlobal(
    'OffscreenCanvas',
    class {
      getContext = () => null;
    },
  );
  onTestFinished(() => vi.unstubAllGlobals());
  await expect(rotateToBlob(plain, 3)).rejects.toEqual(refusal('invalid-source', 'only PNG can be decoded here'));
  expect((await rotateToBlob(rgbaPng(noise(9, 5)), 3, { background: 'navy' })).type).toBe('image/png');
});

test("a file's bare bytes are refused with the way out", async () => {
  for (const bytes of [Buffer.of(255, 216), new ArrayBuffer(2)]) {
    await expect(rotateToBlob(bytes, 3)).rejects.toEqual(refusal('invalid-source', 'new Blob('));
    expect(() => rotatePixels(bytes, 3)).toThrow(refusal('invalid-source', 'new Blob('));
  }
});
