import { hasCode, isBackendFault } from '../errors.js';
import type { JobOptions } from '../types.js';
import { MAX_LOSSES, type GpuLease } from './gpu-lease.js';
import { isSlowRenderer, verdictOn } from './speed.js';

export type Backend = NonNullable<JobOptions['backend']>;

/**
 * Chooses between the CPU and the GPU for one job, stream or drawer. `'cpu'` and `'webgl'` never fall back. `'auto'` takes the GPU
 * where that is faster, until it has a fault that no new context cures, or has lost too many.
 */
export class BackendChoice {
  readonly #backend: Backend;
  readonly #lease: GpuLease;
  readonly #lossesBefore: number;
  #isGpuFaster: boolean | undefined;
  #hasGpuFailed = false;

  constructor(backend: Backend, lease: GpuLease) {
    this.#backend = backend;
    this.#lease = lease;
    this.#lossesBefore = lease.losses;
  }

  get allowsGpu(): boolean {
    if (this.#backend !== 'auto') return this.#backend === 'webgl';
    return !this.#hasGpuFailed && this.#lease.losses - this.#lossesBefore < MAX_LOSSES;
  }

  /** `winsRace` is asked only of a renderer that is not plainly slow. With `needsHardware`, the browser may spare us the timing. */
  prefersGpu(winsRace = (): boolean => true, needsHardware = false): boolean {
    if (!this.allowsGpu || this.#backend === 'webgl') return this.allowsGpu;
    if (this.#isGpuFaster !== undefined) return this.#isGpuFaster;
    const lease = this.#lease;
    const wasOpen = lease.tenant !== undefined;
    this.#isGpuFaster = false;
    try {
      this.#isGpuFaster = !verdictOn('slow', () => isSlowRenderer(lease.take(needsHardware).device)) && winsRace();
    } catch (error) {
      if (!isBackendFault(error)) throw error;
    }
    if (!this.#isGpuFaster && !wasOpen) lease.release();
    return this.#isGpuFaster;
  }

  /** Takes an error from work on the GPU, and throws it again unless the CPU is to do that work. */
  readonly fallBack = (error: unknown): void => {
    if (this.#backend !== 'auto' || !isBackendFault(error)) throw error;
    if (!hasCode(error, 'context-lost')) this.#hasGpuFailed = true;
  };
}
