// The innermost loops of the CPU, in AssemblyScript with SIMD. src/cpu/line-kernels.ts says what each one does, and
// src/cpu/plain-kernels.ts is the same in plain TypeScript. Addresses and strides are in bytes.
//
// A vector is four floats: one pixel of three or four channels, two of two, or four of one. A loop may read and write
// up to three pixels past its count.

import { ALPHA_TOLERANCE, SLACK_ABOVE, SLACK_BELOW } from '../src/plan/filters/limiter';
import { GROUP, RUN } from './runs';

function fullOf<T>(): f32 {
  return isFloat<T>() ? 1 : sizeof<T>() === 1 ? 255 : 65535;
}

function premultiplied(pixel: v128): v128 {
  return f32x4.mul(pixel, f32x4.shuffle(pixel, f32x4.splat(1), 3, 3, 3, 4));
}

function loadAny<T>(from: usize, stride: i32, count: i32, channels: i32, to: usize): void {
  const scale: f32 = 1 / inline.always(fullOf<T>());
  const size = i32(sizeof<T>());
  if (channels === 1) {
    for (; count > 0; count--, from += stride, to += 4) store<f32>(to, f32(load<T>(from)) * scale);
    return;
  }
  for (; count > 0; count--, from += stride, to += channels === 2 ? 8 : 16) {
    const alpha: f32 = channels === 3 ? 1 : f32(load<T>(from + (channels - 1) * size)) * scale;
    store<f32>(to, f32(load<T>(from)) * scale * alpha);
    store<f32>(to, channels === 2 ? alpha : f32(load<T>(from + size)) * scale * alpha, 4);
    if (channels === 2) continue;
    store<f32>(to, f32(load<T>(from + 2 * size)) * scale * alpha, 8);
    store<f32>(to, alpha, 12);
  }
}

/** The steps of each table in src/pixels/srgb.ts, and where the one that encodes begins. */
const CURVE_STEPS = 16 * 255;
const ENCODING = 4 * (CURVE_STEPS + 2);

/** Looks four values from 0 to 1 up in a table. */
function interpolate(table: usize, shares: v128): v128 {
  const positions = f32x4.mul(shares, f32x4.splat(f32(CURVE_STEPS)));
  const steps = f32x4.floor(positions);
  // Adding 2²³ leaves a whole number in a float's low bits.
  const offsets = i32x4.shl(f32x4.add(steps, f32x4.splat(8388608)), 2);
  const first = v128.load64_lane(
    table + i16x8.extract_lane_u(offsets, 2),
    v128.load64_zero(table + i16x8.extract_lane_u(offsets, 0)),
    1,
  );
  const second = v128.load64_lane(
    table + i16x8.extract_lane_u(offsets, 6),
    v128.load64_zero(table + i16x8.extract_lane_u(offsets, 4)),
    1,
  );
  const below = f32x4.shuffle(first, second, 0, 2, 4, 6);
  const above = f32x4.shuffle(first, second, 1, 3, 5, 7);
  return f32x4.add(below, f32x4.mul(f32x4.sub(positions, steps), f32x4.sub(above, below)));
}

function decoded<T>(from: usize, curves: usize): f32 {
  if (sizeof<T>() === 1) return load<f32>(curves + (usize(load<T>(from)) << 6));
  const position = f32(load<T>(from)) * (f32(CURVE_STEPS) / 65535);
  const entry = curves + 4 * usize(position);
  return load<f32>(entry) + (position - floor<f32>(position)) * (load<f32>(entry, 4) - load<f32>(entry));
}

