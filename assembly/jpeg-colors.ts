// The last steps of decoding a JPEG, with libjpeg's arithmetic. src/files/browser-codecs/jpeg-kernels.ts says what each one
// does. This is a module of its own, so that only a program which reads files carries it.

import { highBytePairs, highPairs, lowBytePairs, lowPairs } from './pairs';

/** Three parts of the nearer sample, and one of the other. */
function blend(near: v128, far: v128): v128 {
  return i16x8.add(i16x8.add(near, far), i16x8.shl(near, 1));
}

function blendRows(near: usize, far: usize): v128 {
  return inline.always(blend(v128.load8x8_u(near), v128.load8x8_u(far)));
}

function level(sixteenths: v128, bias: v128): v128 {
  return i16x8.shr_u(i16x8.add(sixteenths, bias), 4);
}

export function doubleChroma(near: usize, far: usize, count: i32, evenBias: i32, oddBias: i32, to: usize): void {
  const evenBiases = i16x8.splat(i16(evenBias));
  const oddBiases = i16x8.splat(i16(oddBias));
  let before = inline.always(blendRows(near - 8, far - 8));
  let own = inline.always(blendRows(near, far));
  for (; count > 0; count -= 8, near += 8, far += 8, to += 16) {
    const after = inline.always(blendRows(near + 8, far + 8));
    const even = inline.always(blend(own, i16x8.shuffle(before, own, 7, 8, 9, 10, 11, 12, 13, 14)));
    const odd = inline.always(blend(own, i16x8.shuffle(own, after, 1, 2, 3, 4, 5, 6, 7, 8)));
    before = own;
    own = after;
    v128.store(to, v128.or(inline.always(level(even, evenBiases)), i16x8.shl(inline.always(level(odd, oddBiases)), 8)));
  }
}

function oneTwoOne(a: v128, b: v128, c: v128): v128 {
  return i16x8.add(i16x8.add(a, c), i16x8.shl(b, 1));
}

function smoothRows(above: usize, row: usize, below: usize): v128 {
  return inline.always(oneTwoOne(v128.load8x8_u(above), v128.load8x8_u(row), v128.load8x8_u(below)));
}

export function smoothChroma(above: usize, row: usize, below: usize, count: i32, to: usize): void {
  // Ties go up and down in turn, so that no colour drifts.
  const biases = i32x4.splat(0x70008);
  for (; count > 0; count -= 8, above += 8, row += 8, below += 8, to += 8) {
    const sum = inline.always(
      oneTwoOne(
        inline.always(smoothRows(above - 1, row - 1, below - 1)),
        inline.always(smoothRows(above, row, below)),
        inline.always(smoothRows(above + 1, row + 1, below + 1)),
      ),
    );
    const levels = inline.always(level(sum, biases));
    v128.store64_lane(to, i8x16.narrow_i16x8_u(levels, levels), 0);
  }
}

/** −0.34414 and −0.71414, with 15 fraction bits, for blue and red side by side. */
const GREEN_WEIGHTS = (-23401 << 16) | (-11277 & 0xffff);

function greenShift(pairs: v128): v128 {
  return i32x4.shr_s(i32x4.add(i32x4.dot_i16x8_s(pairs, i32x4.splat(GREEN_WEIGHTS)), i32x4.splat(1 << 14)), 15);
}

/** Luma, plus chroma times 1 and a `fraction` of 15 bits. */
function shifted(luma: v128, chroma: v128, fraction: i16): v128 {
  return i16x8.add(i16x8.add(luma, chroma), i16x8.q15mulr_sat_s(chroma, i16x8.splat(fraction)));
}

function storeRgba(reds: v128, greens: v128, blues: v128, to: usize): void {
  const redAndBlue = i8x16.narrow_i16x8_u(reds, blues);
  const greenAndAlpha = i8x16.narrow_i16x8_u(greens, i16x8.splat(255));
  const first = inline.always(lowBytePairs(redAndBlue, greenAndAlpha));
  const second = inline.always(highBytePairs(redAndBlue, greenAndAlpha));
  v128.store(to, inline.always(lowPairs(first, second)));
  v128.store(to, inline.always(highPairs(first, second)), 16);
}

export function toRgba(lumas: usize, blues: usize, reds: usize, count: i32, to: usize): void {
  const neutral = i16x8.splat(128);
  for (; count > 0; count -= 8, lumas += 8, blues += 8, reds += 8, to += 32) {
    const luma = v128.load8x8_u(lumas);
    const cb = i16x8.sub(v128.load8x8_u(blues), neutral);
    const cr = i16x8.sub(v128.load8x8_u(reds), neutral);
    const toGreen = i16x8.narrow_i32x4_s(
      inline.always(greenShift(inline.always(lowPairs(cb, cr)))),
      inline.always(greenShift(inline.always(highPairs(cb, cr)))),
    );
    // 1.402 and 1.772.
    const red = inline.always(shifted(luma, cr, 13173));
    const blue = inline.always(shifted(luma, cb, 25297));
    inline.always(storeRgba(red, i16x8.add(luma, toGreen), blue, to));
  }
}

/** Samples less their zero, times a weight of 13 fraction bits, in 32nds of a level. */
function weighed(samples: usize, zero: i32, weight: i32): v128 {
  const centred = i16x8.sub(v128.load8x8_u(samples), i16x8.splat(i16(zero)));
  return i16x8.q15mulr_sat_s(i16x8.shl(centred, 7), i16x8.splat(i16(weight)));
}

export function toRgbaByMatrix(
  black: i32,
  gain: i32,
  redByRed: i32,
  greenByBlue: i32,
  greenByRed: i32,
  blueByBlue: i32,
  lumas: usize,
  blues: usize,
  reds: usize,
  count: i32,
  to: usize,
): void {
  for (; count > 0; count -= 8, lumas += 8, blues += 8, reds += 8, to += 32) {
    // With half a level, so that the sums are rounded.
    const luma = i16x8.add(inline.always(weighed(lumas, black, gain)), i16x8.splat(16));
    const red = i16x8.add(luma, inline.always(weighed(reds, 128, redByRed)));
    const toGreen = i16x8.add(
      inline.always(weighed(blues, 128, greenByBlue)),
      inline.always(weighed(reds, 128, greenByRed)),
    );
    const blue = i16x8.add(luma, inline.always(weighed(blues, 128, blueByBlue)));
    inline.always(storeRgba(i16x8.shr_s(red, 5), i16x8.shr_s(i16x8.add(luma, toGreen), 5), i16x8.shr_s(blue, 5), to));
  }
}

export function spread(from: usize, count: i32, to: usize, stride: i32): void {
  for (; count > 0; count--, from += 4, to += stride) store<u32>(to, load<u32>(from));
}
