import exifReader from 'exif-reader';
import sharp from 'sharp';
import { rotateToBlob } from 'shear-rotate';
import { expect, test } from 'vitest';
import { cameraExif, withCameraTags } from '../support/camera-tags.js';
import { refusal } from '../support/cases.js';
import { jfifSegment, photoshopSegment, textOf, withSegments, xmpSegment } from '../support/jpeg-files.js';
import { noise } from '../support/pictures.js';
import { ascii, chunksOf, rgbaPng } from '../support/png-files.js';

const factsOf = async (file) => sharp(await file.arrayBuffer()).metadata();
const XMP = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description xmlns:tiff="http://ns.adobe.com/tiff/1.0/"
  tiff:XResolution="300/1" tiff:YResolution="150/1"/></rdf:RDF>`;
/** At 300 by 150 dpi. */
const scan = rgbaPng(noise(60, 40), ['eXIf', cameraExif(1)], ['iTXt', ascii(`XML:com.adobe.xmp\0\0\0\0\0${XMP}`)]);

test.each([
  [0, { scale: 0.5 }, [300, 150]],
  [0, { scale: 0.5, density: 'scaled' }, [150, 75]],
  [-87, { scale: 0.1, density: 'scaled' }, [15, 30]],
  [90, { within: { width: 20 }, density: 'scaled' }, [75, 150]],
  [[0, 2, -0.5, 0, 0, 0], { density: 'scaled' }, [75, 600]],
  [90, { density: 96 }, [96, 96]],
])('%o with %o gives %o dpi in every tag', async (degrees, options, expected) => {
  const saved = await rotateToBlob(scan, degrees, { ...options, metadata: 'keep' });
  const { exif, xmp } = await factsOf(saved);
  const dots = new DataView(Uint8Array.from(new Map(await chunksOf(saved)).get('pHYs')).buffer);
  const { XResolution, YResolution } = exifReader(exif).Image;
  expect([0, 4].map((at) => Math.round(0.0254 * dots.getUint32(at)))).toEqual(expected);
  expect([XResolution, YResolution]).toEqual(expected);
  expect([...String(xmp).matchAll(/Resolution="(\d+)\/(\d+)/g)].map(([, top, bottom]) => top / bottom)).toEqual(
    expected,
  );
});

test("pixels take a density, and 'scaled' makes none up", async () => {
  expect((await factsOf(await rotateToBlob(noise(9, 9), 0, { density: 600 }))).density).toBe(600);
  expect(await textOf(await rotateToBlob(noise(9, 9), 0, { scale: 2, density: 'scaled' }))).not.toContain('pHYs');
});

test.each(['keep', 'strip'])('a JPEG that is copied takes a density under %s', async (metadata) => {
  const plain = new Blob([
    await sharp(noise(8, 8, 255).data, { raw: { width: 8, height: 8, channels: 4 } })
      .jpeg()
      .toBuffer(),
  ]);
  for (const file of [plain, withCameraTags(plain, 1)]) {
    const saved = await rotateToBlob(withSegments(file, jfifSegment(72, 72), xmpSegment(XMP), photoshopSegment()), 90, {
      lossless: true,
      metadata,
      density: 600,
    });
    const { exif, orientation, density } = await factsOf(saved);
    expect([orientation, density, exifReader(exif).Image.YResolution]).toEqual([6, 600, 600]);
    expect(await textOf(saved)).not.toContain('Resolution=');
    expect(await textOf(saved)).toContain('JFIF\0\x01\x01\x01\x02\x58\x02\x58');
    const inPhotoshop = `8BIM\x03\xed\0\0\0\0\0\x10${'\x02\x58\0\0\0\x01\0\x01'.repeat(2)}`;
    expect((await textOf(saved)).includes(inPhotoshop)).toBe(metadata === 'keep');
  }
});

test.each([0, NaN, 70_000, '300', null])('a density of %o is refused', (density) =>
  expect(rotateToBlob(scan, 0, { density })).rejects.toEqual(refusal('invalid-option', 'density')),
);
