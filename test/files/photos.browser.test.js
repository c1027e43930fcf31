import { rotate, rotatePixels, rotateToBlob } from 'shear-rotate';
import { describe, expect, test } from 'vitest';
import { cameraExif, cameraXmp, THUMBNAIL, withCameraTags } from '../support/camera-tags.js';
import { refusal } from '../support/cases.js';
import { encodes, make, near, read, shownFile } from '../support/files.js';
import { remove, tamper } from '../support/gl.js';
import {
  ADOBE_RGB_MARK,
  exifSegment,
  jfifSegment,
  photoshopSegment,
  textOf,
  tiffOf,
  withSegments,
} from '../support/jpeg-files.js';
import { difference, noise, paint, pixelAt } from '../support/pictures.js';
import { animatedPng, chunksOf, framesOf, pngOf, rgbaPng, words } from '../support/png-files.js';
import { RELEASED_PNG } from '../support/released-png.js';

// sharp makes the files, and is the reader that judges ours.

const photo = paint(60, 40, (x, y) => [230 - x, 40 + 2 * y, 60 + x, 255]);
const BEST = { quality: 100, chromaSubsampling: '4:4:4' };
const TYPES = ['image/png', 'image/jpeg', ...((await encodes('image/webp')) ? ['image/webp'] : [])];

test.each(['webgl', 'cpu'])(
  "on %s, a stored PNG turns back exactly with no help from the browser's decoder",
  async (backend) => {
    const decodes = tamper('createImageBitmap', (real, ...args) => real(...args), window);
    const options = { filter: 'nearest', backend };
    const turned = await rotateToBlob(noise(57, 40), 71, options);
    expect(difference(await rotate(turned, -71, { ...options, size: { width: 57, height: 40 } }), noise(57, 40))).toBe(
      0,
    );
    expect(
      difference(await rotate(RELEASED_PNG, -71, { ...options, size: { width: 13, height: 9 } }), noise(13, 9)),
    ).toBe(0);
    expect(decodes).not.toHaveBeenCalled();
  },
);

test.each(TYPES.slice(1))('%s has a stated quality by default', async (type) => {
  const sizeAt = async (quality) => (await rotateToBlob(noise(80, 80, 255), 5, { type, quality })).size;
  expect(await sizeAt(undefined)).toBe(await sizeAt(type === 'image/jpeg' ? 0.92 : 0.85));
  expect(await sizeAt(undefined)).toBeLessThan(await sizeAt(1));
});

describe.each([
  ['jpeg', BEST],
  ['png', {}],
  ['webp', { lossless: true }],
])('a Display P3 %s', (format, settings) => {
  const makeWide = () => make(photo, ['withIccProfile', 'p3'], [format, settings]);

  test.each(TYPES)('keeps its stored values and its very profile in %s, with the background as asked', async (type) => {
    const file = await makeWide();
    const source = await read(file, { ignoreIcc: true });
    const turned = await rotateToBlob(file, 30, { type, quality: 0.98, background: '#c86432' });
    const result = await read(turned, { ignoreIcc: true });
    expect([turned.type, result.icc.length > 0, result.icc]).toEqual([type, true, source.icc]);
    expect(pixelAt(result.pixels, 36, 32)).toEqual(near(pixelAt(rotatePixels(source.pixels, 30), 36, 32)));
    expect(pixelAt((await read(turned)).pixels, 2, 2)).toEqual(near([200, 100, 50, 255]));
  });

  test("keeps its gamut through rotate with colorSpace: 'display-p3'", async () => {
    const file = await makeWide();
    const result = await rotate(file, 0, { colorSpace: 'display-p3' });
    expect(result.colorSpace).toBe('display-p3');
    expect(difference(result, (await read(file, { ignoreIcc: true })).pixels)).toBeLessThanOrEqual(2);
  });
});

test.each(TYPES)('Display P3 pixels are tagged in %s', async (type) => {
  const pixels = { ...paint(16, 16, () => [200, 100, 50, 255]), colorSpace: 'display-p3' };
  expect(pixelAt((await read(await rotateToBlob(pixels, 0, { type }))).pixels, 8, 8)).toEqual(near([215, 93, 31, 255]));
});

