import exifReader from 'exif-reader';
import { decode, encode } from 'fast-png';
import { zlibSync } from 'fflate';
import sharp from 'sharp';
import { rotate, rotatePixels, rotateToBlob } from 'shear-rotate';
import { describe, expect, test } from 'vitest';
import { cameraExif, cameraXmp, THUMBNAIL } from '../support/camera-tags.js';
import { refusal } from '../support/cases.js';
import { difference, noise, paint, pixelAt, raster } from '../support/pictures.js';
import { animatedPng, ascii, chunksOf, framesOf, header, pngOf, rgbaPng, words } from '../support/png-files.js';
import { RELEASED_PNG } from '../support/released-png.js';

const open = async (file, options) => sharp(await file.arrayBuffer(), options);
async function readBySharp(file, options) {
  const { data, info } = await (
    await open(file, options)
  )
    .toColourspace('srgb')
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { ...info, data };
}
const bySharp = ({ data, ...raw }) => sharp(data, { raw: { channels: 4, ...raw } });
const layoutOf = async (file) => (await chunksOf(file))[0][1].slice(8, 10);
const formOf = async (file) => [
  await layoutOf(file),
  (await chunksOf(file)).filter(([name]) => /PLTE|tRNS/.test(name)),
];

test("another decoder reads the exact pixels from rotateToBlob's PNG", async () => {
  const blob = await rotateToBlob(noise(500, 400), 17);
  const png = decode(await blob.arrayBuffer(), { checkCrc: true });
  expect(difference(png, rotatePixels(noise(500, 400), 17))).toBe(0);
});

test('a PNG that the first release saved from nearest turns back exactly', async () => {
  const back = await rotate(RELEASED_PNG, -71, { filter: 'nearest', size: { width: 13, height: 9 } });
  expect(difference(back, noise(13, 9))).toBe(0);
});

describe('the decoder agrees with libpng, and a saved copy has the same form', () => {
  const LAYOUTS = { 0: [1, 2, 4, 8, 16], 2: [8, 16], 3: [1, 2, 4, 8], 4: [8, 16], 6: [8, 16] };
  const PASSES = [
    [0, 0, 8, 8],
    [4, 0, 8, 8],
    [0, 4, 4, 8],
    [2, 0, 4, 4],
    [0, 2, 2, 4],
    [1, 0, 2, 2],
    [0, 1, 1, 2],
  ];

  /** Any bytes are a valid stream, so long as each row names a filter. */
  function randomPng(width, height, colorType, depth, interlace, hasTransparency) {
    const bits = depth * { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 }[colorType];
    const bytes = noise(90, 90).data.values();
    const take = (length) => Array.from({ length }, () => bytes.next().value);
    const rows = (interlace ? PASSES : [[0, 0, 1, 1]]).flatMap(([x, y, stepX, stepY]) =>
      Array.from({ length: x < width ? Math.ceil((height - y) / stepY) : 0 }, (_, row) => [
        row % 5,
        ...take(Math.ceil((Math.ceil((width - x) / stepX) * bits) / 8)),
      ]),
    );
    const key = {
      0: depth < 8 ? [0, 1] : depth === 8 ? [0, rows[0][1]] : rows[0].slice(1, 3),
      2: depth === 8 ? rows[0].slice(1, 4).flatMap((byte) => [0, byte]) : rows[0].slice(1, 7),
      3: take(2),
    }[colorType];
    const stream = [...zlibSync(Uint8Array.from(rows.flat()))];
    return pngOf([
      header(width, height, depth, colorType, interlace),
      ...(colorType === 3 ? [['PLTE', take(3 * 2 ** depth)]] : []),
      ...(hasTransparency && key ? [['tRNS', key]] : []),
      ['IDAT', stream.slice(0, 1)],
      ['IDAT', []],
      ['IDAT', stream.slice(1)],
      ['IEND'],
    ]);
  }

  test.each(Object.entries(LAYOUTS).flatMap(([type, depths]) => depths.map((depth) => [Number(type), depth])))(
    'on colour type %d at %d bits',
    async (colorType, depth) => {
      for (const [width, height, interlace, hasTransparency] of [
        [19, 13, 0, false],
        [19, 13, 1, true],
        [1, 1, 1, false],
        [3, 2, 1, true],
      ]) {
        const file = randomPng(width, height, colorType, depth, interlace, hasTransparency);
        expect(difference(await rotate(file, 0), await readBySharp(file))).toBe(0);
        const saved = await rotateToBlob(file, 0);
        expect([await formOf(saved), difference(await readBySharp(saved), await readBySharp(file))]).toEqual([
          await formOf(file),
          0,
        ]);
      }
    },
  );
});

