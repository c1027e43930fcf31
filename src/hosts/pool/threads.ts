import { nodeModule } from '../../platform/node.js';
import type { Worker as WebWorker } from '../../web-types.js';
import { fromAnyOrigin } from './foreign-script.js';

// How a worker is started where the program runs, and how many suit it.

/** As much of a `Worker` of Node's `worker_threads` as is used. */
export interface NodeWorker {
  on(event: string, listener: (value: unknown) => void): unknown;
  postMessage(message: unknown, transfer: never[]): void;
  ref(): void;
  unref(): void;
  terminate(): unknown;
}

export type AnyWorker = WebWorker | NodeWorker;

interface WorkerThreads {
  Worker: new (script: URL, options: { execArgv: string[] }) => NodeWorker;
}

/** The build points both paths at the worker's own file. */
export function startWorker(): AnyWorker {
  // Bundlers know this form, and no other.
  if (typeof Worker !== 'undefined')
    return fromAnyOrigin(() => new Worker(new URL('../worker.ts', import.meta.url), { type: 'module' }));
  const threads = nodeModule<WorkerThreads>('worker_threads');
  if (!threads) throw new Error('there is no Worker here, and Node needs version 20.16');
  // In two steps, or a bundler would give a page a second copy of the file.
  const here = new URL(import.meta.url);
  // The program's own flags, such as --input-type, need not suit this file.
  return new threads.Worker(new URL('../worker.ts', here), { execArgv: [] });
}

interface Os {
  availableParallelism(): number;
  totalmem(): number;
}

/** A job on a phone's photo takes about 100 MB, and four times that at 48 megapixels. A page gets only a share of a device's memory. */
const GIGABYTES_A_WORKER = { page: 2, server: 1 };

/** For a browser that does not tell. */
const ASSUMED_GIGABYTES = { touch: 4, other: 8 };

/** One for each core, as far as memory allows. */
export function defaultWorkers(): number {
  const fitting = (cores: number, room: number): number => Math.max(Math.min(cores, Math.floor(room)), 1);
  const os = nodeModule<Os>('os');
  if (os) {
    // A container may have less than its host.
    const limit =
      nodeModule<{ constrainedMemory?(): number | undefined }>('process')?.constrainedMemory?.() || Infinity;
    return fitting(os.availableParallelism(), Math.min(os.totalmem(), limit) / 2 ** 30 / GIGABYTES_A_WORKER.server);
  }
  const device: Partial<Navigator> & { deviceMemory?: number } = globalThis.navigator ?? {};
  const gigabytes = device.deviceMemory ?? ASSUMED_GIGABYTES[device.maxTouchPoints ? 'touch' : 'other'];
  return fitting(device.hardwareConcurrency ?? 2, gigabytes / GIGABYTES_A_WORKER.page);
}
