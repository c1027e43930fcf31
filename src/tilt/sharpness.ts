import type { Gradients } from './gradients.js';

const BINS_A_PIXEL = 4;

/** Sums are blurred by a triangle that reaches two pixels either way, so that the pixel grid cannot make 0° win. */
const BLUR = 2 * BINS_A_PIXEL;

/** What one row of gradients scores, for each unit of its summed weight, squared. */
export const SCORE_OF_A_ROW = (BLUR * (2 * BLUR ** 2 + 1)) / 3;

/** Of a position in bins. They hold a slope to 0.002°, and the largest picture in 31 bits. */
const FRACTION_BITS = 12;
const HALF = 2 ** (FRACTION_BITS - 1);

/** Returns a function that shears the gradients level from a slope of up to `steepest`, and tells how sharply their rows add up. */
export function sharpnessOf(gradients: Gradients, steepest: number): (slope: number) => number {
  const { length, breadth } = gradients;
  const binsFor = (slope: number): number => Math.ceil(BINS_A_PIXEL * (breadth + Math.abs(slope) * length)) + 8 * BLUR;
  const memory = new Int32Array(binsFor(steepest));
  return (slope) => {
    const bins = memory.subarray(0, binsFor(slope)).fill(0);
    addUp(gradients, Math.round(BINS_A_PIXEL * slope * 2 ** FRACTION_BITS), bins);
    return blurredEnergyOf(bins);
  };
}

function addUp({ along, across, weights }: Gradients, shift: number, bins: Int32Array): void {
  const middle = bins.length >> 1;
  for (let n = 0; n < along.length; n++)
    bins[BINS_A_PIXEL * across[n]! - ((Math.imul(shift, along[n]!) + HALF) >> FRACTION_BITS) + middle]! += weights[n]!;
}

/** A triangle's second difference is three spikes, so two running sums make the blur. */
function blurredEnergyOf(bins: Int32Array): number {
  let rise = 0;
  let blurred = 0;
  let energy = 0;
  for (let bin = 2 * BLUR; bin < bins.length; bin++) {
    rise += bins[bin]! - 2 * bins[bin - BLUR]! + bins[bin - 2 * BLUR]!;
    blurred += rise;
    energy += blurred * blurred;
  }
  return energy;
}
