// The shears of 8-bit pictures, in 16-bit integers. src/cpu/byte-kernels.ts says what each kernel does. All rest on the dot product,
// which weighs two taps of four pixels in one instruction, where floats take four.

import { highPairs, lowBytePairs, lowPairs, weighedPair } from './pairs';
import { GROUP, RUN } from './runs';

/** As in src/cpu/byte-kernels.ts. */
const WEIGHT_BITS = 14;
const LEVEL_BITS = 6;

/** A sum starts with this, so that it is rounded. */
const HALF_WEIGHT = 1 << (WEIGHT_BITS - 1);

/** Shorts count from mid-grey, so that they hold overshoot from −1.5 to 2.5, as on the GPU. */
const MID_SHORT = 128 << LEVEL_BITS;
const FULL_SHORT = 255 << LEVEL_BITS;

/** The first four bytes of four pixels, channel by channel. */
function fourPixels(from: usize, stride: i32): v128 {
  let pixels = v128.load(from);
  if (stride === 3) return i8x16.shuffle(pixels, pixels, 0, 3, 6, 9, 1, 4, 7, 10, 2, 5, 8, 11, 3, 6, 9, 12);
  if (stride !== 4) {
    pixels = v128.load32_lane(from + 2 * stride, v128.load32_lane(from + stride, pixels, 1), 2);
    pixels = v128.load32_lane(from + 3 * stride, pixels, 3);
  }
  return i8x16.shuffle(pixels, pixels, 0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
}

function lowQuads(a: v128, b: v128): v128 {
  return i32x4.shuffle(a, b, 0, 4, 1, 5);
}

function highQuads(a: v128, b: v128): v128 {
  return i32x4.shuffle(a, b, 2, 6, 3, 7);
}

/** Levels times alphas, where a level of an opaque pixel comes out exact. */
function premultiplied(levels: v128, alphas: v128): v128 {
  const products = i16x8.mul(levels, alphas);
  return i16x8.shr_u(i16x8.add(i16x8.add(products, i16x8.shr_u(products, 8)), i16x8.splat(2)), 8 - LEVEL_BITS);
}

function storeColor(levels: v128, alphas: v128, planes: i32, to: usize): void {
  const shorts = planes === 4 ? inline.always(premultiplied(levels, alphas)) : i16x8.shl(levels, LEVEL_BITS);
  v128.store(to, i16x8.sub(shorts, i16x8.splat(i16(MID_SHORT))));
}

export function unpackShorts(from: usize, stride: i32, count: i32, planes: i32, to: usize, gap: i32): void {
  for (; stride === 1 && count > 0; count -= 8, from += 8, to += 16)
    inline.always(storeColor(v128.load8x8_u(from), i16x8.splat(0), 1, to));
  while (count > 0) {
    // The last few go one at a time, as a column's next pixel may lie outside the memory.
    const pixels = count < 8 ? 1 : 8;
    const step = count < 8 ? 0 : stride;
    const first = inline.always(fourPixels(from, step));
    const second = inline.always(fourPixels(from + 4 * step, step));
    const redAndGreen = inline.always(lowQuads(first, second));
    const blueAndAlpha = inline.always(highQuads(first, second));
    const alphas = i16x8.extend_high_i8x16_u(blueAndAlpha);
    inline.always(storeColor(i16x8.extend_low_i8x16_u(redAndGreen), alphas, planes, to));
    if (planes > 1) {
      inline.always(storeColor(i16x8.extend_high_i8x16_u(redAndGreen), alphas, planes, to + gap));
      inline.always(storeColor(i16x8.extend_low_i8x16_u(blueAndAlpha), alphas, planes, to + 2 * gap));
    }
    if (planes === 4) inline.always(storeColor(alphas, alphas, 1, to + 3 * gap));
    count -= pixels;
    from += pixels * stride;
    to += 2 * pixels;
  }
}

function narrowed(first: v128, second: v128): v128 {
  return i16x8.narrow_i32x4_s(i32x4.shr_s(first, WEIGHT_BITS), i32x4.shr_s(second, WEIGHT_BITS));
}

function fourTaps(sum: v128, from: usize, first: v128, second: v128): v128 {
  return inline.always(
    weighedPair(inline.always(weighedPair(sum, v128.load(from), first)), v128.load(from, 4), second),
  );
}

/** A vector of a line holds two taps of every other pixel, so the even and the odd pixels are summed apart. */
export function convolveShorts(weights: usize, taps: i32, from: usize, count: i32, to: usize): void {
  const half = i32x4.splat(HALF_WEIGHT);
  const w01 = v128.load32_splat(weights, 0);
  const w23 = v128.load32_splat(weights, 4);
  const w45 = v128.load32_splat(weights, 8);
  const w67 = v128.load32_splat(weights, 12);
  for (; count > 0; count -= 8, from += 16, to += 16) {
    let even = inline.always(fourTaps(half, from, w01, w23));
    let odd = inline.always(fourTaps(half, from + 2, w01, w23));
    if (taps > 4) {
      even = inline.always(fourTaps(even, from + 8, w45, w67));
      odd = inline.always(fourTaps(odd, from + 10, w45, w67));
    }
    for (let at = 16; at < 2 * taps; at += 8) {
      const first = v128.load32_splat(weights + at);
      const second = v128.load32_splat(weights + at, 4);
      even = inline.always(fourTaps(even, from + at, first, second));
      odd = inline.always(fourTaps(odd, from + at + 2, first, second));
    }
    const both = inline.always(narrowed(even, odd));
    v128.store(to, i16x8.shuffle(both, both, 0, 4, 1, 5, 2, 6, 3, 7));
  }
}

/** A run of one plane. Its two halves share their reads. */
function greyRun(weights: usize, tap: usize, window: i32, to: usize): void {
  const end = tap + 2 * window;
  let first = i32x4.splat(HALF_WEIGHT);
  let second = first;
  // Four pairs at a time while there are so many, as the loop's own work is as much as a pair's.
  for (; tap + 16 <= end; tap += 16, weights += 16 * RUN) {
    const a = v128.load32_splat(tap, 0);
    const b = v128.load32_splat(tap, 4);
    const c = v128.load32_splat(tap, 8);
    const d = v128.load32_splat(tap, 12);
    first = inline.always(weighedPair(first, a, v128.load(weights, 0)));
    second = inline.always(weighedPair(second, a, v128.load(weights, 16)));
    first = inline.always(weighedPair(first, b, v128.load(weights, 32)));
    second = inline.always(weighedPair(second, b, v128.load(weights, 48)));
    first = inline.always(weighedPair(first, c, v128.load(weights, 64)));
    second = inline.always(weighedPair(second, c, v128.load(weights, 80)));
    first = inline.always(weighedPair(first, d, v128.load(weights, 96)));
    second = inline.always(weighedPair(second, d, v128.load(weights, 112)));
  }
  for (; tap < end; tap += 4, weights += 4 * RUN) {
    const pair = v128.load32_splat(tap);
    first = inline.always(weighedPair(first, pair, v128.load(weights)));
    second = inline.always(weighedPair(second, pair, v128.load(weights, 16)));
  }
  v128.store(to, inline.always(narrowed(first, second)));
}

/** Four pixels of three or four planes, which share their weights. */
function colorGroup(weights: usize, tap: usize, end: usize, planes: i32, gap: i32, to: usize): void {
  let red = i32x4.splat(HALF_WEIGHT);
  let green = red;
  let blue = red;
  let alpha = red;
  for (; tap < end; tap += 4, weights += 4 * RUN) {
    const pairs = v128.load(weights);
    red = inline.always(weighedPair(red, v128.load32_splat(tap), pairs));
    green = inline.always(weighedPair(green, v128.load32_splat(tap + gap), pairs));
    blue = inline.always(weighedPair(blue, v128.load32_splat(tap + 2 * gap), pairs));
    if (planes === 4) alpha = inline.always(weighedPair(alpha, v128.load32_splat(tap + 3 * gap), pairs));
  }
  const redAndGreen = inline.always(narrowed(red, green));
  const blueAndAlpha = inline.always(narrowed(blue, alpha));
  v128.store64_lane(to, redAndGreen, 0);
  v128.store64_lane(to + gap, redAndGreen, 1);
  v128.store64_lane(to + 2 * gap, blueAndAlpha, 0);
  if (planes === 4) v128.store64_lane(to + 3 * gap, blueAndAlpha, 1);
}

/** Compiled for grey and for colour, by the size of `Pixel`, so that neither takes the other's registers. */
function resampleRuns<Pixel>(
  table: usize,
  position: f64,
  step: f64,
  from: usize,
  count: i32,
  planes: i32,
  gap: i32,
  to: usize,
): void {
  const phases = load<i32>(table, 4 * 2 * RUN);
  const window = load<i32>(table, 4 * (2 * RUN + 1));
  // With 32 fraction bits, which hold every position exactly, and which are quicker to split than a double.
  const runStep = i64(RUN * step * 4294967296.0);
  for (let fixed = i64(position * 4294967296.0); count > 0; count -= RUN, fixed += runStep, to += 2 * RUN) {
    const phase = i32((u64(u32(fixed)) * u64(phases) + (u64(1) << 31)) >> 32);
    const row = table + 4 * (2 * RUN + 2) + phase * 2 * window * RUN;
    const run = from + 2 * i32(fixed >> 32);
    if (sizeof<Pixel>() === 1) inline.always(greyRun(row, run, window, to));
    for (let pixel = 0; sizeof<Pixel>() > 1 && pixel < RUN; pixel += GROUP) {
      const start = load<i32>(table + 4 * pixel) & ~1;
      const end = load<i32>(table + 4 * pixel, 4 * (RUN + GROUP - 1));
      inline.always(
        colorGroup(row + 2 * start * RUN + 4 * pixel, run + 2 * start, run + 2 * end, planes, gap, to + 2 * pixel),
      );
    }
  }
}

export function resampleShorts(
  table: usize,
  position: f64,
  step: f64,
  from: usize,
  count: i32,
  planes: i32,
  gap: i32,
  to: usize,
): void {
  if (planes === 1) resampleRuns<u8>(table, position, step, from, count, planes, gap, to);
  else resampleRuns<u32>(table, position, step, from, count, planes, gap, to);
}

/** Writes two columns, from their upper four shorts and their lower four. */
function storeColumns(upper: v128, lower: v128, to: usize, pitch: i32): void {
  v128.store(to, i64x2.shuffle(upper, lower, 0, 2));
  v128.store(to + pitch, i64x2.shuffle(upper, lower, 1, 3));
}

/** Four columns of two rows. */
function twoRows(from: usize, pitch: i32): v128 {
  return inline.always(lowPairs(v128.load64_zero(from), v128.load64_zero(from + pitch)));
}

export function transposeShorts(from: usize, fromPitch: i32, count: i32, to: usize, pitch: i32): void {
  for (; count > 0; count -= 4, from += 8, to += 4 * pitch) {
    const a = inline.always(twoRows(from, fromPitch));
    const b = inline.always(twoRows(from + 2 * fromPitch, fromPitch));
    const c = inline.always(twoRows(from + 4 * fromPitch, fromPitch));
    const d = inline.always(twoRows(from + 6 * fromPitch, fromPitch));
    inline.always(storeColumns(inline.always(lowQuads(a, b)), inline.always(lowQuads(c, d)), to, pitch));
    inline.always(storeColumns(inline.always(highQuads(a, b)), inline.always(highQuads(c, d)), to + 2 * pitch, pitch));
  }
}

/** Writes the low four shorts as floats, where 1 is full. */
function storeShares(shorts: v128, to: usize): void {
  const steps = i32x4.add(i32x4.extend_low_i16x8_s(shorts), i32x4.splat(MID_SHORT));
  v128.store(to, f32x4.mul(f32x4.convert_i32x4_s(steps), f32x4.splat(1 / f32(FULL_SHORT))));
}

export function shortsToFloats(from: usize, gap: i32, count: i32, planes: i32, to: usize): void {
  for (; planes === 1 && count > 0; count -= 4, from += 8, to += 16) inline.always(storeShares(v128.load(from), to));
  for (; count > 0; count -= 2, from += 4, to += 32) {
    const alphas = planes === 4 ? v128.load(from + 3 * gap) : i16x8.splat(i16(FULL_SHORT - MID_SHORT));
    const blueAndAlpha = inline.always(lowPairs(v128.load(from + 2 * gap), alphas));
    const pixels = inline.always(lowQuads(inline.always(twoRows(from, gap)), blueAndAlpha));
    inline.always(storeShares(pixels, to));
    inline.always(storeShares(i64x2.shuffle(pixels, pixels, 1, 1), to + 16));
  }
}

/** Eight shorts as levels, in the low bytes. A tie goes up. */
function levelsAt(from: usize): v128 {
  const rounding = i16x8.splat(i16(MID_SHORT + (1 << LEVEL_BITS) / 2));
  const levels = i16x8.shr_s(i16x8.add_sat_s(v128.load(from), rounding), LEVEL_BITS);
  return i8x16.narrow_i16x8_u(levels, levels);
}

export function packShorts(from: usize, gap: i32, count: i32, channels: i32, to: usize): void {
  for (let done = 0; done < count; done += 8) {
    // The last eight overlap those before, so that nothing is written past the end.
    const pixel = min(done, count - 8);
    const at = from + 2 * pixel;
    const first = inline.always(levelsAt(at));
    if (channels === 1) {
      v128.store64_lane(to + pixel, first, 0);
      continue;
    }
    const redAndGreen = inline.always(lowBytePairs(first, inline.always(levelsAt(at + gap))));
    const blueAndAlpha = inline.always(lowBytePairs(inline.always(levelsAt(at + 2 * gap)), i32x4.splat(-1)));
    v128.store(to + 4 * pixel, inline.always(lowPairs(redAndGreen, blueAndAlpha)));
    v128.store(to + 4 * pixel, inline.always(highPairs(redAndGreen, blueAndAlpha)), 16);
  }
}
