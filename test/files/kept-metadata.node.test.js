import exifReader from 'exif-reader';
import { zlibSync } from 'fflate';
import sharp from 'sharp';
import { rotate, rotateToBlob } from 'shear-rotate';
import { expect, test } from 'vitest';
import { keptIptc } from '../../src/files/metadata/kept-iptc.ts';
import { readHeifTags } from '../../src/formats/heif.ts';
import { appSegment } from '../../src/formats/jpeg.ts';
import { cameraExif, cameraXmp, THUMBNAIL } from '../support/camera-tags.js';
import { ADOBE_RGB_MARK, photoshopSegment, PREVIEW, textOf, tiffOf } from '../support/jpeg-files.js';
import { difference, noise } from '../support/pictures.js';
import { ascii, chunksOf, pngOf, rgbaPng, words } from '../support/png-files.js';

// sharp and exif-reader are the judges.

const picture = noise(30, 20);
const CROP = { metadata: 'keep', size: { width: 8, height: 6 } };
const factsOf = async (file) => sharp(await file.arrayBuffer()).metadata();
const xmpChunk = (packet) => ['iTXt', [...ascii('XML:com.adobe.xmp\0\0\0\0\0'), ...new TextEncoder().encode(packet)]];

test('no old picture survives in EXIF, wherever it hides', async () => {
  const preview = ascii(PREVIEW);
  const block = tiffOf({
    271: `Example\0${PREVIEW}`,
    33_432: 'The photographer\0The editor',
    50_341: preview,
    34_665: {
      36_867: '2026:01:02 03:04:05',
      37_396: 7,
      37_500: preview,
      37_510: preview,
      41_728: Array(99).fill(7),
      42_036: 'A lens',
    },
    34_853: { 1: 'N' },
  });
  const saved = await rotateToBlob(rgbaPng(picture, ['eXIf', [...block, ...preview]]), 0, CROP);
  const { Image, Photo, GPSInfo } = exifReader((await factsOf(saved)).exif);
  expect([Image.Make, Photo, GPSInfo]).toEqual([
    'Example',
    { DateTimeOriginal: new Date('2026-01-02T03:04:05Z'), LensModel: 'A lens' },
    { GPSLatitudeRef: 'N' },
  ]);
  expect(await textOf(saved)).toContain('The photographer\0The editor\0');
  expect(await textOf(saved)).not.toContain('old picture');
});

test.each([
  [undefined, 65_535, { InteroperabilityIndex: 'R03' }],
  ['srgb', 1, undefined],
  ['display-p3', 65_535, undefined],
])('with colorSpace %s, a mark of Adobe RGB agrees with the values', async (colorSpace, tag, interop) => {
  const saved = await rotateToBlob(rgbaPng(picture, ['eXIf', tiffOf(ADOBE_RGB_MARK)]), 0, { ...CROP, colorSpace });
  const { Photo, Iop } = exifReader((await factsOf(saved)).exif);
  expect([Photo.ColorSpace, Iop]).toEqual([tag, interop]);
});

