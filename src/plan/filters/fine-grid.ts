import type { Point } from '../../types.js';
import { REDUCING_CUTOFF, reducingShare, SINC_RADIUS, windowedSinc } from './kernels.js';
import { tabulateScaled, type ScaledKernel } from './scaled-kernel.js';
import { boostedCurve, gainAfter } from './unblurring.js';

// A shear moves fine diagonal detail past Nyquist, where it aliases before the next shear can move it back. `finest` avoids that
// by shearing on a grid with more samples. An extra pass first adds rows, and the first shear adds columns. The second shear
// takes the rows back to the output's, and the third the columns.

/** Enough for the corners of the spectrum, which a shear of up to 45° moves to 1.41 of Nyquist. */
export const FINENESS = 1.5;

/** On the way back from the fine grid, as a share of the output's Nyquist. The picture's own detail up to Nyquist then passes. */
const RETURN_CUTOFF = 1.15;

/** Above this share of its Nyquist a halved picture holds little but aliases, which undoing its blur would magnify. */
const HALVED_CUTOFF = 0.8;

export interface FineGrid {
  /** `x` is columns for each of the output's, and `y` is rows for each of the source's. */
  density: Point;
  /** The filter of the pass that adds the rows. */
  rowsKernel: ScaledKernel;
  scaling: readonly [first: ScaledKernel, second: ScaledKernel, third: ScaledKernel];
}

/** Tables take a few milliseconds, and most frames have the last frame's. */
let last: { key: string; grid: FineGrid } | undefined;

/** `steps` are input pixels for each output pixel, in a picture whose axes have been halved so many times. */
export function fineGridOf(steps: Point, halvings: Point): FineGrid {
  const key = `${steps.x} ${steps.y} ${halvings.x} ${halvings.y}`;
  if (last?.key !== key) last = { key, grid: design(steps, halvings) };
  return last.grid;
}

function design(steps: Point, halvings: Point): FineGrid {
  // A downscale has rows to spare already.
  const rows = Math.min(Math.max(FINENESS / steps.y, 1), FINENESS);
  const rowStep = steps.y * rows;
  const cutoff = RETURN_CUTOFF + reducingShare(Math.max(steps.x, steps.y)) * (REDUCING_CUTOFF - RETURN_CUTOFF);
  const rowWidth = Math.max(rowStep, 1);
  return {
    density: { x: FINENESS, y: rows },
    rowsKernel: lowPass(1 / rows, 1, halvings.y > 0 ? HALVED_CUTOFF : 1, halvings.y),
    scaling: [
      lowPass(steps.x / FINENESS, Math.max(steps.x, 1), 1, halvings.x),
      lowPass(rowStep, rowWidth, Math.min(cutoff, rowWidth)),
      lowPass(FINENESS, FINENESS, cutoff),
    ],
  };
}

/** A windowed sinc for pixels that are `width` of the input's wide. It also undoes the blur of so many halvings. */
function lowPass(step: number, width: number, cutoff: number, halvings = 0): ScaledKernel {
  const sinc = windowedSinc(cutoff);
  const curve = (distance: number): number => sinc(distance / width);
  if (halvings === 0) return tabulateScaled(curve, SINC_RADIUS * width, step);
  const unblurring = boostedCurve(curve, (frequency) => 1 / gainAfter(halvings, frequency));
  return tabulateScaled(unblurring, SINC_RADIUS * width + 1, step);
}
