import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { rotate, type Raster } from 'shear-rotate';
import { RotationPool } from 'shear-rotate/pool';
import { opaquePattern, raceJobs, type Table } from '../measure.js';

const JOBS = 8;

/** The package's own build of it, from `.cache/bench/`, where this runs. */
const WORKER_PATH = '../../dist/shear-rotate-worker.min.js';

const newPool = (): RotationPool =>
  new RotationPool({ createWorker: () => new Worker(new URL(WORKER_PATH, import.meta.url), { execArgv: [] }) });

const turnAll = (turn: typeof rotate, source: Raster): Promise<unknown> =>
  Promise.all(Array.from({ length: JOBS }, (_, n) => turn(source, 10 + 3 * n, { filter: 'finest' })));

export async function measure(): Promise<Table> {
  const pool = newPool();
  const contenders = {
    pool: (source: Raster) => turnAll(pool.rotate, source),
    root: (source: Raster) => turnAll(rotate, source),
    'a new pool'(source: Raster) {
      const fresh = newPool();
      return turnAll(fresh.rotate, source).finally(() => fresh.dispose());
    },
  };
  const rows = await raceJobs('eight', contenders, opaquePattern(1600, 1200, 4), 15);
  pool.dispose();
  return {
    title: `In Node ${process.version}, eight finest turns of 1600×1200 on ${availableParallelism()} cores`,
    rows,
  };
}
