import fc from 'fast-check';
import { zlibSync } from 'fflate';
import sharp from 'sharp';
import { rotate, rotateToBlob, RotationError } from 'shear-rotate';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { profileOf } from '../../src/files/inspecting/colors.ts';
import { jpegWithoutProfile, tagJpeg } from '../../src/formats/jpeg.ts';
import { tagWebp, webpFramesOf, webpWithout } from '../../src/formats/webp.ts';
import { identify } from '../../src/files/inspecting/identify.ts';
import { tagsAfter } from '../../src/files/metadata/kept-tags.ts';
import { reorientJpeg } from '../../src/files/writing/reorient-jpeg.ts';
import { layOut } from '../../src/plan/layout.ts';
import { cameraExif, cameraXmp, withCameraTags } from '../support/camera-tags.js';
import { refusal } from '../support/cases.js';
import { photoshopSegment, withSegments } from '../support/jpeg-files.js';
import { difference, noise } from '../support/pictures.js';
import { animatedPng, ascii, chunksOf, header, pngOf, rgbaPng, streamOf, words } from '../support/png-files.js';

const picture = noise(12, 8);
const image = () => sharp(picture.data, { raw: { width: 12, height: 8, channels: 4 } });
const bytesOf = async (file) => [...new Uint8Array(await file.arrayBuffer())];
const RUNS = { seed: 1986, numRuns: 400 };

/** Changes a few bytes, to the values that break lengths most, and may cut the end off. */
const damage = fc
  .tuple(
    fc.array(fc.tuple(fc.nat(), fc.oneof(fc.constantFrom(0, 255, 127), fc.nat(255))), { minLength: 1, maxLength: 6 }),
    fc.option(fc.nat(), { freq: 2 }),
  )
  .map(([changes, cut]) => (bytes) => {
    const copy = [...bytes];
    for (const [place, value] of changes) copy[place % copy.length] = value;
    return copy.slice(0, cut === null ? undefined : cut % copy.length);
  });

let tagChunks;
beforeAll(async () => {
  const { icc } = await sharp(await image().withIccProfile('p3').png().toBuffer()).metadata();
  tagChunks = {
    iCCP: [...icc],
    eXIf: cameraExif(1),
    iTXt: ascii(cameraXmp(1).replace('é', 'e')),
    pHYs: [...words(99, 99), 1],
    cHRM: words(31_270, 32_900, 64_000, 33_000, 30_000, 60_000, 15_000, 6000),
    gAMA: words(45_455),
  };
});

test.each(['iCCP', 'eXIf', 'iTXt', 'pHYs', 'cHRM', 'gAMA'])('a damaged %s never fails the picture', (name) => {
  const wrap = {
    iCCP: (body) => [...ascii('p\0\0'), ...zlibSync(Uint8Array.from(body))],
    iTXt: (body) => [...ascii('XML:com.adobe.xmp\0\0\0\0\0'), ...body],
  }[name];
  const property = fc.asyncProperty(damage, async (spoil) => {
    const body = spoil(tagChunks[name]);
    const file = rgbaPng(picture, [name, wrap?.(body) ?? body]);
    const saved = await rotateToBlob(file, 90, { metadata: 'keep', background: 'teal' });
    const [opened, { width, height }] = [await rotate(file, 0), await sharp(await saved.arrayBuffer()).metadata()];
    expect([opened.width * opened.height, width * height]).toEqual([96, 96]);
  });
  return fc.assert(property, RUNS);
});

describe.each([
  ['a PNG', () => rgbaPng(picture)],
  [
    'an interlaced PNG with a palette',
    async () => new Blob([await image().png({ palette: true, progressive: true }).toBuffer()]),
  ],
  ['an animated PNG', () => animatedPng([{ picture }, { picture: noise(3, 3), x: 2, blend: 1 }], 0)],
])('%s', (_, make) => {
  const outcomeOf = (file) => rotateToBlob(file, 10, { animated: true }).catch((error) => error);

  test('that is damaged gives the same picture or a RotationError', async () => {
    const file = await make();
    const [bytes, expected] = [await bytesOf(file), await rotate(file, 0)];
    const property = fc.asyncProperty(damage, async (spoil) => {
      const outcome = await rotate(new Blob([Uint8Array.from(spoil(bytes))]), 0).catch((error) => error);
      if (!(outcome instanceof RotationError)) expect(difference(outcome, expected)).toBe(0);
    });
    await fc.assert(property, RUNS);
  });

  test('that is damaged behind good checksums gives a file or a RotationError', async () => {
    const chunks = await chunksOf(await make());
    const property = fc.asyncProperty(fc.nat(chunks.length - 2), damage, async (index, spoil) => {
      const outcome = await outcomeOf(pngOf(chunks.with(index, [chunks[index][0], spoil(chunks[index][1])])));
      expect([Blob, RotationError]).toContain(outcome.constructor);
    });
    await fc.assert(property, RUNS);
  });
});