function loadDecoded<T>(from: usize, stride: i32, count: i32, channels: i32, curves: usize, to: usize): void {
  const scale: f32 = 1 / inline.always(fullOf<T>());
  const size = i32(sizeof<T>());
  for (; channels === 1 && count > 0; count--, from += stride, to += 4)
    store<f32>(to, inline.always(decoded<T>(from, curves)));
  // Opaque bytes go from the table straight to their place.
  for (; size === 1 && channels > 2 && count > 0; count--, from += stride, to += 16) {
    const bytes = load<u32>(from);
    if (channels === 4 && bytes < 0xff000000) break;
    store<u32>(to, load<u32>(curves + ((bytes & 0xff) << 6)));
    store<u32>(to, load<u32>(curves + ((bytes & 0xff00) >> 2)), 4);
    store<u32>(to, load<u32>(curves + ((bytes & 0xff0000) >> 10)), 8);
    store<f32>(to, 1, 12);
  }
  for (; count > 0; count--, from += stride, to += channels === 2 ? 8 : 16) {
    const alpha: f32 = channels === 3 ? 1 : f32(load<T>(from + (channels - 1) * size)) * scale;
    let pixel = f32x4.replace_lane(f32x4.splat(1), 0, inline.always(decoded<T>(from, curves)));
    if (channels > 2) {
      pixel = f32x4.replace_lane(pixel, 1, inline.always(decoded<T>(from + size, curves)));
      pixel = f32x4.replace_lane(pixel, 2, inline.always(decoded<T>(from + 2 * size, curves)));
    }
    pixel = f32x4.mul(pixel, f32x4.splat(alpha));
    if (channels === 2) v128.store64_lane(to, pixel, 0);
    else v128.store(to, pixel);
  }
}

/** The first four bytes, where 1 is full. */
function sharesOf(bytes: v128): v128 {
  const levels = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(bytes));
  return f32x4.mul(f32x4.convert_i32x4_s(levels), f32x4.splat(1.0 / 255));
}

/** Writes all sixteen bytes as floats. */
function storeShares(bytes: v128, to: usize): void {
  const scale = f32x4.splat(1.0 / 255);
  const low = i16x8.extend_low_i8x16_u(bytes);
  const high = i16x8.extend_high_i8x16_u(bytes);
  v128.store(to, f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(low)), scale));
  v128.store(to, f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_u(low)), scale), 16);
  v128.store(to, f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(high)), scale), 32);
  v128.store(to, f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_u(high)), scale), 48);
}

/** Unpacks RGB or RGBA neighbours a vector at a time, for as long as they need no premultiplying. Returns how many that was. */
function loadOpaqueBytes(from: usize, count: i32, channels: i32, to: usize): i32 {
  const opaque = i32x4.splat(0xff000000);
  let done = 0;
  for (; channels === 3 && done + 4 <= count; done += 4, from += 12, to += 64) {
    const spread = i8x16.swizzle(v128.load(from), i8x16(0, 1, 2, -1, 3, 4, 5, -1, 6, 7, 8, -1, 9, 10, 11, -1));
    inline.always(storeShares(v128.or(spread, opaque), to));
  }
  for (; channels === 4 && done + 4 <= count; done += 4, from += 16, to += 64) {
    const pixels = v128.load(from);
    if (v128.any_true(v128.andnot(opaque, pixels))) break;
    inline.always(storeShares(pixels, to));
  }
  return done;
}

export function unpack(
  from: usize,
  stride: i32,
  count: i32,
  channels: i32,
  depth: i32,
  curves: usize,
  to: usize,
): void {
  if (curves && depth === 16) return loadDecoded<u16>(from, stride, count, channels, curves, to);
  if (curves) return loadDecoded<u8>(from, stride, count, channels, curves, to);
  if (depth === 32) return loadAny<f32>(from, stride, count, channels, to);
  if (depth === 16) return loadAny<u16>(from, stride, count, channels, to);
  const opaque = stride === channels ? loadOpaqueBytes(from, count, channels, to) : 0;
  from += opaque * stride;
  to += opaque * 16;
  count -= opaque;
  if (channels < 3) return loadAny<u8>(from, stride, count, channels, to);
  const missingAlpha = i32x4(channels === 3 ? 0xff000000 : 0, 0, 0, 0);
  for (; count > 0; count--, from += stride, to += 16) {
    const bytes = v128.or(v128.load32_zero(from), missingAlpha);
    v128.store(to, inline.always(premultiplied(inline.always(sharesOf(bytes)))));
  }
}

/** Writes the pixels of one vector, `stride` apart. */
function scatter(pixels: v128, lanes: i32, to: usize, stride: i32): void {
  if (lanes === 4) {
    v128.store(to, pixels);
  } else if (lanes === 2) {
    v128.store64_lane(to, pixels, 0);
    v128.store64_lane(to + stride, pixels, 1);
  } else {
    v128.store32_lane(to, pixels, 0);
    v128.store32_lane(to + stride, pixels, 1);
    v128.store32_lane(to + 2 * stride, pixels, 2);
    v128.store32_lane(to + 3 * stride, pixels, 3);
  }
}

