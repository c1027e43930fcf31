import { sampled, type Curve } from './curve.js';
import { LEAST_WEIGHT } from './kernels.js';

/** A scaling shear makes its pixels in runs of this many, which start at multiples of it. */
export const RUN = 8;

/** Without a skew, no table is larger: `sinc` just above the scale at which a picture is halved, and the phases of an enlargement. */
export const LARGEST_WINDOW = 74;
export const MOST_PHASES = 1024;

/** How many numbers a row of the table holds. */
export function rowLengthOf(window: number): number {
  return (window + 2) * RUN;
}

/**
 * A filter for a shear that also scales, as the table that both the CPU and the GPU read. Every pixel of a line then
 * has weights of its own, but those of a run all follow from where its first pixel is taken, `whole + phase / phases`:
 *
 *     output[first + j] = Σ row[i · RUN + j] · input[whole − lead + i]
 *
 * Each phase has a row. After its weights come, for each pixel, the first i under its main lobe, and then the last.
 */
export interface ScaledKernel {
  phases: number;
  window: number;
  lead: number;
  /** For each pixel of a run, the i from which its weights may be other than zero, and the i at which they end. */
  starts: number[];
  ends: number[];
  /** How far from a pixel lie the reads that it shares with three neighbours. */
  reach: number;
  /** The most taps that lie under a pixel's main lobe. */
  longestLobe: number;
  /** `phases + 1` rows, in which each pixel's weights sum to 1. */
  weights: Float32Array;
}

/** `step` is input pixels for each output pixel. */
export function tabulateScaled(curve: Curve, radius: number, step: number): ScaledKernel {
  const weigh = sampled(curve, radius);
  // An enlargement magnifies a phase's rounding, and has a short window to pay for more of them.
  const phases = step < 0.5 ? MOST_PHASES : MOST_PHASES / 4;
  const lead = Math.ceil(radius) - 1;
  const starts = Array.from({ length: RUN }, (_, j) => lead + Math.floor(j * step - radius) + 1);
  const ends = Array.from({ length: RUN }, (_, j) => lead + Math.ceil(j * step + radius) + 1);
  // Even, as the GPU takes taps in pairs.
  const window = ends[RUN - 1]! + (ends[RUN - 1]! % 2);

  const weights = new Float32Array((phases + 1) * rowLengthOf(window));
  let longestLobe = 0;
  for (let phase = 0; phase <= phases; phase++) {
    for (let j = 0; j < RUN; j++) {
      const centre = lead + phase / phases + j * step;
      const first = phase * rowLengthOf(window) + j;
      const [start, end] = [starts[j]!, ends[j]!];
      let sum = 0;
      for (let i = start; i < end; i++) sum += weights[first + i * RUN] = weigh(i - centre);
      for (let i = start; i < end; i++) weights[first + i * RUN]! /= sum;

      let lobeStart = Math.floor(centre);
      let lobeEnd = Math.ceil(centre);
      while (lobeStart > start && weights[first + (lobeStart - 1) * RUN]! > LEAST_WEIGHT) lobeStart--;
      while (lobeEnd < end - 1 && weights[first + (lobeEnd + 1) * RUN]! > LEAST_WEIGHT) lobeEnd++;
      weights[first + window * RUN] = lobeStart;
      weights[first + (window + 1) * RUN] = lobeEnd;
      longestLobe = Math.max(longestLobe, lobeEnd - lobeStart + 1);
    }
  }
  return { phases, window, lead, starts, ends, reach: radius + 3 * step + 1, longestLobe, weights };
}
