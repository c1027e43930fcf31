// Shortcuts in integers for 8-bit pictures. src/cpu/byte-kernels.ts says what each one does. All rest on the dot product, which
// weighs two taps of four channels in one instruction, where floats take two for each tap.

import { lowBytePairs, lowPairs } from './pairs';
import { GROUP, RUN } from './runs';

/** As in src/cpu/byte-kernels.ts. */
const WEIGHT_BITS = 14;

/** A short is a quarter of colour times alpha, counted from mid-grey. So it holds overshoot from −1.5 to 2.5, as on the GPU. */
const FULL_SHORT: f32 = (255 * 255) / 4.0;
const MID_SHORT = 8128;

function weighedPair(sum: v128, pairs: v128, weights: v128): v128 {
  return i32x4.add(sum, i32x4.dot_i16x8_s(pairs, weights));
}

function rounded(sum: v128, bits: i32): v128 {
  return i32x4.shr_s(i32x4.add(sum, i32x4.splat(1 << (bits - 1))), bits);
}

/** Two pixels. `alphaLanes` has 255 in the place of each one's alpha. */
function shortsOf(levels: v128, alphaLanes: v128): v128 {
  const alphas = v128.or(i16x8.shuffle(levels, levels, 3, 3, 3, 3, 7, 7, 7, 7), alphaLanes);
  return i16x8.sub(
    i16x8.avgr_u(i16x8.shr_u(i16x8.mul(levels, alphas), 1), i16x8.splat(0)),
    i16x8.splat(i16(MID_SHORT)),
  );
}

export function unpackShorts(from: usize, stride: i32, count: i32, channels: i32, to: usize): void {
  const missingAlpha = i32x4.splat(channels === 3 ? 0xff000000 : 0);
  const alphaLanes = i64x2.splat(i64(255) << 48);
  for (; count >= 4; count -= 4, from += 4 * stride, to += 32) {
    let bytes = v128.load32_lane(from + stride, v128.load32_zero(from), 1);
    bytes = v128.load32_lane(from + 3 * stride, v128.load32_lane(from + 2 * stride, bytes, 2), 3);
    bytes = v128.or(bytes, missingAlpha);
    v128.store(to, inline.always(shortsOf(i16x8.extend_low_i8x16_u(bytes), alphaLanes)));
    v128.store(to, inline.always(shortsOf(i16x8.extend_high_i8x16_u(bytes), alphaLanes)), 16);
  }
  for (; count > 0; count--, from += stride, to += 8) {
    const levels = i16x8.extend_low_i8x16_u(v128.or(v128.load32_zero(from), missingAlpha));
    v128.store64_lane(to, inline.always(shortsOf(levels, alphaLanes)), 0);
  }
}

function storeShorts(first: v128, second: v128, to: usize, stride: i32): void {
  const both = i16x8.narrow_i32x4_s(
    inline.always(rounded(first, WEIGHT_BITS)),
    inline.always(rounded(second, WEIGHT_BITS)),
  );
  v128.store64_lane(to, both, 0);
  v128.store64_lane(to + stride, both, 1);
}

function storeFloats(first: v128, second: v128, to: usize, stride: i32): void {
  const scale = f32x4.splat(1 / (FULL_SHORT * f32(1 << WEIGHT_BITS)));
  const mid = i32x4.splat(MID_SHORT << WEIGHT_BITS);
  v128.store(to, f32x4.mul(f32x4.convert_i32x4_s(i32x4.add(first, mid)), scale));
  v128.store(to + stride, f32x4.mul(f32x4.convert_i32x4_s(i32x4.add(second, mid)), scale));
}

export function resampleShorts(
  table: usize,
  makesFloats: bool,
  position: f64,
  step: f64,
  pixel: i32,
  from: usize,
  count: i32,
  to: usize,
  stride: i32,
): void {
  const phases = load<i32>(table, 4 * 2 * RUN);
  const window = load<i32>(table, 4 * (2 * RUN + 1));
  // With 32 fraction bits, which hold every position exactly, and which are quicker to split than a double.
  const runStep = i64(RUN * step * 4294967296.0);
  for (let fixed = i64(position * 4294967296.0); count > 0; fixed += runStep, pixel = 0) {
    const phase = i32((u64(u32(fixed)) * u64(phases) + (u64(1) << 31)) >> 32);
    const row = table + 4 * (2 * RUN + 2) + phase * 2 * window * RUN;
    const run = from + 8 * i32(fixed >> 32);
    for (; pixel < RUN && count > 0; pixel += GROUP, count -= GROUP, to += GROUP * stride) {
      const start = load<i32>(table + 4 * pixel) & ~1;
      const end = run + 8 * load<i32>(table + 4 * pixel, 4 * (RUN + GROUP - 1));
      let tap = run + 8 * start;
      let at = row + 2 * start * RUN + 4 * pixel;
      let a = i32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      do {
        const pixels = v128.load(tap);
        const pairs = inline.always(lowPairs(pixels, i32x4.shuffle(pixels, pixels, 2, 3, 2, 3)));
        const weights = v128.load(at);
        a = inline.always(weighedPair(a, pairs, i32x4.shuffle(weights, weights, 0, 0, 0, 0)));
        b = inline.always(weighedPair(b, pairs, i32x4.shuffle(weights, weights, 1, 1, 1, 1)));
        c = inline.always(weighedPair(c, pairs, i32x4.shuffle(weights, weights, 2, 2, 2, 2)));
        d = inline.always(weighedPair(d, pairs, i32x4.shuffle(weights, weights, 3, 3, 3, 3)));
        tap += 16;
        at += 4 * RUN;
      } while (tap < end);
      if (makesFloats) {
        inline.always(storeFloats(a, b, to, stride));
        inline.always(storeFloats(c, d, to + 2 * stride, stride));
      } else {
        inline.always(storeShorts(a, b, to, stride));
        inline.always(storeShorts(c, d, to + 2 * stride, stride));
      }
    }
  }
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
