import type { Curve } from './curve.js';
import { HALVING_SUM, HALVING_WEIGHTS } from './halving.js';
import type { Kernel } from './kernels.js';
import { inverseOf, multiply } from './linear-system.js';
import { tabulateScaled, type ScaledKernel } from './scaled-kernel.js';

// Halving blurs. The shears that read a halved picture undo that with their weights.

/** The factor for a wave, by its frequency in radians a pixel of a shear's input. */
export type Boost = (frequency: number) => number;

/** Where the blur is undone exactly, as shares of Nyquist. Between them it is within 0.5%. */
const MATCHED_FREQUENCIES = [0, 0.18, 0.34, 0.48, 0.58];

/** What is left of a wave after this many halvings. Its frequency is in radians a pixel of the last copy. */
export function gainAfter(halvings: number, frequency: number): number {
  if (halvings === 0) return 1;
  const before = frequency / 2;
  const gain = HALVING_WEIGHTS.reduce((sum, weight, tap) => sum + weight * Math.cos(before * (tap - 2.5)), 0);
  return (gain / HALVING_SUM) * gainAfter(halvings - 1, before);
}

/**
 * Tabulates a curve over the last copy's pixels so that it also applies the boost. The boosted curve reaches four pixels
 * further, but only the first adds a weight that counts.
 */
export function tabulateBoosted(curve: Curve, radius: number, step: number, boost: Boost): ScaledKernel {
  return tabulateScaled(boostedCurve(curve, boost), radius + 1, step);
}

function boostedCurve(curve: Curve, boost: Boost): Curve {
  const frequencies = MATCHED_FREQUENCIES.map((share) => share * Math.PI);
  const cosines = frequencies.map((frequency) => frequencies.map((_, n) => Math.cos(n * frequency)));
  const amplitudes = multiply(inverseOf(cosines), frequencies.map(boost));
  return (distance) =>
    amplitudes.reduce((sum, amplitude, n) => sum + amplitude * (curve(distance - n) + curve(distance + n)), 0);
}

/**
 * The same for a kernel that only shifts, which has no room to grow: at each phase, the weights whose
 * response is nearest to the old one's times the boost, by least squares. Low frequencies count for most.
 */
export function boostedKernel(kernel: Kernel, boost: Boost): Kernel {
  const { taps } = kernel;
  const frequencies = Array.from({ length: 32 }, (_, n) => ((n + 0.5) * Math.PI) / 32);
  const indices = Array.from({ length: taps }, (_, tap) => tap);
  const correlations = (gains: number[]): number[][] => {
    const byLag = indices.map((lag) =>
      frequencies.reduce((sum, omega, n) => sum + gains[n]! * Math.cos(lag * omega), 0),
    );
    return indices.map((i) => indices.map((j) => byLag[Math.abs(i - j)]!));
  };
  const importance = frequencies.map((omega) => Math.cos(omega / 2) ** 6 + 1e-4);
  const fit = inverseOf(correlations(importance));
  const wanted = correlations(frequencies.map((omega, n) => importance[n]! * boost(omega)));
  // Both are symmetric, so each row of this is what one old tap adds to the new ones.
  const spreads = wanted.map((row) => multiply(fit, row));

  const weights = new Float32Array(kernel.weights.length);
  for (let row = 0; row < weights.length; row += taps) {
    let sum = 0;
    for (let to = 0; to < taps; to++) {
      let weight = 0;
      for (let from = 0; from < taps; from++) weight += kernel.weights[row + from]! * spreads[from]![to]!;
      sum += weights[row + to] = weight;
    }
    for (let to = 0; to < taps; to++) weights[row + to]! /= sum;
  }
  return { ...kernel, lobeTaps: 3, weights };
}

/** The variance of the blur, in pixels of the last copy. */
export function blurVariance(halvings: number): number {
  const moment = HALVING_WEIGHTS.reduce((sum, weight, tap) => sum + weight * (tap - 2.5) ** 2, 0) / HALVING_SUM;
  return (moment * (1 - 4 ** -halvings)) / 3;
}