test.each([
  [
    'JPEG',
    async () =>
      withCameraTags(
        withSegments(new Blob([await image().withIccProfile('p3').jpeg().toBuffer()]), photoshopSegment()),
        6,
      ),
  ],
  [
    'WebP',
    async () =>
      new Blob([
        await image()
          .withIccProfile('p3')
          .withExif({ IFD0: { Make: 'Example' } })
          .withXmp(cameraXmp(1))
          .webp()
          .toBuffer(),
      ]),
  ],
  ['GIF', async () => new Blob([await image().gif().toBuffer()])],
])('all that is read of a damaged %s, and all that is written from that, comes to an end', async (kind, make) => {
  const bytes = await bytesOf(await make());
  expect((await identify(new Blob([Uint8Array.from(bytes)]))).parsed).toMatchObject({
    size: { width: 12, height: 8 },
    frames: 1,
    isCutShort: false,
  });
  const property = fc.asyncProperty(damage, async (spoil) => {
    const file = await identify(new Blob([Uint8Array.from([bytes[0], ...spoil(bytes.slice(1))])]));
    const { parsed, exif } = file;
    if (!parsed) return;
    const layout = layOut(picture, 90, { size: 'expand' });
    const tags = tagsAfter(file, layout, 'srgb', { metadata: 'keep', density: 'scaled' });
    profileOf(tags);
    const written =
      kind === 'JPEG'
        ? [
            tagJpeg(jpegWithoutProfile(parsed.bytes), tags, false),
            ...['keep', 'strip'].flatMap((metadata) => reorientJpeg(parsed, exif, 8, { metadata }) ?? []),
          ]
        : [
            tagWebp(webpWithout(parsed.bytes, ['icc', 'exif']), tags, layout.output),
            ...[...webpFramesOf(parsed.bytes)].map(({ still }) => still),
          ];
    for (const { length } of written) expect(length).toBeLessThan(2 * bytes.length + 100);
  });
  await fc.assert(property, { ...RUNS, numRuns: 1500 });
});

test('the tags of a damaged AVIF are read to an end, and are part of the file', async () => {
  const bytes = [
    ...(await image()
      .withExif({ IFD0: { Make: 'Example' } })
      .withXmp(cameraXmp(1))
      .avif()
      .toBuffer()),
  ];
  const tagsOf = async (file) => (await identify(new Blob([Uint8Array.from([0, ...file])]))).tags;
  const whole = await tagsOf(bytes.slice(1));
  expect([whole.exif, whole.xmp].map((tag) => String(Buffer.from(tag)))).toEqual([
    expect.stringMatching(/^II.*Example/s),
    expect.stringContaining('Café'),
  ]);
  const property = fc.asyncProperty(damage, async (spoil) => {
    const { exif = [], xmp = [] } = await tagsOf([...spoil(bytes.slice(1, 500)), ...bytes.slice(500)]);
    expect(Math.max(exif.length, xmp.length)).toBeLessThanOrEqual(bytes.length);
  });
  await fc.assert(property, RUNS);
});

test.each(['IDAT', 'tEXt', 'anCi'])(
  'a PNG with many empty %s chunks opens, and no list of them is made',
  async (name) => {
    const file = rgbaPng(picture);
    const chunk = new Uint8Array(
      await pngOf([[name]])
        .slice(8)
        .arrayBuffer(),
    );
    const crowded = new Blob([file.slice(0, 33), Buffer.alloc(100_000 * chunk.length, chunk), file.slice(33)]);
    const subarray = vi.spyOn(Object.getPrototypeOf(Uint8Array.prototype), 'subarray');
    const saved = await rotateToBlob(crowded, 0, { metadata: 'keep' });
    const views = subarray.mock.calls.length;
    subarray.mockRestore();
    expect([difference(await rotate(saved, 0), picture), views < 10_000]).toEqual([0, true]);
  },
);

describe('a small file cannot cost much', () => {
  const zeros = [...zlibSync(new Uint8Array(40_000_000))];

  test.each([
    ['too-large', '30000×30000', () => pngOf([header(30_000, 30_000, 8, 6), ['IDAT', streamOf(picture)], ['IEND']])],
    [
      'invalid-source',
      'cut short',
      () => pngOf([header(20_000, 20_000, 16, 6), ['IDAT', streamOf(picture)], ['IEND']]),
    ],
    ['invalid-source', 'cut short', () => rgbaPng(picture).slice(0, 200)],
    [
      'invalid-source',
      'cut short',
      () => pngOf([header(99, 99, 8, 6), ['IDAT', [...streamOf(picture), ...Array(600_000).fill(7)]], ['IEND']]),
    ],
    [
      'too-large',
      '10001 frames',
      () =>
        animatedPng(
          Array.from({ length: 10_001 }, () => ({ picture: noise(1, 1) })),
          0,
        ),
    ],
    [
      'too-large',
      '2 frames of 20000×20000',
      async () =>
        pngOf((await chunksOf(animatedPng([{ picture }, { picture }], 0))).with(0, header(20_000, 20_000, 8, 6))),
    ],
    [
      'too-large',
      '40000×30000',
      () => new Blob([Uint8Array.of(255, 216, 255, 192, 0, 8, 8, 117, 48, 156, 64, 1, 255, 217)]),
    ],
    [
      'too-large',
      '65535×65535',
      () => new Blob([Uint8Array.from([...ascii('GIF89a'), 255, 255, 255, 255, 0, 0, 0, 59])]),
    ],
    [
      'too-large',
      '70000×1',
      () => new Blob([Uint8Array.from([...ascii('RIFF\x16\0\0\0WEBPVP8X\n\0\0\0\0\0\0\0'), 111, 17, 1, 0, 0, 0])]),
    ],
  ])('it is %s, with a word on %s', async (code, text, make) => {
    await expect(rotateToBlob(await make(), 10, { animated: true })).rejects.toEqual(refusal(code, text));
  });

  test('a profile that inflates past its limit is dropped, and pixels past the last row are never inflated', async () => {
    const saved = await rotateToBlob(rgbaPng(picture, ['iCCP', [...ascii('p\0\0'), ...zeros]]), 0);
    expect((await chunksOf(saved)).map(([name]) => name)).not.toContain('iCCP');
    const spoiltLate = [...zeros.slice(0, -100), ...Array(100).fill(255)];
    expect((await rotate(pngOf([header(2, 2, 8, 0), ['IDAT', spoiltLate], ['IEND']]), 0)).width).toBe(2);
  });
});