describe('pixels that have no form of their own take the smallest colour type and depth', () => {
  const shades = (count, colorOf) => paint(37, 29, (x, y) => colorOf((Math.floor(x) + 37 * Math.floor(y)) % count));
  test.each([
    ['black and white', 1, 0, shades(2, (n) => [255 * n, 255 * n, 255 * n, 255])],
    ['four even greys', 2, 0, shades(4, (n) => [85 * n, 85 * n, 85 * n, 255])],
    ['two odd greys', 1, 3, shades(2, (n) => [7 + n, 7 + n, 7 + n, 255])],
    ['many greys', 8, 0, shades(200, (n) => [n, n, n, 255])],
    ['sixteen translucent colours', 4, 3, shades(16, (n) => [n, 0, 9, 17 * n])],
    ['256 colours', 8, 3, shades(256, (n) => [n, 0, 9, 255])],
    ['257 colours', 8, 2, shades(257, (n) => [n % 256, n >> 8, 9, 255])],
    ['grey with alpha', 8, 4, shades(999, (n) => [n % 251, n % 251, n % 251, n % 13])],
    ['colour under zero alpha', 8, 6, noise(37, 29, 0)],
  ])('%s: %d bits of type %d', async (_, depth, colorType, picture) => {
    const file = await rotateToBlob(picture, 0);
    expect([await layoutOf(file), difference(await readBySharp(file), picture)]).toEqual([[depth, colorType], 0]);
  });

  test("and its rows' filters do as well as libpng's on a smooth picture", async () => {
    const picture = paint(400, 300, (x, y) => [
      x / 2 + 30 * Math.sin(y / 9),
      y * 0.8,
      128 + 90 * Math.sin((x + y) / 30),
      255,
    ]);
    const theirs = await bySharp(picture).removeAlpha().png({ adaptiveFiltering: true }).toBuffer();
    expect((await rotateToBlob(picture, 0)).size).toBeLessThan(1.1 * theirs.length);
  });
});

test.each([1, 2, 3, 4])(
  '16 bits in %d channels go in and out, exactly by nearest and at a quarter turn',
  async (channels) => {
    const source = raster(31, 22, channels, Uint16Array);
    const file = new Blob([encode({ ...source, depth: 16 })]);
    const read = async (blob) => decode(await (await blob).arrayBuffer());
    expect(await read(rotateToBlob(file, 90))).toMatchObject({
      depth: 16,
      channels,
      data: rotatePixels(source, 90).data,
    });
    const turned = await rotateToBlob(file, 33, { filter: 'nearest', background: 'black' });
    expect(await read(rotateToBlob(turned, -33, { filter: 'nearest', size: { width: 31, height: 22 } }))).toMatchObject(
      { channels, data: source.data },
    );
    expect((await read(rotateToBlob(source, 20, { size: 'crop' }))).data).toEqual(
      rotatePixels(source, 20, { size: 'crop' }).data,
    );
  },
);

