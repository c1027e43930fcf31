import type { Shared } from '../../cache/shared.js';
import { contains, type Box } from '../../plan/geometry/box.js';
import type { Result } from '../resampling/image-resampler.js';

/** The results on screen. They stay whatever the cache evicts, or a scene that is larger than it could never be sharp. */
export class HeldResults {
  /** One key can have several, as when both ends of a panorama that wraps around are in view. */
  readonly #byKey = new Map<string, Set<Shared<Result>>>();
  #inUse = new WeakSet<Shared<Result>>();

  find(key: string, box: Box): Shared<Result> | undefined {
    return [...(this.#byKey.get(key) ?? [])].find(({ value }) => contains(value.box, box));
  }

  /** Holds a result, or notes that one is still in use. */
  hold(key: string, result: Shared<Result>): void {
    const results = this.#byKey.get(key) ?? new Set();
    if (!results.has(result)) this.#byKey.set(key, results.add(result.share()));
    this.#inUse.add(result);
  }

  /** Releases those that have not been used since the last sweep. */
  sweep(): void {
    for (const [key, results] of this.#byKey) {
      for (const result of results) if (!this.#inUse.has(result) && results.delete(result)) result.release();
      if (results.size === 0) this.#byKey.delete(key);
    }
    this.#inUse = new WeakSet();
  }

  releaseAll(): void {
    this.#inUse = new WeakSet();
    this.sweep();
  }
}
