import sharp from 'sharp';
import { rotate, rotatePixels, type Raster } from 'shear-rotate';
import { opaquePattern, raceJobs, type Table } from '../measure.js';

sharp.concurrency(1);
sharp.cache(false);

const CONTENDERS: Record<string, (source: Raster) => unknown> = {
  rotatePixels: (source) => rotatePixels(source, 0, { scale: 0.1 }),
  sharp: ({ data, ...raw }) =>
    sharp(data, { raw })
      .resize(raw.width / 10, raw.height / 10)
      .raw()
      .toBuffer(),
  rotate: (source) => rotate(source, 0, { scale: 0.1 }),
};

export async function measure(): Promise<Table> {
  const rows = await raceJobs('12 MP', CONTENDERS, opaquePattern(4000, 3000, 3), 25);
  return { title: `In Node ${process.version}, raw RGB reduced to a tenth`, rows };
}

export async function prepare(row: string): Promise<() => unknown> {
  const run = CONTENDERS[row.split(', ')[1]!]!;
  await run(opaquePattern(400, 300, 3));
  const source = opaquePattern(4000, 3000, 3);
  return () => run(source);
}
