import pica from 'pica';
import { rotateToBlob } from 'shear-rotate';
import { RotationPool } from 'shear-rotate/pool';
import { PHONE_PHOTO, photoFile } from '../drawer.js';
import { median, raceJobs, round, type Table } from '../measure.js';
import type { Photo } from '../photos.js';
import { reducedByPica } from '../peers/pica.js';

const [PHOTOS, WIDTH, ROUNDS] = [6, 1600, 5];
const OPTIONS = { within: { width: WIDTH }, type: 'image/jpeg' };

/** A timer that asks for less than this many milliseconds is given this. */
const TICK_MS = 4;

/** The share of the time by which a timer ran late. That counts a thread that waits for a core too, so it is an upper bound. */
async function lateShareOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  let [last, late] = [start, 0];
  const tick = (): void =>
    void ([last, late] = [performance.now(), late + Math.max(performance.now() - last - TICK_MS, 0)]);
  const timer = setInterval(tick, TICK_MS);
  await work();
  clearInterval(timer);
  tick();
  return late / (performance.now() - start);
}

/** The built worker, as the dev server would have each one load two hundred modules. */
const newPool = (): RotationPool =>
  new RotationPool({
    createWorker: () =>
      new Worker(new URL('../../dist/shear-rotate-worker.min.js', import.meta.url), { type: 'module' }),
  });

export async function measure(photos: Photo[]): Promise<Table> {
  const files = Array<Blob>(PHOTOS).fill(await photoFile(photos, PHONE_PHOTO));
  const resizer = pica({ features: ['js', 'wasm', 'ww'] });
  const pool = newPool();
  const all = (reduce: (file: Blob) => Promise<Blob>) => () => Promise.all(files.map(reduce));
  const contenders = {
    pool: all((file) => pool.rotateToBlob(file, 0, OPTIONS)),
    'pica with workers': all((file) => reducedByPica(resizer, file, WIDTH)),
    root: all((file) => rotateToBlob(file, 0, OPTIONS)),
    'a new pool'() {
      const fresh = newPool();
      return all((file) => fresh.rotateToBlob(file, 0, OPTIONS))().finally(() => fresh.dispose());
    },
  };
  const rows = await raceJobs('six', contenders, undefined, ROUNDS);
  for (const [name, run] of Object.entries(contenders)) {
    const shares: number[] = [];
    while (shares.length < 3) shares.push(await lateShareOf(run));
    rows[`six, ${name}`]!['page busy'] = round(median(shares), 2);
  }
  pool.dispose();
  return {
    title: `Six JPEGs of 12 megapixels reduced to ${WIDTH} px at once, on ${navigator.hardwareConcurrency} cores`,
    rows,
  };
}
