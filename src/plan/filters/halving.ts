/**
 * The weights that halve an even number of pixels: three boxes of two pixels and one of three, convolved.
 * None is negative, so a halved copy has no overshoot to lose and fits its source's format. They keep out what would
 * alias into the two thirds of its band that are used. They also blur: see unblurring.ts.
 */
export const HALVING_WEIGHTS = [1, 4, 7, 7, 4, 1] as const;
export const HALVING_SUM = 24;

/** Those weights without one of their boxes of two. */
export const SMOOTHING_WEIGHTS = [1, 3, 4, 3, 1] as const;
export const SMOOTHING_SUM = 12;

export const EVEN_TAPS = HALVING_WEIGHTS.length;
export const ODD_TAPS = EVEN_TAPS + 1;

/**
 * Writes the seven weights for one of `count` pixels that are made of twice as many and one more. Along such a line the taps
 * drift by that one pixel. A quadratic B-spline stands in for the box of two, as it blurs as much wherever it lies.
 */
export function writeOddWeights(index: number, count: number, table: Float32Array, at: number): void {
  // Counted from the nearer end, so that a mirrored picture rounds alike.
  const fromEnd = Math.min(index, count - 1 - index);
  const drift = (fromEnd + 0.5) / count;
  const [before, middle, after] = [(1 - drift) ** 2 / 2, 0.5 + drift * (1 - drift), drift ** 2 / 2];
  const smoothing = (tap: number): number => (tap >= 0 && tap < SMOOTHING_WEIGHTS.length ? SMOOTHING_WEIGHTS[tap]! : 0);
  for (let tap = 0; tap < ODD_TAPS; tap++) {
    table[at + (fromEnd === index ? tap : ODD_TAPS - 1 - tap)] =
      (before * smoothing(tap) + middle * smoothing(tap - 1) + after * smoothing(tap - 2)) / SMOOTHING_SUM;
  }
}

/**
 * Added before a halved 8-bit value is rounded. The ties of an even halving are then decided well clear of any float's
 * error, so that the CPU and every GPU make the same copy.
 */
export const HALVING_BIAS = 0.0009;
