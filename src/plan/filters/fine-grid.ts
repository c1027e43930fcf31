import type { Point } from '../../types.js';
import { REDUCING_CUTOFF, reducingShare, SINC_RADIUS, windowedSinc } from './kernels.js';
import { tabulateScaled, type ScaledKernel } from './scaled-kernel.js';
import { gainAfter, tabulateBoosted } from './unblurring.js';

// A shear moves fine diagonal detail past Nyquist, where it aliases before the next shear can move it back. `finest` avoids that
// by shearing on a grid with more samples. An extra pass first adds rows, and the first shear adds columns. The second shear
// takes the rows back to the output's, and the third the columns.

/**
 * A shear of up to 45° moves the corners of the spectrum to 1.41 of Nyquist. On this grid they alias to 1.25, which the way back
 * stops. A finer one costs more and measures no better.
 */
export const FINENESS = 4 / 3;

/** For each of the source's rows. An enlargement shows the corners of the spectrum too, and needs this many to keep them. */
const MOST_ROWS = 1.5;

/** On the way back from the fine grid, as a share of the output's Nyquist. The picture's own detail up to Nyquist then passes. */
const RETURN_CUTOFF = 1.16;

/** The way back takes 14 of the 16 taps. With 12, waves near Nyquist begin to fade. */
const RETURN_WIDTH = 14 / 16;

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
  const rows = Math.min(Math.max(FINENESS / steps.y, 1), MOST_ROWS);
  const reducing = reducingShare(Math.max(steps.x, steps.y));
  const cutoff = RETURN_CUTOFF + reducing * (REDUCING_CUTOFF - RETURN_CUTOFF);
  // Only a downscale has detail to stop just past the output's Nyquist, which takes a kernel as wide as the output's pixels.
  const wayBack = (step: number): ScaledKernel => {
    const width = RETURN_WIDTH + reducing * (Math.max(step, 1) - RETURN_WIDTH);
    return lowPass(step, width, width * Math.min(cutoff / step, 1));
  };
  return {
    density: { x: FINENESS, y: rows },
    rowsKernel: lowPass(1 / rows, 1, halvings.y > 0 ? HALVED_CUTOFF : 1, halvings.y),
    scaling: [
      lowPass(steps.x / FINENESS, Math.max(steps.x, 1), 1 + reducingShare(steps.x) * (REDUCING_CUTOFF - 1), halvings.x),
      wayBack(steps.y * rows),
      wayBack(FINENESS),
    ],
  };
}

/** A windowed sinc, widened by `width`, which divides its cutoff too. It also undoes the blur of so many halvings. */
function lowPass(step: number, width: number, cutoff: number, halvings = 0): ScaledKernel {
  const sinc = windowedSinc(cutoff);
  const curve = (distance: number): number => sinc(distance / width);
  if (halvings === 0) return tabulateScaled(curve, SINC_RADIUS * width, step);
  return tabulateBoosted(curve, SINC_RADIUS * width, step, (frequency) => 1 / gainAfter(halvings, frequency));
}
