import type { Halving } from '../plan/resize.js';
import type { Rotation } from '../plan/rotation.js';
import type { Context2d } from '../platform/canvas.js';
import type { Cached } from './lru-cache.js';

/** An image, or a halved copy of one, in the memory of the CPU or of the GPU. */
export interface MipLevel extends Cached {
  halved(halving: Halving): MipLevel;
  /** Resamples this level, which is the last of the rotation's halvings, into an empty canvas of the output's size. */
  render(rotation: Rotation, into: Context2d): void;
}

/** The CPU or the GPU. */
export interface Resampler {
  /** Part of the cache's keys, which keeps the CPU's mip levels apart from the GPU's. */
  readonly name: string;
  /** Whether `load` reads the canvas back, so that the canvas should be made with `willReadFrequently`. */
  readonly readsBack: boolean;
  /** Copies all of a canvas. */
  load(picture: Context2d, colorSpace: PredefinedColorSpace): MipLevel;
}
