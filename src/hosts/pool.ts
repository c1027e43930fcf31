import type { findTilt } from '../api/find-tilt.js';
import type { rotateToBlob } from '../api/rotate-to-blob.js';
import type { rotate } from '../api/rotate.js';
import { disposedError } from '../errors.js';
import { isFile } from '../job/opening/job-source.js';
import { abortable } from '../platform/abort.js';
import { checkNames } from '../request/checks/options.js';
import { checkFunction, mustBe } from '../request/checks/values.js';
import type { BlobOptions, FrameSource, Raster, Tilt, Transform } from '../types.js';
import { Crew } from './pool/crew.js';
import type { Result } from './pool/perform.js';
import { runCall, runHere, type CallControls } from './pool/run-call.js';
import { checkCall, checkTiltCall, holdSource, type CheckedCall } from './pool/sending.js';
import { defaultWorkers, startWorker, type AnyWorker } from './pool/threads.js';

interface PoolOptions {
  /** The most that run at once. By default there is one for each core, as far as the device's memory allows. */
  workers?: number | undefined;
  /** For a bundler or a policy under which the pool cannot start its own. The worker's script imports `'shear-rotate/worker'`. */
  createWorker?: (() => AnyWorker) | undefined;
}

type Source = FrameSource | Raster | Blob;
type Arguments = [source: Source, degrees: number | Transform, options?: BlobOptions];

/**
 * `rotate`, `rotateToBlob` and `findTilt` in workers, in a browser or in Node. The page or the server stays responsive, and several jobs use
 * several cores. Workers start when they are needed and end when they are idle, so one pool can serve a whole program.
 *
 * What a worker cannot do, such as an SVG, runs on the calling thread. So does everything if no worker can start, with one warning.
 *
 * @throws A `RotationError` with the code `invalid-option` for an unknown or bad option.
 * @example
 * const pool = new RotationPool();
 * const thumbnail = await pool.rotateToBlob(file, 0, { within: { width: 400 }, type: 'image/jpeg' });
 */
export class RotationPool {
  /**
   * The root's `rotate`, with the same arguments and results. Pixels are copied when their turn comes, so do not change them until
   * the promise settles.
   *
   * @throws Rejects as the root's function does. The code can also be `worker-lost` or `disposed`.
   */
  readonly rotate = ((...[source, ...rest]: Arguments) =>
    this.#run(source, () => checkCall('rotate', ...rest))) as typeof rotate;
  /**
   * The root's `rotateToBlob`, with the same arguments and results.
   *
   * @throws Rejects as the root's function does. The code can also be `worker-lost` or `disposed`.
   */
  readonly rotateToBlob = ((...[source, ...rest]: Arguments) =>
    this.#run(source, () => checkCall('rotateToBlob', ...rest))) as typeof rotateToBlob;
  /**
   * The root's `findTilt`, with the same arguments and results.
   *
   * @throws Rejects as the root's function does. The code can also be `worker-lost` or `disposed`.
   */
  readonly findTilt: typeof findTilt = (source, options) =>
    this.#run(source, () => checkTiltCall(options)) as Promise<Tilt>;
  readonly #crew: Crew;
  /** For each job that is left, a function that fails it. */
  readonly #jobs = new Set<(error: unknown) => void>();
  #isDisposed = false;

  /** @throws A `RotationError` with the code `invalid-option` for an unknown or bad option. */
  constructor(options: PoolOptions = {}) {
    checkNames(options, ['workers', 'createWorker']);
    const { workers = defaultWorkers(), createWorker = startWorker } = options;
    if (!Number.isInteger(workers) || workers < 1)
      throw mustBe('invalid-option', 'workers', 'a whole number above 0', workers);
    checkFunction('createWorker', createWorker, 'a function that returns a new Worker');
    this.#crew = new Crew(workers, () => createWorker());
  }

  /** Ends the workers. Jobs that are left reject with the code `disposed`, and so do later calls. */
  dispose(): void {
    this.#isDisposed = true;
    for (const fail of this.#jobs) fail(disposedError('RotationPool'));
    this.#crew.dispose();
  }

  #run(source: Source, check: () => CheckedCall): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.#isDisposed) throw disposedError('RotationPool');
      const { call, request } = check();
      const work = new AbortController();
      const fail = (error: unknown): void => {
        reject(error);
        work.abort();
      };
      const report = (fraction: number): void => {
        try {
          if (!work.signal.aborted && !request.signal?.aborted) request.onProgress(fraction);
        } catch (error) {
          fail(error);
        }
      };
      // The last report comes with the result, so that an abort cannot fall between them.
      const controls: CallControls = {
        signal: work.signal,
        onProgress: (fraction) => fraction < 1 && report(fraction),
      };
      const succeed = (result: Result): void => {
        report(1);
        resolve(result);
      };
      // The root's function refuses this before it looks at the source.
      const isRefused = call.name === 'rotateToBlob' && call.options.lossless === true && !isFile(source);
      const running = isRefused
        ? runHere(call, source, controls)
        : holdSource(source, request).then((held) => runCall(this.#crew, call, held, controls));
      this.#jobs.add(fail);
      void abortable(running, request.signal)
        .then(succeed, fail)
        .finally(() => this.#jobs.delete(fail));
    });
  }
}
