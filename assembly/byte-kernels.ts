// Halves 8-bit pictures in integers. src/cpu/byte-kernels.ts says what each kernel does.

import { lowBytePairs, lowPairs, weighedPair } from './pairs';

function rounded(sum: v128, bits: i32): v128 {
  return i32x4.shr_s(i32x4.add(sum, i32x4.splat(1 << (bits - 1))), bits);
}

export function isOpaque(from: usize, count: i32): bool {
  let all = i32x4.splat(-1);
  for (; count >= 8; count -= 8, from += 32) all = v128.and(all, v128.and(v128.load(from), v128.load(from, 16)));
  for (; count > 0; count--, from += 4) all = v128.and(all, v128.load32_splat(from));
  return !v128.any_true(v128.andnot(i32x4.splat(0xff000000), all));
}

/** Sums down the columns are shifted by this much, which leaves 96 steps a level and drops no bit of an even halving. */
const COLUMN_SHIFT = 7;

/** Eight bytes of two rows, as the pairs that lie above each other. */
function rowPairs(upper: usize, lower: usize): v128 {
  return inline.always(lowBytePairs(v128.load64_zero(upper), v128.load64_zero(lower)));
}

/** Eight bytes of six rows. Their weights are small whole numbers in mirrored pairs, so the sums fit shorts all the way. */
function sixRows(from: usize, gap: i32, outer: v128, middle: v128, inner: v128): v128 {
  const outside = i16x8.add(v128.load8x8_u(from), v128.load8x8_u(from + 5 * gap));
  const between = i16x8.add(v128.load8x8_u(from + gap), v128.load8x8_u(from + 4 * gap));
  const inside = i16x8.add(v128.load8x8_u(from + 2 * gap), v128.load8x8_u(from + 3 * gap));
  return i16x8.add(i16x8.add(i16x8.mul(outside, outer), i16x8.mul(between, middle)), i16x8.mul(inside, inner));
}

function shiftedWeight(weights: usize, tap: i32): v128 {
  return i16x8.shr_s(v128.load16_splat(weights + 2 * tap), COLUMN_SHIFT);
}

export function halveDown(weights: usize, taps: i32, from: usize, gap: i32, count: i32, to: usize): void {
  const outer = inline.always(shiftedWeight(weights, 0));
  const middle = inline.always(shiftedWeight(weights, 1));
  const inner = inline.always(shiftedWeight(weights, 2));
  for (; taps === 6 && count > 0; count -= 16, from += 16, to += 32) {
    const first = inline.always(sixRows(from, gap, outer, middle, inner));
    const second = inline.always(sixRows(from + 8, gap, outer, middle, inner));
    v128.store(to, first);
    v128.store(to, second, 16);
  }
  const w01 = v128.load32_splat(weights, 0);
  const w23 = v128.load32_splat(weights, 4);
  const w45 = v128.load32_splat(weights, 8);
  const w6 = v128.load32_splat(weights, 12);
  for (; count > 0; count -= 8, from += 8, to += 16) {
    const a = inline.always(rowPairs(from, from + gap));
    const b = inline.always(rowPairs(from + 2 * gap, from + 3 * gap));
    const c = inline.always(rowPairs(from + 4 * gap, from + 5 * gap));
    const d = inline.always(rowPairs(from + 6 * gap, from + 6 * gap));
    let low = i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(a), w01);
    let high = i32x4.dot_i16x8_s(i16x8.extend_high_i8x16_u(a), w01);
    low = inline.always(weighedPair(low, i16x8.extend_low_i8x16_u(b), w23));
    high = inline.always(weighedPair(high, i16x8.extend_high_i8x16_u(b), w23));
    low = inline.always(weighedPair(low, i16x8.extend_low_i8x16_u(c), w45));
    high = inline.always(weighedPair(high, i16x8.extend_high_i8x16_u(c), w45));
    low = inline.always(weighedPair(low, i16x8.extend_low_i8x16_u(d), w6));
    high = inline.always(weighedPair(high, i16x8.extend_high_i8x16_u(d), w6));
    v128.store(
      to,
      i16x8.narrow_i32x4_s(inline.always(rounded(low, COLUMN_SHIFT)), inline.always(rounded(high, COLUMN_SHIFT))),
    );
  }
}

/** Two neighbouring pixels of a row, as pairs. */
function neighbours(from: usize, gap: i32): v128 {
  return inline.always(lowPairs(v128.load64_zero(from), v128.load64_zero(from + gap)));
}

/** After both axes, a level is `HALVING_ONE` squared over 2 to the `COLUMN_SHIFT`. That is 9, shifted by this much. */
const NINTHS_SHIFT = 17;