describe('colour', () => {
  const picture = noise(30, 20, 255);
  const wide = async () => new Blob([await bySharp(picture).withIccProfile('p3').png().toBuffer()]);

  test('a profile goes from file to file with its values, and the background still looks as asked', async () => {
    const file = await wide();
    const turned = await rotateToBlob(file, 30, { filter: 'nearest', background: 'rgb(200 100 50)' });
    expect((await (await open(turned)).metadata()).icc).toEqual((await (await open(file)).metadata()).icc);
    expect(pixelAt(await readBySharp(turned), 0, 0)).toEqual(
      [200, 100, 50, 255].map((level) => expect.closeTo(level, -0.5)),
    );
    const back = await rotateToBlob(turned, -30, { filter: 'nearest', size: { width: 30, height: 20 } });
    expect(difference(await readBySharp(back, { ignoreIcc: true }), await readBySharp(file, { ignoreIcc: true }))).toBe(
      0,
    );
  });

  test('rotate converts it as Little CMS does, or keeps its gamut', async () => {
    const file = await wide();
    expect(difference(await rotate(file, 0), await readBySharp(file))).toBeLessThanOrEqual(1);
    expect(
      difference(await rotate(file, 0, { colorSpace: 'display-p3' }), await readBySharp(file, { ignoreIcc: true })),
    ).toBeLessThanOrEqual(1);
  });

  test('our own Display P3 profile means to Little CMS what it does to us', async () => {
    const file = await rotateToBlob({ ...picture, colorSpace: 'display-p3' }, 0);
    expect(difference(await rotate(file, 0), await readBySharp(file))).toBeLessThanOrEqual(1);
  });

  test('grey with an RGB profile is not saved as a grey type, which cannot have one', async () => {
    const grey = { ...paint(4, 4, () => [255, 255, 255, 255]), colorSpace: 'display-p3' };
    expect(await layoutOf(await rotateToBlob(grey, 90))).toEqual([1, 3]);
  });

  test('a cICP that is not understood gives way to the next colour chunk', async () => {
    const video = ['cICP', [1, 1, 0, 1]];
    expect(difference(await rotate(rgbaPng(picture, video, ['gAMA', words(51_000)]), 0), picture)).toBe(0);
    const file = await wide();
    const expected = await rotate(file, 0);
    expect(difference(await rotate(pngOf((await chunksOf(file)).toSpliced(1, 0, video)), 0), expected)).toBe(0);
    const [asVideo, asP3] = await Promise.all(
      [1, 13].map((curve) => rotate(rgbaPng(picture, ['cICP', [12, curve, 0, 1]]), 0)),
    );
    expect(difference(asVideo, asP3)).toBeLessThanOrEqual(1);
    const grey = paint(1, 1, () => [55, 55, 55, 255]);
    const levels = await Promise.all(
      [
        [1, 8, 0, 1],
        [1, 13, 0, 0],
      ].map(async (points) => (await rotate(rgbaPng(grey, ['cICP', points]), 0)).data[0]),
    );
    expect(levels).toEqual([128, 45]);
    await expect(rotate(rgbaPng(grey, ['cICP', [10, 17, 0, 1]]), 0)).rejects.toEqual(
      refusal('invalid-source', 'profile'),
    );
    await expect(rotate(rgbaPng(picture, ['cICP', [9, 18, 0, 1]], ['sRGB', [0]]), 0)).rejects.toEqual(
      refusal('invalid-source', 'profile'),
    );
  });

  test('gamma goes from file to file, and HDR is carried but never passed off as sRGB', async () => {
    for (const chunk of [
      ['gAMA', words(100_000)],
      ['cICP', [9, 16, 0, 1]],
    ]) {
      expect(await chunksOf(await rotateToBlob(rgbaPng(picture, chunk), 90))).toContainEqual(chunk);
    }
    await expect(rotate(rgbaPng(picture, ['cICP', [9, 16, 0, 1]]), 0)).rejects.toEqual(
      refusal('invalid-source', 'profile'),
    );
  });
});