function fourTaps(from: usize, gap: i32, a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(
    f32x4.add(f32x4.mul(v128.load(from), a), f32x4.mul(v128.load(from + gap), b)),
    f32x4.add(f32x4.mul(v128.load(from + 2 * gap), c), f32x4.mul(v128.load(from + 3 * gap), d)),
  );
}

/** Each pixel's alpha, in all of its lanes. */
function alphas(pixels: v128, lanes: i32): v128 {
  return lanes === 4 ? f32x4.shuffle(pixels, pixels, 3, 3, 3, 3) : f32x4.shuffle(pixels, pixels, 1, 1, 3, 3);
}

/** 1 in the lanes that hold colour, and 0 in those of alpha. */
function colorLanes(lanes: i32): v128 {
  return lanes === 4 ? f32x4(1, 1, 1, 0) : lanes === 2 ? f32x4(1, 0, 1, 0) : f32x4(1, 1, 1, 1);
}

function clamped(values: v128, least: v128, most: v128): v128 {
  return f32x4.pmin(f32x4.pmax(values, least), most);
}

function limited(pixels: v128, least: v128, most: v128, lanes: i32, share: f32): v128 {
  let slack = inline.always(colorLanes(lanes));
  if (lanes > 1) {
    const excess = f32x4.abs(f32x4.sub(pixels, inline.always(clamped(pixels, least, most))));
    const used = f32x4.mul(inline.always(alphas(excess, lanes)), f32x4.splat(f32(1 / ALPHA_TOLERANCE)));
    slack = f32x4.sub(slack, f32x4.pmin(used, slack));
  }
  const below = f32x4.mul(f32x4.abs(least), f32x4.mul(slack, f32x4.splat(share * f32(SLACK_BELOW))));
  const above = f32x4.mul(f32x4.abs(most), f32x4.mul(slack, f32x4.splat(share * f32(SLACK_ABOVE))));
  return inline.always(clamped(pixels, f32x4.sub(least, below), f32x4.add(most, above)));
}

/** Compiled for each size of `Pixel`, so that its taps lie at constant offsets. Inlined copies would be merged again. */
function convolvePixels<Pixel>(
  weights: usize,
  taps: i32,
  lobe: i32,
  lobeTaps: i32,
  from: usize,
  count: i32,
  to: usize,
  stride: i32,
): void {
  const gap = i32(sizeof<Pixel>());
  const lanes = gap / 4;
  const w0 = v128.load32_splat(weights, 0);
  const w1 = v128.load32_splat(weights, 4);
  const w2 = v128.load32_splat(weights, 8);
  const w3 = v128.load32_splat(weights, 12);
  const w4 = v128.load32_splat(weights, 16);
  const w5 = v128.load32_splat(weights, 20);
  const w6 = v128.load32_splat(weights, 24);
  const w7 = v128.load32_splat(weights, 28);
  for (; count > 0; count -= 4 / lanes, from += 16, to += (4 / lanes) * stride) {
    let sum = inline.always(fourTaps(from, gap, w0, w1, w2, w3));
    if (taps > 4) sum = f32x4.add(sum, inline.always(fourTaps(from + 4 * gap, gap, w4, w5, w6, w7)));
    // There are registers for eight weights. The rest are read again each time.
    for (let tap = 8; tap < taps; tap += 4) {
      const at = weights + 4 * tap;
      const four = inline.always(
        fourTaps(
          from + tap * gap,
          gap,
          v128.load32_splat(at),
          v128.load32_splat(at, 4),
          v128.load32_splat(at, 8),
          v128.load32_splat(at, 12),
        ),
      );
      sum = f32x4.add(sum, four);
    }
    if (lobeTaps) {
      const first = v128.load(from + lobe * gap);
      const second = v128.load(from + (lobe + 1) * gap);
      const last = v128.load(from + (lobe + lobeTaps - 1) * gap);
      const least = f32x4.pmin(f32x4.pmin(first, second), last);
      const most = f32x4.pmax(f32x4.pmax(first, second), last);
      sum = inline.always(limited(sum, least, most, lanes, 1));
    }
    inline.always(scatter(sum, lanes, to, stride));
  }
}