/** One pixel from four pairs of taps, in ninths of a level. */
function ninths(weights: usize, a: v128, b: v128, c: v128, d: v128): v128 {
  const pairs = v128.load(weights);
  let sum = i32x4.dot_i16x8_s(a, i32x4.shuffle(pairs, pairs, 0, 0, 0, 0));
  sum = inline.always(weighedPair(sum, b, i32x4.shuffle(pairs, pairs, 1, 1, 1, 1)));
  sum = inline.always(weighedPair(sum, c, i32x4.shuffle(pairs, pairs, 2, 2, 2, 2)));
  sum = inline.always(weighedPair(sum, d, i32x4.shuffle(pairs, pairs, 3, 3, 3, 3)));
  return inline.always(rounded(sum, NINTHS_SHIFT));
}

/** Two pixels, rounded to levels. A tie goes up, as it does with the floats' bias. */
function levelsOf(first: v128, second: v128): v128 {
  return i16x8.q15mulr_sat_s(i16x8.narrow_i32x4_s(first, second), i16x8.splat(i16(32768 / 9 + 1)));
}

/** The same for an even side, where every pixel has the same three pairs of weights. */
function evenNinths(a: v128, b: v128, c: v128, first: v128, second: v128, third: v128): v128 {
  const sum = inline.always(weighedPair(inline.always(weighedPair(i32x4.dot_i16x8_s(a, first), b, second)), c, third));
  return inline.always(rounded(sum, NINTHS_SHIFT));
}

/** The sums of neighbouring lanes, of one vector and then the other. */
function pairSums(a: v128, b: v128): v128 {
  return i32x4.add(i32x4.shuffle(a, b, 0, 2, 4, 6), i32x4.shuffle(a, b, 1, 3, 5, 7));
}

/** Of one channel, all of a pixel's taps lie side by side in one vector. */
function greyTaps(weights: usize, from: usize, pixel: i32): v128 {
  return i32x4.dot_i16x8_s(v128.load(from + 4 * pixel), v128.load(weights + 16 * pixel));
}

function halveGrey(weights: usize, from: usize, count: i32, to: usize): void {
  for (; count > 0; count -= 4, weights += 64, from += 16, to += 4) {
    const first = inline.always(
      pairSums(inline.always(greyTaps(weights, from, 0)), inline.always(greyTaps(weights, from, 1))),
    );
    const second = inline.always(
      pairSums(inline.always(greyTaps(weights, from, 2)), inline.always(greyTaps(weights, from, 3))),
    );
    const sums = inline.always(rounded(inline.always(pairSums(first, second)), NINTHS_SHIFT));
    const levels = inline.always(levelsOf(sums, sums));
    v128.store32_lane(to, i8x16.narrow_i16x8_u(levels, levels), 0);
  }
}

export function halveAcross(weights: usize, taps: i32, from: usize, channels: i32, count: i32, to: usize): void {
  if (channels === 1) return halveGrey(weights, from, count, to);
  const gap = 2 * channels;
  const closeUp =
    channels === 4
      ? i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)
      : i8x16(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0);
  // Each pixel's taps start two further on, so it needs only one new pair.
  let a = inline.always(neighbours(from, gap));
  let b = inline.always(neighbours(from + 2 * gap, gap));
  let c = inline.always(neighbours(from + 4 * gap, gap));
  const w01 = v128.load32_splat(weights, 0);
  const w23 = v128.load32_splat(weights, 4);
  const w45 = v128.load32_splat(weights, 8);
  for (from += 6 * gap; taps === 6 && count > 0; count -= 2, from += 4 * gap, to += 2 * channels) {
    const d = inline.always(neighbours(from, gap));
    const levels = inline.always(
      levelsOf(inline.always(evenNinths(a, b, c, w01, w23, w45)), inline.always(evenNinths(b, c, d, w01, w23, w45))),
    );
    v128.store64_lane(to, i8x16.swizzle(i8x16.narrow_i16x8_u(levels, levels), closeUp), 0);
    a = c;
    b = d;
    c = inline.always(neighbours(from + 2 * gap, gap));
  }
  for (; count > 0; count -= 4, weights += 64, from += 8 * gap, to += 4 * channels) {
    const d = inline.always(neighbours(from, gap));
    const first = inline.always(ninths(weights, a, b, c, d));
    a = inline.always(neighbours(from + 2 * gap, gap));
    const second = inline.always(ninths(weights + 16, b, c, d, a));
    b = inline.always(neighbours(from + 4 * gap, gap));
    const third = inline.always(ninths(weights + 32, c, d, a, b));
    c = inline.always(neighbours(from + 6 * gap, gap));
    const fourth = inline.always(ninths(weights + 48, d, a, b, c));
    const bytes = i8x16.narrow_i16x8_u(inline.always(levelsOf(first, second)), inline.always(levelsOf(third, fourth)));
    v128.store(to, i8x16.swizzle(bytes, closeUp));
  }
}