describe('tags', () => {
  const picture = noise(60, 40);
  const comment = ['tEXt', ascii('Comment\0a note')];
  const tagged = (orientation) =>
    rgbaPng(
      picture,
      ['pHYs', [...words(11_811, 5906), 1]],
      ['eXIf', cameraExif(orientation)],
      ['iTXt', [...ascii('XML:com.adobe.xmp'), 0, 0, 0, 0, 0, ...new TextEncoder().encode(cameraXmp(orientation))]],
      comment,
    );

  test.each([1, 2, 3, 4, 5, 6, 7, 8])('orientation %d is applied as sharp applies it', async (orientation) => {
    const file = tagged(orientation);
    expect(difference(await rotate(file, 0), await readBySharp(file, { autoOrient: true }))).toBe(0);
  });

  test.each([
    [1, 10, false],
    [1, 90, true],
    [1, 180, false],
    [1, -80, true],
    [6, 0, true],
    [6, 90, false],
  ])(
    'with orientation %d at %d°, only the density is kept, its axes swapped: %s',
    async (orientation, degrees, isSwapped) => {
      const chunks = await chunksOf(await rotateToBlob(tagged(orientation), degrees));
      expect(chunks.filter(([name]) => !/^I/.test(name))).toEqual([
        ['pHYs', [...(isSwapped ? words(5906, 11_811) : words(11_811, 5906)), 1]],
      ]);
    },
  );

  test("'keep' carries the rest, upright, at the new size and with no thumbnail", async () => {
    const file = await rotateToBlob(tagged(6), 0, { metadata: 'keep', scale: 0.5 });
    const { exif, xmp } = await (await open(file)).metadata();
    expect(exifReader(exif)).toEqual({
      bigEndian: false,
      Image: expect.objectContaining({ Make: 'Example', Orientation: 1, XResolution: 150, YResolution: 300 }),
      Photo: { PixelXDimension: 20, PixelYDimension: 30 },
      GPSInfo: { GPSLatitudeRef: 'N' },
    });
    expect(String(xmp)).toMatch(
      /t:Orientation="1"><exif:PixelXDimension>20<\/exif:PixelXDimension><dc:title>Café<\/dc:title><\/rdf:Desc/,
    );
    expect([await chunksOf(file), await file.text()]).toEqual([
      expect.arrayContaining([comment]),
      expect.not.stringContaining(THUMBNAIL),
    ]);
  });
});

describe('an animated PNG', () => {
  const flat = (width, height, color) => paint(width, height, () => color);
  const [RED, BLUE, CLEAR] = [
    [255, 0, 0, 255],
    [0, 0, 255, 255],
    [0, 0, 0, 0],
  ];
  const file = animatedPng(
    [
      { picture: flat(6, 4, RED), delay: 70 },
      { picture: flat(2, 2, [0, 0, 255, 51]), x: 1, y: 1, blend: 1, dispose: 2, delay: 1234 },
      { picture: flat(1, 1, BLUE), dispose: 1, delay: 5 },
      { picture: flat(1, 4, BLUE), x: 5 },
    ],
    3,
  );

  test('has every frame turned, with its delays and its loop count', async () => {
    const fractions = [];
    const { count, plays, frames } = await framesOf(
      await rotateToBlob(file, 90, { animated: true, onProgress: (fraction) => fractions.push(fraction) }),
    );
    expect([count, plays, frames.map(({ delay }) => delay)]).toEqual([4, 3, [70, 1234, 5, 100]]);
    const expected = [
      () => RED,
      (x, y) => (x > 1 && x < 3 && y > 1 && y < 3 ? [204, 0, 51, 255] : RED),
      (x, y) => (x < 1 && y < 1 ? BLUE : RED),
      (x, y) => (x < 1 && y < 1 ? CLEAR : x > 5 ? BLUE : RED),
    ];
    for (const [n, frame] of frames.entries())
      expect(difference(await readBySharp(frame.file), rotatePixels(paint(6, 4, expected[n]), 90))).toBe(0);
    expect([fractions.at(-1), fractions]).toEqual([1, fractions.toSorted((a, b) => a - b)]);
  });

  test('gives its first frame by default, and a still file stays still', async () => {
    expect(difference(await rotate(await rotateToBlob(file, 0), 0), flat(6, 4, RED))).toBe(0);
    expect(
      (await chunksOf(await rotateToBlob(rgbaPng(noise(3, 3)), 0, { animated: true }))).map(([name]) => name),
    ).not.toContain('acTL');
  });
});

