import { PoolWorker } from './pool-worker.js';
import type { NodeWorker } from './threads.js';

/** A worker that has had no job for so long ends, and gives its memory back. */
const IDLE_MS = 10_000;

const RETRY_MS = 30_000;

/** A pool's workers, and the jobs that wait for one. */
export class Crew {
  readonly #start: () => Worker | NodeWorker;
  readonly #all = new Set<PoolWorker>();
  /** Each with the timer that ends it. */
  readonly #idle = new Map<PoolWorker, ReturnType<typeof setTimeout>>();
  readonly #waiting = new Set<(worker: PoolWorker | undefined) => void>();
  readonly #asked: number;
  /** It falls when a worker cannot start. */
  #most: number;
  /** When that was, if one had started before. Then the cause may pass, as a lost connection does. */
  #failedAt = Infinity;
  #hasStarted = false;
  #hasWarned = false;

  constructor(most: number, start: () => Worker | NodeWorker) {
    this.#most = this.#asked = most;
    this.#start = start;
  }

  /** Waits for a worker, which must be released. It gives none if none can start, or once the signal has aborted. */
  acquire(signal: AbortSignal): Promise<PoolWorker | undefined> {
    return new Promise((resolve) => {
      const take = (worker?: PoolWorker): void => {
        this.#waiting.delete(take);
        signal.removeEventListener('abort', leave);
        resolve(worker);
      };
      const leave = (): void => take();
      if (signal.aborted) return leave();
      signal.addEventListener('abort', leave);
      if (performance.now() > this.#failedAt + RETRY_MS) [this.#most, this.#failedAt] = [this.#asked, Infinity];
      this.#waiting.add(take);
      this.#dispatch();
    });
  }

  release(worker: PoolWorker): void {
    if (!this.#all.has(worker)) return;
    const timer = setTimeout(() => this.#dismiss(worker), IDLE_MS);
    // Neither keeps Node alive.
    (timer as { unref?(): void }).unref?.();
    worker.keepAlive(false);
    this.#idle.set(worker, timer);
    this.#dispatch();
  }

  dispose(): void {
    this.#most = 0;
    for (const worker of this.#all) this.#dismiss(worker);
  }

  #dispatch(): void {
    for (const take of this.#waiting) {
      // The last to have worked, so that the others can end.
      const worker = [...this.#idle.keys()].pop();
      if (!worker && this.#most > 0) break;
      if (worker) this.#wake(worker);
      take(worker);
    }
    const starting = [...this.#all].filter(({ isReady }) => !isReady).length;
    if (starting < this.#waiting.size && this.#all.size < this.#most) {
      this.#hire();
      this.#dispatch();
    }
  }

  #hire(): void {
    try {
      const worker: PoolWorker = new PoolWorker(this.#start(), {
        onReady: () => {
          this.#hasStarted = true;
          this.release(worker);
        },
        onLost: (reason) => {
          this.#dismiss(worker);
          if (!worker.isReady) this.#startNoMore(reason);
          this.#dispatch();
        },
      });
      this.#all.add(worker);
    } catch (error) {
      this.#startNoMore(String(error));
    }
  }

  #startNoMore(reason: string): void {
    this.#most = this.#all.size;
    if (this.#hasStarted) this.#failedAt = performance.now();
    if (this.#most > 0 || this.#hasWarned) return;
    this.#hasWarned = true;
    console.warn(
      `RotationPool could not start a worker, so it works on this thread: ${reason}. ` +
        "Let the policy's worker-src allow the script, and blob: too if the script is on another origin. " +
        'Or serve a copy of it from this origin, and start that in createWorker.',
    );
  }

  #wake(worker: PoolWorker): void {
    clearTimeout(this.#idle.get(worker));
    this.#idle.delete(worker);
    worker.keepAlive(true);
  }

  #dismiss(worker: PoolWorker): void {
    this.#wake(worker);
    this.#all.delete(worker);
    worker.stop();
  }
}