test('a CMYK profile cannot be carried, so the picture is converted', async () => {
  const file = await make(photo, ['removeAlpha'], ['withIccProfile', 'cmyk'], ['jpeg', BEST]);
  const result = await read(await rotateToBlob(file, 0));
  expect([result.icc, difference(result.pixels, await rotate(file, 0))]).toEqual([undefined, 0]);
});

test('a PNG with a gamma gives what <img> shows', async () => {
  const file = rgbaPng(photo, ['gAMA', words(100_000)]);
  expect(difference(await rotate(file, 0), await shownFile(file))).toBeLessThanOrEqual(2);
});

describe.each(TYPES)("a camera's JPEG, saved as %s,", (type) => {
  const makeTagged = async () => withCameraTags(await make(photo, ['jpeg', BEST]), 6);

  test('keeps its density, with the axes as they now lie, and loses the rest', async () => {
    for (const [degrees, density] of [
      [0, 150],
      [90, 300],
    ]) {
      const file = await rotateToBlob(await makeTagged(), degrees, { type });
      // sharp reads a WebP's density only by way of another format.
      expect((await read(type === 'image/webp' ? await rotateToBlob(file, 0) : file)).density).toBe(density);
      expect(await file.text()).not.toMatch(/Example|Caf/);
    }
  });

  test("keeps its tags with 'keep': upright, at the new size and with no thumbnail", async () => {
    const file = await rotateToBlob(await makeTagged(), 0, { type, metadata: 'keep' });
    expect(await read(file)).toMatchObject({
      width: 40,
      orientation: 1,
      exif: expect.stringContaining('Example'),
      xmp: expect.stringMatching(/t:Orientation="1".*Dimension>40<.*Café/s),
    });
    expect(await file.text()).not.toContain(THUMBNAIL);
    // And on from that format.
    expect(await read(await rotateToBlob(file, 90, { metadata: 'keep' }))).toMatchObject({
      width: 60,
      exif: expect.stringContaining('Example'),
      xmp: expect.stringContaining('Café'),
    });
  });
});

describe("with 'keep'", () => {
  const KEEP = { type: 'image/jpeg', metadata: 'keep' };
  const makeJpeg = async (...segments) => withSegments(await make(photo, ['jpeg', BEST]), ...segments);

  test('IPTC goes from JPEG to JPEG, without its preview or the thumbnail beside it', async () => {
    const file = await makeJpeg(photoshopSegment());
    const saved = await rotateToBlob(file, 5, KEEP);
    expect((await read(saved)).iptc).toMatch(/A caption.*keyword.*A copyright/s);
    expect(await textOf(saved)).not.toContain('old picture');
    expect(await textOf(await rotateToBlob(file, 5, { type: 'image/jpeg' }))).not.toContain('caption');
  });

  test.each(TYPES)('a mark of Adobe RGB has no other profile beside it in %s', async (type) => {
    const { icc, exif } = await read(
      await rotateToBlob(await makeJpeg(exifSegment(tiffOf(ADOBE_RGB_MARK))), 5, { ...KEEP, type }),
    );
    expect([icc, exif]).toEqual([undefined, expect.stringContaining('R03')]);
  });

  test.each(TYPES)('a density that only JFIF held is kept in %s', async (type) => {
    const file = await makeJpeg(jfifSegment(300, 150), exifSegment(tiffOf({ 271: 'Example' })));
    const saved = await rotateToBlob(file, 90, { ...KEEP, type });
    expect((await read(await rotateToBlob(saved, 0))).density).toBe(150);
  });

  test("an AVIF's EXIF and XMP are kept, or the browser says that it cannot open one", async () => {
    const file = await make(photo, ['withExif', { IFD0: { Make: 'Example' } }], ['withXmp', cameraXmp(1)], ['avif']);
    const saving = rotateToBlob(file, 90, KEEP);
    if (!(await createImageBitmap(file).catch(() => false)))
      return expect(saving).rejects.toEqual(refusal('invalid-source', 'AVIF'));
    expect(await read(await saving)).toMatchObject({
      width: 40,
      exif: expect.stringContaining('Example'),
      xmp: expect.stringContaining('Café'),
    });
  });

  test.each([
    [6, 90],
    [6, 0, 'horizontal'],
    [2, -90],
    [7, 180],
  ])(
    "a WebP's orientation of %d is not applied, and after %d° is still right for a reader that honours it",
    async (orientation, degrees, flip) => {
      const file = await make(photo, ['withMetadata', { orientation }], ['webp', { lossless: true }]);
      expect(difference(await rotate(file, 0), photo)).toBeLessThanOrEqual(1);
      const [before, after] = await Promise.all(
        [file, await rotateToBlob(file, degrees, { metadata: 'keep', flip })].map((each) =>
          read(each, { autoOrient: true }),
        ),
      );
      expect(difference(after.pixels, rotatePixels(before.pixels, degrees, { flip }))).toBeLessThanOrEqual(1);
    },
  );
});