test.each([
  ['a field that points outside it', 18, 'Image.Make'],
  ['a directory that lies outside it', 90, 'GPSInfo'],
  ['a thumbnail that claims the fields', 180, undefined],
])('EXIF with %s keeps the rest, and its orientation', async (_, offset, lost) => {
  const exif = cameraExif(6);
  exif.splice(offset, 2, ...(lost ? [0, 99] : [150, 0]));
  if (!lost) exif[192] = 60;
  const saved = await rotateToBlob(rgbaPng(noise(4, 2), ['eXIf', exif]), 0, { metadata: 'keep' });
  const { width, height, exif: kept } = await (await open(saved)).metadata();
  const { Image, Photo } = exifReader(kept);
  expect([width, height, Image.Orientation, Photo.PixelXDimension]).toEqual([2, 4, 1, 2]);
  if (lost !== 'Image.Make') expect(Image.Make).toBe('Example');
  expect(kept.includes(THUMBNAIL)).toBe(false);
});

test('an animation is turned upright as its first frame is', async () => {
  const chunks = await chunksOf(animatedPng([{ picture: noise(4, 2) }, { picture: noise(2, 2) }], 0));
  const file = pngOf(chunks.toSpliced(1, 0, ['eXIf', cameraExif(6)]));
  const first = await rotate(await rotateToBlob(file, 0, { animated: true }), 0);
  expect(first.width).toBe(2);
  expect(difference(first, await rotate(file, 0))).toBe(0);
});

test.each([8, 16])('a grey profile goes with %d-bit greys, which stay as they are', async (depth) => {
  const gamma = [...ascii('curv'), ...words(0, 1), 2, 51, 0, 0];
  const icc = [...words(160, 0, 0x02000000), ...ascii('mntrGRAYXYZ '), ...words(0, 0, 0), ...ascii('acsp')];
  icc.push(...Array(88).fill(0), ...words(1), ...ascii('kTRC'), ...words(144, 14), ...gamma);
  const data = (depth === 8 ? Uint8Array : Uint16Array).from([3, 7, 9, 200]);
  const chunks = await chunksOf(new Blob([encode({ width: 4, height: 1, channels: 1, depth, data })]));
  const file = pngOf(chunks.toSpliced(1, 0, ['iCCP', [...ascii('p\0\0'), ...zlibSync(Uint8Array.from(icc))]]));
  const saved = decode(await (await rotateToBlob(file, 180)).arrayBuffer());
  expect([...saved.data]).toEqual([200, 9, 7, 3]);
  expect([...saved.iccEmbeddedProfile.profile]).toEqual(icc);
});

test('an animation of one frame gives that frame, and not the default image that it hides', async () => {
  const [hidden, frame] = [noise(4, 2), paint(4, 2, () => [1, 2, 3, 255])];
  const chunks = await chunksOf(animatedPng([{ picture: hidden }, { picture: frame }], 0));
  const file = pngOf(chunks.toSpliced(2, 1));
  const saved = await rotateToBlob(file, 0, { animated: true });
  for (const result of [saved, file, await rotateToBlob(file, 0)])
    expect(difference(await rotate(result, 0), frame)).toBe(0);
});

test("only the bits of a PNG's depth count in its transparent colour", async () => {
  const rows = [...zlibSync(Uint8Array.of(0, 0x5a))];
  const file = pngOf([header(2, 1, 4, 0), ['tRNS', [0xff, 0xf5]], ['IDAT', rows], ['IEND']]);
  const { data } = await rotate(file, 0);
  expect([data[3], data[7]]).toEqual([0, 255]);
});
