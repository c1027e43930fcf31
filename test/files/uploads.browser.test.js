import { rotate, rotateToBlob } from 'shear-rotate';
import { forUpload } from 'virtual:recipes/3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { refusal } from '../support/cases.js';
import { encodes, make, near, read, shownFile } from '../support/files.js';
import { exifSegment, jfifSegment, segment, textOf, tiffOf, withSegments } from '../support/jpeg-files.js';
import { noise, paint, pixelAt } from '../support/pictures.js';
import { animatedPng } from '../support/png-files.js';

const photo = paint(60, 40, (x, y) => [230 - x, 40 + 2 * y, 60 + x, 255]);
const logo = paint(60, 40, (x, y) => (Math.hypot(x - 30, y - 20) < 8 ? [255, 255, 255, 255] : [0, 0, 0, 0]));
const jpeg = await make(photo, ['jpeg']);
const scanOf = async (file) => /\xff\xda.*/s.exec(await textOf(file))[0];

test("'source' keeps a JPEG, a PNG and a WebP what they are, and makes a PNG of the rest", async () => {
  const typeOf = async (source, options) => (await rotateToBlob(source, 3, { type: 'source', ...options })).type;
  const files = await Promise.all(['png', 'webp', 'gif'].map((format) => make(photo, [format])));
  const webp = (await encodes('image/webp')) ? 'image/webp' : 'image/png';
  expect(await Promise.all([jpeg, ...files, photo].map((source) => typeOf(source)))).toEqual([
    'image/jpeg',
    'image/png',
    webp,
    'image/png',
    'image/png',
  ]);
  const animation = animatedPng([{ picture: photo }, { picture: logo }], 0);
  expect([await typeOf(jpeg, { animated: true }), await typeOf(animation, { animated: true })]).toEqual([
    'image/jpeg',
    'image/png',
  ]);
});

test.each([
  [photo, 'image/jpeg'],
  [logo, 'image/png'],
])(
  'an AVIF becomes a JPEG only if it is opaque, or the browser says that it cannot open one',
  async (picture, type) => {
    const avif = await make(picture, ['avif', { effort: 0 }]);
    const saving = rotateToBlob(avif, 0, { type: 'source' });
    if (await createImageBitmap(avif).catch(() => false)) expect((await saving).type).toBe(type);
    else await expect(saving).rejects.toEqual(refusal('invalid-source', 'AVIF'));
  },
);

test("'auto' copies what it can, and encodes the rest as it would without it", async () => {
  const options = { lossless: 'auto', quality: 0.3, within: { width: 60 } };
  for (const degrees of [0, 90])
    expect(await scanOf(await rotateToBlob(jpeg, degrees, options))).toBe(await scanOf(jpeg));
  for (const [source, degrees, more] of [
    [jpeg, 2],
    [jpeg, 0, { within: { width: 30 } }],
    [jpeg, 0, { type: 'image/png' }],
    [jpeg, 0, { colorSpace: 'display-p3' }],
    [photo, 90],
  ]) {
    const plain = await rotateToBlob(source, degrees, { ...options, lossless: false, type: 'source', ...more });
    expect(await textOf(await rotateToBlob(source, degrees, { ...options, ...more }))).toBe(await textOf(plain));
  }
});

test("the upload recipe names its file by what it holds, and keeps a photo's printed size", async () => {
  const small = await forUpload(new File([jpeg], 'IMG.1.JPEG'));
  expect([small.name, small.type, await scanOf(small)]).toEqual(['IMG.1.jpg', 'image/jpeg', await scanOf(jpeg)]);
  expect((await forUpload(new File([await make(logo, ['gif'])], 'logo.gif'))).name).toBe('logo.png');
  const wide = await rotateToBlob(noise(4096, 8, 255), 0, { type: 'image/jpeg', density: 600 });
  expect(await read(await forUpload(new File([wide], 'scan.jpg')))).toMatchObject({
    format: 'jpeg',
    width: 2048,
    density: 300,
  });
});

test.each([
  [{ background: 'navy' }, [0, 0, 128]],
  [{ background: [0, 0, 0, 128] }, [127, 127, 127]],
  [{}, [255, 255, 255]],
  [{ edges: 'mirror' }, [255, 255, 255]],
])('with %o, a JPEG has one colour in its corners and behind its picture', async (options, color) => {
  const saved = await rotate(
    await rotateToBlob(logo, 10, { ...options, size: 'same', type: 'image/jpeg', quality: 1 }),
    0,
  );
  expect(
    [
      [0, 0],
      [10, 20],
      [30, 20],
    ].map(([x, y]) => pixelAt(saved, x, y)),
  ).toEqual([color, color, [255, 255, 255]].map((rgb) => near([...rgb, 255])));
});

test.each([
  ['refuses', () => null],
  ['gives an empty', (context) => Object.assign(context, { putImageData() {} })],
])('where the browser %s canvas, a JPEG fails before the work', async (_, pastLimit) => {
  const { getContext } = OffscreenCanvas.prototype;
  const spy = vi.spyOn(OffscreenCanvas.prototype, 'getContext').mockImplementation(function (...args) {
    return this.width > 500 ? pastLimit(getContext.apply(this, args)) : getContext.apply(this, args);
  });
  onTestFinished(() => spy.mockRestore());
  const onProgress = vi.fn();
  await expect(rotateToBlob(photo, 3, { scale: 10, type: 'image/jpeg', onProgress })).rejects.toEqual(
    refusal('too-large', 'within'),
  );
  expect(onProgress).not.toHaveBeenCalled();
});

test("a JPEG's comment is kept if it is words", async () => {
  const comments = ['A caption, with é', '\x01\x02camera data', `/9j/4AAQ`].map((text) => segment(0xfe, text));
  const file = withSegments(jpeg, jfifSegment(72, 72), ...comments);
  for (const type of ['image/jpeg', 'image/png']) {
    const [kept, stripped] = await Promise.all(
      ['keep', 'strip'].map(async (metadata) => (await rotateToBlob(file, 2, { type, metadata })).text()),
    );
    expect(['A caption, with é', 'camera data', '/9j/'].map((text) => kept.includes(text))).toEqual([
      true,
      false,
      false,
    ]);
    expect(stripped).not.toContain('A caption');
  }
});

test.each([
  ['a signature that ends in 0xff', [segment(0xe1, 'Exif\0', [255], tiffOf({ 274: 6 }))], 60],
  ['the tag twice', [exifSegment(tiffOf({ 274: 1, '274.0': 1 }))], 40],
  ['two blocks', [exifSegment(tiffOf({ 274: 1 })), exifSegment(tiffOf({ 274: 1 }))], 40],
])('EXIF with %s shows the same turn with and without lossless', async (_, segments, width) => {
  const file = withSegments(jpeg, ...segments);
  expect((await rotate(file, 90)).width).toBe(width);
  for (const metadata of ['keep', 'strip'])
    expect((await shownFile(await rotateToBlob(file, 90, { lossless: true, metadata }))).width).toBe(width);
});
