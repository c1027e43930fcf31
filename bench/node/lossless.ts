import sharp from 'sharp';
import { rotateToBlob } from 'shear-rotate';
import { race, round, withRatios, type Table } from '../measure.js';

export async function measure(): Promise<Table> {
  const create = {
    width: 4000,
    height: 3000,
    channels: 3,
    background: 'grey',
    noise: { type: 'gaussian', mean: 128, sigma: 12 },
  } as const;
  const file = new Blob([new Uint8Array(await sharp({ create }).jpeg({ quality: 92 }).toBuffer())]);
  const times = await race(
    {
      'a copy': async () => new Blob([await file.arrayBuffer()]),
      "lossless, 'keep'": () => rotateToBlob(file, 90, { lossless: true, metadata: 'keep' }),
      "lossless, 'strip'": () => rotateToBlob(file, 90, { lossless: true }),
    },
    21,
  );
  return {
    title: `In Node, a JPEG of ${round(file.size / 1e6)} MB turned by 90°`,
    rows: withRatios(times, () => 'a copy'),
  };
}
