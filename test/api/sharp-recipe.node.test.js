import sharp from 'sharp';
import { deskewTiff } from 'virtual:rasters/1';
import { expect, test } from 'vitest';
import { raster } from '../support/pictures.js';

test.each([
  ['1 bit', 1, Uint8Array, 'b-w', { bitdepth: 1, compression: 'ccittfax4' }],
  ['grey', 1, Uint8Array, 'b-w'],
  ['grey and alpha', 2, Uint8Array, 'b-w'],
  ['RGB', 3, Uint8Array, 'srgb'],
  ['16-bit grey', 1, Uint16Array, 'grey16'],
  ['16-bit grey and alpha', 2, Uint16Array, 'grey16'],
  ['16-bit RGBA', 4, Uint16Array, 'rgb16'],
])("the manual's recipe for sharp keeps all of a TIFF of %s", async (_, channels, Data, space, options) => {
  const { data, ...raw } = raster(40, 24, channels, Data);
  const dots = 150 / 25.4;
  const scan = await sharp(data, { raw })
    .toColourspace(space)
    .tiff({ compression: 'lzw', xres: dots, yres: dots, ...options })
    .toBuffer();
  const contentOf = async (file, degrees) => {
    const { channels, bitsPerSample, density, depth } = await sharp(file).metadata();
    const samples = await sharp(file)
      .rotate(degrees)
      .toColourspace(Data === Uint8Array ? 'srgb' : 'rgb16')
      .raw({ depth })
      .toBuffer();
    return { channels, bitsPerSample, density, samples };
  };
  const expected = await contentOf(scan, 90);
  expect(expected).toMatchObject({ channels, density: 150, bitsPerSample: options ? 1 : 8 * Data.BYTES_PER_ELEMENT });
  expect(await contentOf(await deskewTiff(scan, 90), 0)).toEqual(expected);
  expect(await contentOf(await deskewTiff(scan, 1.5), 0)).toMatchObject({ ...expected, samples: expect.anything() });
});

test('it turns a TIFF upright, takes CMYK, and refuses floats', async () => {
  const { data, ...raw } = raster(40, 24, 3, Uint8Array);
  const tiffIn = (space) => sharp(data, { raw }).toColourspace(space).tiff({ compression: 'lzw' });
  const factsOf = async (image) => sharp(await deskewTiff(await image.toBuffer(), 0)).metadata();
  expect(await factsOf(tiffIn('srgb').withMetadata({ orientation: 6 }))).toMatchObject({ width: 24, orientation: 1 });
  expect(await factsOf(tiffIn('cmyk'))).toMatchObject({ channels: 3 });
  await expect(factsOf(tiffIn('scrgb'))).rejects.toThrow('float');
});