describe.each([
  ['no colour chunk', []],
  ['a gamma', [['gAMA', words(45_455)]]],
])('a PNG with %s', (_, colors) => {
  const sizesOf = async (file) => {
    const saved = await Promise.all(TYPES.map((type) => rotateToBlob(file, 0, { type, metadata: 'keep' })));
    const results = [await rotate(file, 0), await rotate(file, 0, { colorSpace: 'display-p3' })];
    for (const each of saved) results.push((await read(each, { autoOrient: true })).pixels);
    return [
      ...new Set(results.map((result) => `${result.width} wide, ${pixelAt(result, 1, 1)[1] < 100 ? 'dark' : 'light'}`)),
    ];
  };

  test('has one orientation, whatever it is turned into', async () => {
    const chunks = await chunksOf(rgbaPng(photo, ...colors));
    expect(await sizesOf(pngOf(chunks.toSpliced(1, 0, ['eXIf', cameraExif(6)])))).toEqual(['40 wide, light']);
    expect(await sizesOf(pngOf(chunks.toSpliced(-1, 0, ['eXIf', cameraExif(6)])))).toEqual(['60 wide, dark']);
  });

  test('that hides its still picture gives its first frame, whatever it is turned into', async () => {
    const chunks = await chunksOf(
      animatedPng([{ picture: photo }, { picture: paint(60, 40, () => [200, 200, 200, 255]) }], 0),
    );
    expect(await sizesOf(pngOf(chunks.toSpliced(2, 1).toSpliced(1, 0, ...colors)))).toEqual(['60 wide, light']);
  });
});

test('an oriented PNG with a damaged tRNS opens as the browser opens it', async () => {
  const chunks = await chunksOf(await make(photo, ['removeAlpha'], ['png']));
  const whole = pngOf(chunks.toSpliced(1, 0, ['tRNS', [0, 1, 0, 1, 0, 1]], ['eXIf', cameraExif(6)]));
  // The last byte of the checksum of the chunk that follows the header.
  const bytes = new Uint8Array(await whole.arrayBuffer());
  bytes[33 + 17] ^= 1;
  const file = new Blob([bytes]);
  const opens = await createImageBitmap(file).then(
    () => true,
    () => false,
  );
  for (const job of [() => rotate(file, 0), async () => rotate(await rotateToBlob(file, 0), 0)]) {
    const outcome = await job().then(
      (result) => difference(result, rotatePixels(photo, 90)),
      (error) => error,
    );
    expect(outcome).toEqual(opens ? 0 : refusal('invalid-source', 'damaged'));
  }
});