test('XMP keeps the words, and loses whatever describes the old pixels or a part that is gone', async () => {
  const packet = `<?xpacket begin=""?><x:xmpmeta xmlns:x="adobe:ns:meta/"><r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
    <r:Description xmlns:hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/" hdrgm:Version="1.0"/>
    <!-- <dc:title>in a comment</dc:title> -->
    <r:Description xmlns:GCamera="http://ns.google.com/photos/1.0/camera/" GCamera:MotionPhoto='1' xmlns:a="http://ns.adobe.com/xap/1.0/"
      a:Rating='4' a:Label="a > b" xmlns:xmpNote="http://ns.adobe.com/xmp/note/" xmpNote:HasExtendedXMP="AB"
      xmlns:dc="http://example.com/not-dublin-core/" xmlns:exif="http://ns.adobe.com/exif/1.0/" exif:PixelXDimension="30">
      <mwg-rs:Regions xmlns:mwg-rs="http://www.metadataworkinggroup.com/schemas/regions/"><a:Label>a face</a:Label></mwg-rs:Regions>
      <d:title xmlns:d="http://purl.org/dc/elements/1.1/"><r:Alt><r:li xml:lang="fr">Café</r:li></r:Alt></d:title>
      <exif:PixelYDimension> <r:value>20</r:value></exif:PixelYDimension><dc:title>an impostor</dc:title><exif:SubjectArea>3</exif:SubjectArea><exif:UserComment>/9j/4AAQ</exif:UserComment>
    </r:Description></r:RDF></x:xmpmeta>`;
  const xmp = String((await factsOf(await rotateToBlob(rgbaPng(picture, xmpChunk(packet)), 0, CROP))).xmp);
  expect(/<rdf:Description.*Description>/s.exec(xmp)[0].replace(/\s+/g, ' ')).toBe(
    '<rdf:Description rdf:about="" xmlns:exif="http://ns.adobe.com/exif/1.0/" xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#"' +
      ` xmlns:a="http://ns.adobe.com/xap/1.0/" a:Rating='4' a:Label="a > b" exif:PixelXDimension="8">` +
      '<d:title xmlns:d="http://purl.org/dc/elements/1.1/"><r:Alt><r:li xml:lang="fr">Café</r:li></r:Alt></d:title></rdf:Description>',
  );
});

test('IPTC that is too long for one segment keeps what fits', () => {
  const dataset = (number, text) => [0x1c, 2, number, 0, text.length, ...ascii(text)];
  const iptc = [dataset(120, 'A caption'), ...Array(3000).fill(dataset(25, 'one of many keywords'))].flat();
  const kept = keptIptc(Uint8Array.from([...ascii('8BIM'), 4, 4, 0, 0, ...words(iptc.length), ...iptc]));
  expect(String(Buffer.from(appSegment('photoshop', kept)))).toContain('A caption');
});

test("a PNG's text is kept unless it holds a picture or describes the old one", async () => {
  const packed = (keyword, text) => ['zTXt', [...ascii(`${keyword}\0\0`), ...zlibSync(Uint8Array.from(ascii(text)))]];
  const kept = [['tEXt', ascii('Title\0a title')], packed('Comment', 'a note')];
  const lost = [
    packed('Hex', `${'52494646'.repeat(9)}\n`.repeat(5)),
    ['tEXt', ascii('Thumb::Image::Width\x0030')],
    packed('Preview', 'data:image/png;base64,iVBORw0KGgoAAAA'),
  ];
  const saved = await rotateToBlob(rgbaPng(picture, ...lost, ...kept), 0, CROP);
  expect((await chunksOf(saved)).filter(([name]) => name.endsWith('Xt'))).toEqual(kept);
});

test('EXIF that follows the pixels is kept, but its orientation is not applied and not passed on', async () => {
  const file = pngOf((await chunksOf(rgbaPng(picture))).toSpliced(-1, 0, ['eXIf', cameraExif(6)]));
  expect(difference(await rotate(file, 0), picture)).toBe(0);
  const { width, orientation, exif } = await factsOf(await rotateToBlob(file, 0, { metadata: 'keep' }));
  expect([width, orientation, exifReader(exif).Image.Make]).toEqual([30, 1, 'Example']);
});

const keptExifOf = async (block, degrees = 0, options = {}) =>
  exifReader(
    (await factsOf(await rotateToBlob(rgbaPng(picture, ['eXIf', block]), degrees, { metadata: 'keep', ...options })))
      .exif,
  );

