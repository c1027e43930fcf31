import { readFileSync, writeFileSync } from 'node:fs';
import sharp, { type Sharp } from 'sharp';
import { rotateToBlob, type Size } from 'shear-rotate';
import { raceJobs, type Table } from '../measure.js';
import type { Photo } from '../photos.js';

sharp.concurrency(1);
sharp.cache(false);

const DEGREES = 1.2;

/** Smooth, with a little noise, so that it compresses as a photo does. */
function photoLike({ width, height }: Size): Sharp {
  const data = new Uint8Array(3 * width * height).map(
    (_, i) => ((i % (3 * width)) >> 6) + ((i / width) >> 7) + (Math.imul(i, i * 2_654_435_761) >>> 29),
  );
  return sharp(data, { raw: { width, height, channels: 3 } });
}

const A4 = { width: 2480, height: 3508 };

/** The scan is the last picture that the benchmark was given, if there is one. */
const INPUTS: Record<string, { make(given?: Photo): Sharp; rounds: number }> = {
  'grey A4': {
    make: (given) =>
      (given ? sharp(Buffer.from(given.base64, 'base64')).resize({ ...A4, fit: 'fill' }) : photoLike(A4)).toColourspace(
        'b-w',
      ),
    rounds: 9,
  },
  'RGB of 12 MP': { make: () => photoLike({ width: 4000, height: 3000 }), rounds: 3 },
  'RGB of 120 MP': { make: () => photoLike({ width: 12_650, height: 9488 }), rounds: 1 },
};

const turnedBySharp = (file: Bytes): Sharp => sharp(file).rotate(DEGREES, { background: 'white' }).png();

type Bytes = Uint8Array<ArrayBuffer>;
type Contenders = Record<string, (file: Bytes) => Promise<unknown>>;

const CONTENDERS: Contenders = {
  ours: (file) => rotateToBlob(new Blob([file]), DEGREES, { background: 'white' }),
  sharp: (file) => turnedBySharp(file).toBuffer(),
};

/** Left to itself, sharp saves a grey picture as RGB. */
const FOR_GREY: Contenders = {
  ...CONTENDERS,
  'sharp kept grey': (file) => turnedBySharp(file).toColourspace('b-w').toBuffer(),
};

export async function measure(photos: Photo[]): Promise<Table> {
  const rows: Table['rows'] = {};
  for (const [input, { make, rounds }] of Object.entries(INPUTS)) {
    const file = new Uint8Array(await make(photos.at(-1)).png().toBuffer());
    writeFileSync(pathOf(input), file);
    Object.assign(rows, await raceJobs(input, input.startsWith('grey') ? FOR_GREY : CONTENDERS, file, rounds));
  }
  return { title: `In Node ${process.version}, from a PNG file to a PNG file, turned by ${DEGREES}°`, rows };
}

/** Beside the built benchmark. */
const pathOf = (input: string): URL => new URL(`${input}.png`, import.meta.url);

/** Gets a row's job ready, in a process of its own, so that its memory can be measured. */
export async function prepare(row: string): Promise<() => Promise<unknown>> {
  const [input, contender] = row.split(', ') as [string, string];
  const run = FOR_GREY[contender]!;
  await run(new Uint8Array(await photoLike({ width: 600, height: 400 }).png().toBuffer()));
  const file = readFileSync(pathOf(input));
  return () => run(file);
}