test('the frames of an animated WebP are as exact as a still', async () => {
  const faint = (shade) => paint(12, 8, (x, y) => [x < 6 ? 201 : shade, 102, 53, Math.ceil(y)]);
  const strip = { ...paint(12, 16, (x, y) => pixelAt(faint(y < 8 ? 201 : 9), x, y % 8)), pageHeight: 8 };
  const file = await make(strip, ['webp', { lossless: true, delay: [50, 50] }]);
  const stills = await Promise.all(
    [201, 9].map(async (shade) => rotate(await make(faint(shade), ['webp', { lossless: true }]), 0)),
  );
  const { frames } = await framesOf(await rotateToBlob(file, 0, { animated: true }));
  for (const [n, frame] of frames.entries()) expect(difference((await read(frame.file)).pixels, stills[n])).toBe(0);
  expect([frames.length, difference(await rotate(file, 0), stills[0])]).toEqual([2, 0]);
});

describe.each([
  ['gif', {}],
  ['webp', { lossless: true }],
])('an animated %s', (format, settings) => {
  const COLORS = [
    [255, 0, 0, 255],
    [0, 255, 0, 255],
    [0, 0, 255, 255],
  ];
  const strip = {
    ...paint(12, 24, (x, y) => (x < 4 ? [255, 255, 255, 255] : COLORS[Math.floor(y / 8)])),
    pageHeight: 8,
  };
  const makeAnimated = (loop) => make(strip, [format, { ...settings, loop, delay: [50, 200, 1230] }]);
  const unable = refusal('invalid-source', 'ImageDecoder');

  test.each([0, 1, 4])(
    'that plays %d times has every frame turned, or the browser says that it cannot',
    async (loop) => {
      const turned = rotateToBlob(await makeAnimated(loop), 90, { animated: true });
      if (format === 'gif' && typeof ImageDecoder === 'undefined') return expect(turned).rejects.toEqual(unable);
      const { plays, frames } = await framesOf(await turned);
      expect([plays, frames.map(({ delay }) => delay)]).toEqual([loop, [50, 200, 1230]]);
      for (const [n, { file }] of frames.entries()) {
        expect(
          difference(
            (await read(file)).pixels,
            paint(8, 12, (_, y) => (y < 4 ? [255, 255, 255, 255] : COLORS[n])),
          ),
        ).toBe(0);
      }
    },
  );

  test('gives its first frame by default, and is refused if it is cut short or cannot be decoded', async () => {
    const file = await makeAnimated(0);
    expect(pixelAt(await rotate(file, 0), 9, 4)).toEqual(COLORS[0]);
    await expect(rotateToBlob(file.slice(0, -9), 0, { animated: true })).rejects.toEqual(
      refusal('invalid-source', 'cut short'),
    );
    remove(globalThis, 'ImageDecoder');
    const outcome = await rotateToBlob(file, 0, { animated: true }).catch((error) => error);
    expect(outcome).toEqual(format === 'gif' ? unable : expect.any(Blob));
  });
});

test.each(['jpeg', 'png', 'webp', 'gif'])('a %s that is cut short says so', async (format) => {
  const file = await make(noise(60, 40, 255), [format]);
  await expect(rotate(file.slice(0, file.size / 2), 0)).rejects.toEqual(refusal('invalid-source', 'cut short'));
});

test('a format that the browser cannot decode is named', async () => {
  await expect(rotate(new Blob(['II*\0\x08\0\0\0']), 0)).rejects.toEqual(refusal('invalid-source', 'a TIFF file'));
});

describe.each([false, true])('a JPEG with no end marker (progressive: %s)', (progressive) => {
  test.each([
    ['nothing', []],
    ['zeros', new Uint8Array(300)],
    ['other bytes', noise(20, 20).data],
  ])('opens as the whole file does, with %s after it', async (_, trailing) => {
    const whole = await make(noise(60, 40, 255), ['jpeg', { progressive }]);
    const file = new Blob([whole.slice(0, -2), Uint8Array.from(trailing)]);
    expect(difference(await rotate(file, 90), await rotate(whole, 90))).toBe(0);
    const saved = await rotateToBlob(file, 90, { animated: true });
    expect(difference(await rotate(saved, 0), await rotate(whole, 90))).toBe(0);
    await expect(rotate(whole.slice(0, -4), 0)).rejects.toEqual(refusal('invalid-source', 'cut short'));
  });
});