export function convolve(
  weights: usize,
  taps: i32,
  lobe: i32,
  lobeTaps: i32,
  from: usize,
  count: i32,
  lanes: i32,
  to: usize,
  stride: i32,
): void {
  if (lanes === 4) convolvePixels<v128>(weights, taps, lobe, lobeTaps, from, count, to, stride);
  else if (lanes === 2) convolvePixels<f64>(weights, taps, lobe, lobeTaps, from, count, to, stride);
  else convolvePixels<f32>(weights, taps, lobe, lobeTaps, from, count, to, stride);
}

/** The offsets of four taps, whose indices a table holds as floats. Adding 2²³ leaves each in its float's low bits. */
function offsetsAt(indices: usize, gap: i32): v128 {
  return i16x8.mul(f32x4.add(v128.load(indices), f32x4.splat(8388608)), i32x4.splat(gap));
}

/** Holds a pixel near the taps under its main lobe. */
function limitedBy(pixel: v128, first: usize, last: usize, gap: i32, slack: f32): v128 {
  let least = v128.load(last);
  let most = least;
  for (let tap = first; tap < last; tap += gap) {
    least = f32x4.pmin(least, v128.load(tap));
    most = f32x4.pmax(most, v128.load(tap));
  }
  return inline.always(limited(pixel, least, most, gap / 4, slack));
}

function storePixel<Pixel>(to: usize, pixel: v128): void {
  if (sizeof<Pixel>() === 16) v128.store(to, pixel);
  else if (sizeof<Pixel>() === 8) v128.store64_lane(to, pixel, 0);
  else v128.store32_lane(to, pixel, 0);
}

/** Four neighbours share their reads, and their four sums do not wait for each other. */
function resamplePixels<Pixel>(
  table: usize,
  slack: f32,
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
  const gap = i32(sizeof<Pixel>());
  for (; count > 0; position += RUN * step, pixel = 0) {
    const whole = Math.floor(position);
    const row = table + 4 * (2 * RUN + 2 + i32((position - whole) * phases + 0.5) * (window + 2) * RUN);
    const run = from + i32(whole) * gap;
    for (; pixel < RUN && count > 0; pixel += GROUP, count -= GROUP, to += GROUP * stride) {
      const start = load<i32>(table + 4 * pixel);
      let taps = load<i32>(table + 4 * pixel, 4 * (RUN + GROUP - 1)) - start;
      let tap = run + start * gap;
      let weights = row + 4 * (start * RUN + pixel);
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      // With one lane, a single vector holds all four sums.
      for (; gap === 4 && taps > 0; taps--, tap += gap, weights += 4 * RUN)
        a = f32x4.add(a, f32x4.mul(v128.load32_splat(tap), v128.load(weights)));
      for (; gap > 4 && taps > 0; taps--, tap += gap, weights += 4 * RUN) {
        const value = v128.load(tap);
        a = f32x4.add(a, f32x4.mul(value, v128.load32_splat(weights, 0)));
        b = f32x4.add(b, f32x4.mul(value, v128.load32_splat(weights, 4)));
        c = f32x4.add(c, f32x4.mul(value, v128.load32_splat(weights, 8)));
        d = f32x4.add(d, f32x4.mul(value, v128.load32_splat(weights, 12)));
      }
      if (gap === 4) {
        b = f32x4.shuffle(a, a, 1, 1, 1, 1);
        c = f32x4.shuffle(a, a, 2, 2, 2, 2);
        d = f32x4.shuffle(a, a, 3, 3, 3, 3);
      }
      if (slack > 0) {
        const lobes = row + 4 * (window * RUN + pixel);
        const firsts = i32x4.add(inline.always(offsetsAt(lobes, gap)), i32x4.splat(i32(run)));
        const lasts = i32x4.add(inline.always(offsetsAt(lobes + 4 * RUN, gap)), i32x4.splat(i32(run)));
        a = inline.always(limitedBy(a, i32x4.extract_lane(firsts, 0), i32x4.extract_lane(lasts, 0), gap, slack));
        b = inline.always(limitedBy(b, i32x4.extract_lane(firsts, 1), i32x4.extract_lane(lasts, 1), gap, slack));
        c = inline.always(limitedBy(c, i32x4.extract_lane(firsts, 2), i32x4.extract_lane(lasts, 2), gap, slack));
        d = inline.always(limitedBy(d, i32x4.extract_lane(firsts, 3), i32x4.extract_lane(lasts, 3), gap, slack));
      }
      inline.always(storePixel<Pixel>(to, a));
      inline.always(storePixel<Pixel>(to + stride, b));
      inline.always(storePixel<Pixel>(to + 2 * stride, c));
      inline.always(storePixel<Pixel>(to + 3 * stride, d));
    }
  }
}

