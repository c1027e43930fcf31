import pica from 'pica';
import { planRotation, rotateToBlob } from 'shear-rotate';
import { PHONE_PHOTO, photoFile } from '../drawer.js';
import { raceJobs, type Table } from '../measure.js';
import { reducedByPica } from '../peers/pica.js';
import type { Photo } from '../photos.js';

const SIZES = { '12 MP': PHONE_PHOTO, '120 MP': { width: 12_650, height: 9488 } };
const JPEG = { type: 'image/jpeg', quality: 0.92 };
const [THUMBNAIL_WIDTH, DEGREES] = [400, 2.5];

const resizer = pica();

/** Each of ours, and then its peer. */
const JOBS: Record<string, Record<string, (file: Blob) => Promise<Blob>>> = {
  thumbnail: {
    ours: (file) => rotateToBlob(file, 0, { ...JPEG, within: { width: THUMBNAIL_WIDTH } }),
    pica: (file) => reducedByPica(resizer, file, THUMBNAIL_WIDTH),
  },
  straighten: {
    ours: (file) => rotateToBlob(file, DEGREES, { ...JPEG, size: 'crop' }),
    async 'Canvas 2D'(file) {
      const bitmap = await createImageBitmap(file);
      const { width, height, matrix } = planRotation(bitmap, DEGREES, { size: 'crop' });
      const context = new OffscreenCanvas(width, height).getContext('2d')!;
      context.setTransform(...matrix);
      context.drawImage(bitmap, 0, 0);
      bitmap.close();
      return context.canvas.convertToBlob(JPEG);
    },
  },
};

const pathOf = (input: string): string => `/served/${encodeURIComponent(input)}`;

export async function measure(photos: Photo[]): Promise<Table> {
  const [usual, large] = [await photoFile(photos, SIZES['12 MP']), await photoFile(photos, SIZES['120 MP'])];
  const inputs = {
    '12 MP': { file: usual, rounds: 11 },
    // As a phone stores a portrait.
    '12 MP on its side': { file: await rotateToBlob(usual, 90, { lossless: true }), rounds: 5 },
    '120 MP': { file: large, rounds: 1 },
  };
  const rows: Table['rows'] = {};
  for (const [input, { file, rounds }] of Object.entries(inputs)) {
    await fetch(pathOf(input), { method: 'PUT', body: file });
    for (const [job, contenders] of Object.entries(JOBS))
      Object.assign(rows, await raceJobs(`${input}, ${job}`, contenders, file, rounds));
  }
  return { title: 'From a JPEG file to a JPEG file', rows };
}

/** Gets a row's job ready, in a page of its own, so that its memory can be measured. */
export async function prepare(row: string): Promise<() => Promise<unknown>> {
  const [input, job, contender] = row.split(', ') as [string, string, string];
  const run = JOBS[job]![contender]!;
  await run(await photoFile([], { width: 1200, height: 900 }));
  const file = await (await fetch(pathOf(input))).blob();
  return () => run(file);
}
