import type { Memory } from '../../cache/shared.js';
import type { Box } from '../../plan/geometry/box.js';
import type { Halving } from '../../plan/resize.js';
import type { Rotation } from '../../plan/rotation.js';
import type { Context2d } from '../../platform/canvas.js';
import type { Size } from '../../types.js';

/** A box of an image, or of one of its mip levels, in the memory of the CPU or of the GPU. */
export interface Piece extends Memory {
  readonly box: Box;
}

/** Work that pauses every few milliseconds, so that it can be done between frames, or dropped. */
export type Steps<Outcome> = Generator<undefined, Outcome, undefined>;

/** The CPU or the GPU. It is given only pieces of its own. */
export interface Resampler<Own extends Piece = Piece> {
  /** Part of the cache's keys, which keeps one resampler's pieces apart from another's. */
  readonly name: string;
  /** Whether `load` reads the canvas back, so that the canvas should be made with `willReadFrequently`. */
  readonly readsBack: boolean;
  /** The side of the pieces in which a mip level is kept. */
  readonly pieceSide: number;
  /** The most of a result that one step renders. */
  sliceFor(rotation: Rotation): Size;
  /** Copies this box of the image, which the canvas shows at its top left. */
  load(picture: Context2d, box: Box, colorSpace: PredefinedColorSpace): Own;
  create(box: Box): Own;
  /** One piece with this box of them all. It lasts until the next call, and needs no disposing. */
  join(pieces: Own[], box: Box): Own;
  /** Writes a box of the halved level, from a piece that holds what the box reads. */
  halve(halving: Halving, from: Own, to: Own, box: Box): void;
  /** Writes a box of the result into a canvas that is empty there. `from` is of the last of the rotation's halvings. */
  render(rotation: Rotation, from: Own, box: Box, into: Context2d, colorSpace: PredefinedColorSpace): void;
}

export function bytesOf({ width, height }: Size): number {
  return 4 * width * height;
}

/** Does all of the work now. */
export function finish<Outcome>(steps: Steps<Outcome>): Outcome {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