export function resample(
  table: usize,
  slack: f32,
  position: f64,
  step: f64,
  pixel: i32,
  from: usize,
  count: i32,
  lanes: i32,
  to: usize,
  stride: i32,
): void {
  if (lanes === 4) resamplePixels<v128>(table, slack, position, step, pixel, from, count, to, stride);
  else if (lanes === 2) resamplePixels<f64>(table, slack, position, step, pixel, from, count, to, stride);
  else resamplePixels<f32>(table, slack, position, step, pixel, from, count, to, stride);
}

function pairOf(weight: f32, first: usize, second: usize): v128 {
  return f32x4.mul(f32x4.splat(weight), f32x4.add(v128.load(first), v128.load(second)));
}

export function weighSix(
  outer: f32,
  middle: f32,
  inner: f32,
  from: usize,
  gap: i32,
  step: i32,
  count: i32,
  to: usize,
  stride: i32,
): void {
  for (; count > 0; count--, from += step, to += stride) {
    const outside = f32x4.add(
      inline.always(pairOf(outer, from, from + 5 * gap)),
      inline.always(pairOf(middle, from + gap, from + 4 * gap)),
    );
    v128.store(to, f32x4.add(outside, inline.always(pairOf(inner, from + 2 * gap, from + 3 * gap))));
  }
}

function weighed(weights: usize, from: usize, gap: i32, tap: i32): v128 {
  return f32x4.mul(v128.load32_splat(weights + 4 * tap), v128.load(from + tap * gap));
}

function weighedPair(weights: usize, from: usize, gap: i32, tap: i32): v128 {
  return f32x4.add(
    inline.always(weighed(weights, from, gap, tap)),
    inline.always(weighed(weights, from, gap, 6 - tap)),
  );
}

export function weighSeven(
  weights: usize,
  weightStep: i32,
  from: usize,
  gap: i32,
  step: i32,
  count: i32,
  to: usize,
  stride: i32,
): void {
  for (; count > 0; count--, weights += weightStep, from += step, to += stride) {
    const outside = f32x4.add(
      inline.always(weighedPair(weights, from, gap, 0)),
      inline.always(weighedPair(weights, from, gap, 1)),
    );
    const inside = f32x4.add(
      inline.always(weighedPair(weights, from, gap, 2)),
      inline.always(weighed(weights, from, gap, 3)),
    );
    v128.store(to, f32x4.add(outside, inside));
  }
}

/** Colour over alpha, and alpha within 0 and 1 in the last lane. Zeros where alpha is too faint. */
function straight(pixel: v128, minAlpha: v128): v128 {
  const alpha = f32x4.shuffle(pixel, pixel, 3, 3, 3, 3);
  const divided = f32x4.div(pixel, f32x4.shuffle(alpha, f32x4.pmax(f32x4.splat(1), alpha), 0, 1, 2, 4));
  return v128.and(divided, f32x4.ge(alpha, minAlpha));
}

/** Adding 2²³ leaves the nearest whole number in a float's low bits, with ties to even. */
function rounded(levels: v128, full: v128): v128 {
  return f32x4.add(f32x4.pmin(f32x4.pmax(f32x4.splat(0), levels), full), f32x4.splat(8388608));
}

function encoded(light: v128, curves: usize): v128 {
  // In this order, whatever lies in a lane past the line's end becomes a number.
  const inRange = f32x4.pmin(f32x4.pmax(f32x4.splat(0), light), f32x4.splat(1));
  return inline.always(interpolate(curves + ENCODING, f32x4.sqrt(inRange)));
}

function withEncodedColor(pixel: v128, curves: usize): v128 {
  return f32x4.shuffle(inline.always(encoded(pixel, curves)), pixel, 0, 1, 2, 7);
}