test.each([
  ['exif', 'xmp', 'iptc'],
  ['APP1', 'APP1', '8bim'],
])('raw profiles named %s, %s and %s go through the same lists', async (...names) => {
  const signatures = ['Exif\0\0', names[1] === 'APP1' ? 'http://ns.adobe.com/xap/1.0/\0' : '', ''];
  const chunks = [cameraExif(6), Buffer.from(cameraXmp(6)), photoshopSegment().slice(18)].map((body, n) => {
    const bytes = Buffer.from([...ascii(signatures[n]), ...body]);
    const text = `\n${names[n]}\n${String(bytes.length).padStart(8)}\n${bytes.toString('hex').replace(/.{72}/g, '$&\n')}\n`;
    return ['zTXt', [...ascii(`Raw profile type ${names[n]}\0\0`), ...zlibSync(Buffer.from(text))]];
  });
  const saved = await rotateToBlob(rgbaPng(picture, ...chunks), 0, { metadata: 'keep' });
  const { width, exif, xmp } = await factsOf(saved);
  const [, hex] = /Raw profile type iptc\0\niptc\n *\d+\n([\da-f\n]+)/.exec(await textOf(saved));
  const all = (await textOf(saved)) + Buffer.from(hex.replaceAll('\n', ''), 'hex').toString('latin1');
  expect([width, exifReader(exif).Image]).toEqual([30, expect.objectContaining({ Make: 'Example', Orientation: 1 })]);
  expect([
    String(xmp).includes('Café'),
    all.includes('A caption'),
    all.includes(THUMBNAIL),
    all.includes('old picture'),
  ]).toEqual([true, true, false, false]);
  expect(await textOf(await rotateToBlob(rgbaPng(picture, ...chunks), 0))).not.toMatch(/Example|Raw profile/);
});

test("the tags that EXIF requires stay, and the focal plane's resolution follows the scale and the axes", async () => {
  const block = tiffOf({ 531: 2, 34_665: { 37_121: [4, 5, 6, 0], 41_486: 73, 41_487: 82, 41_488: 3 } });
  const { Image, Photo } = await keptExifOf(block, 90, { scale: 0.25 });
  expect([Image.YCbCrPositioning, Photo]).toEqual([
    1,
    {
      ComponentsConfiguration: Buffer.of(1, 2, 3, 0),
      FocalPlaneXResolution: 20.5,
      FocalPlaneYResolution: 18.25,
      FocalPlaneResolutionUnit: 3,
    },
  ]);
});

test('a standard tag in the other directory moves to its own', async () => {
  const { Image, Photo } = await keptExifOf(tiffOf({ 34_855: 200, 34_665: { 315: 'An artist' } }));
  expect([Image.Artist, Photo]).toEqual(['An artist', { ISOSpeedRatings: 200 }]);
});

test('words with a character set are whole even when they are typed as text', async () => {
  const block = tiffOf({
    40_091: 'A\0t\0i\0t\0l\0e\0',
    34_665: { 37_510: 'ASCII\0\0\0A red square\0stale memory' },
    34_853: { 27: 'ASCII\0\0\0NETWORK', 28: 'UNICODE\0\0T\0o\0w\0n' },
  });
  const text = await textOf(await rotateToBlob(rgbaPng(picture, ['eXIf', block]), 0, CROP));
  expect(
    ['t\0i\0t\0l\0e', 'ASCII\0\0\0A red square', 'NETWORK', 'T\0o\0w\0n', 'stale'].map((words) => text.includes(words)),
  ).toEqual([true, true, true, true, false]);
});

test.each([
  [9, 16],
  [12, 13],
])('the light levels go with a cICP of %d and %d, and not past a conversion', async (primaries, curve) => {
  const tags = [
    ['cICP', [primaries, curve, 0, 1]],
    ['mDCV', Array(24).fill(7)],
    ['cLLI', words(1000, 400)],
  ];
  const file = rgbaPng(picture, ...tags);
  expect(await chunksOf(await rotateToBlob(file, 5))).toEqual(expect.arrayContaining(tags));
  if (curve === 13) expect(await textOf(await rotateToBlob(file, 5, { colorSpace: 'srgb' }))).not.toMatch(/mDCV|cLLI/);
});

test.each([0, 3, 2 ** 31])("a HEIF's EXIF is found where its offset says %d", async (offset) => {
  const file = await sharp(picture.data, { raw: { width: 30, height: 20, channels: 4 } })
    .withExif({ IFD0: { Make: 'Example' } })
    .avif({ effort: 0 })
    .toBuffer();
  const at = file.indexOf('\0\0\0\x06Exif\0\0', 0, 'latin1');
  file.writeUInt32BE(offset, at);
  expect(exifReader(Buffer.from(readHeifTags(new Uint8Array(file)).exif)).Image.Make).toBe('Example');
});