function storeAny<T>(
  from: usize,
  count: i32,
  channels: i32,
  curves: usize,
  minAlpha: f32,
  bias: f32,
  to: usize,
  stride: i32,
): void {
  const full = f32x4.splat(inline.always(fullOf<T>()));
  const size = i32(sizeof<T>());
  for (; count > 0; count--, from += channels === 3 ? 16 : 4 * channels, to += stride) {
    let pixel = v128.load(from);
    if (channels === 2) pixel = f32x4.shuffle(pixel, pixel, 0, 1, 1, 1);
    if (!(channels & 1)) pixel = inline.always(straight(pixel, f32x4.splat(minAlpha)));
    if (!isFloat<T>() && curves) pixel = inline.always(withEncodedColor(pixel, curves));
    if (!isFloat<T>()) pixel = inline.always(rounded(f32x4.add(f32x4.mul(pixel, full), f32x4.splat(bias)), full));
    v128.store_lane<T>(to, pixel, 0);
    if (channels > 2) {
      v128.store_lane<T>(to + size, pixel, u8(4 / sizeof<T>()));
      v128.store_lane<T>(to + 2 * size, pixel, u8(8 / sizeof<T>()));
    }
    if (!(channels & 1)) v128.store_lane<T>(to + (channels - 1) * size, pixel, u8(12 / sizeof<T>()));
  }
}

export function pack(
  from: usize,
  count: i32,
  channels: i32,
  depth: i32,
  curves: usize,
  minAlpha: f32,
  bias: f32,
  to: usize,
  stride: i32,
): void {
  if (depth === 32) return storeAny<f32>(from, count, channels, curves, minAlpha, bias, to, stride);
  if (depth === 16) return storeAny<u16>(from, count, channels, curves, minAlpha, bias, to, stride);
  const full = f32x4.splat(255);
  const least = f32x4.splat(minAlpha);
  const nudge = f32x4.splat(bias);
  if (channels === 4) {
    for (; count > 0; count--, from += 16, to += stride) {
      let pixel = inline.always(straight(v128.load(from), least));
      if (curves) pixel = inline.always(withEncodedColor(pixel, curves));
      pixel = inline.always(rounded(f32x4.add(f32x4.mul(pixel, full), nudge), full));
      v128.store32_lane(to, i8x16.shuffle(pixel, pixel, 0, 4, 8, 12, 0, 4, 8, 12, 0, 4, 8, 12, 0, 4, 8, 12), 0);
    }
    return;
  }
  for (; channels === 3 && count > 0; count--, from += 16, to += stride) {
    let pixel = v128.load(from);
    if (curves) pixel = inline.always(encoded(pixel, curves));
    pixel = inline.always(rounded(f32x4.add(f32x4.mul(pixel, full), nudge), full));
    v128.store8_lane(to, pixel, 0);
    v128.store8_lane(to, pixel, 4, 1);
    v128.store8_lane(to, pixel, 8, 2);
  }
  for (; channels === 1 && count >= 4; count -= 4, from += 16, to += 4 * stride) {
    let pixels = v128.load(from);
    if (curves) pixels = inline.always(encoded(pixels, curves));
    pixels = inline.always(rounded(f32x4.add(f32x4.mul(pixels, full), nudge), full));
    v128.store8_lane(to, pixels, 0);
    v128.store8_lane(to + stride, pixels, 4);
    v128.store8_lane(to + 2 * stride, pixels, 8);
    v128.store8_lane(to + 3 * stride, pixels, 12);
  }
  storeAny<u8>(from, count, channels, curves, minAlpha, bias, to, stride);
}

function gatherUnits<T>(
  rowStarts: usize,
  columnShifts: usize,
  along: i32,
  step: i32,
  count: i32,
  to: usize,
  stride: i32,
): void {
  for (; count > 0; count--, columnShifts += 4, along += step, to += stride) {
    store<T>(to, load<T>(load<i32>(rowStarts - 4 * load<i32>(columnShifts)) + along));
  }
}

export function gather(
  rowStarts: usize,
  columnShifts: usize,
  along: i32,
  step: i32,
  count: i32,
  bytes: i32,
  to: usize,
  stride: i32,
): void {
  if (bytes === 4) gatherUnits<u32>(rowStarts, columnShifts, along, step, count, to, stride);
  else if (bytes === 2) gatherUnits<u16>(rowStarts, columnShifts, along, step, count, to, stride);
  else gatherUnits<u8>(rowStarts, columnShifts, along, step, count, to, stride);
}
