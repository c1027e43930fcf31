import { PHASES, TAP_BLOCK, type Kernel } from '../filters/kernels.js';
import { centredShift, type Shear } from '../geometry/shear.js';

/** How a filter shifts one line: output pixel p is made from the input pixels that start at `p + firstTap`. */
export interface LineShift {
  firstTap: number;
  phase: number;
}

export function lineShift(shear: Shear, { taps }: Kernel, line: number): LineShift {
  const shift = centredShift(shear, line);
  const whole = Math.floor(shift);
  return { firstTap: -(shear.offset + whole + taps / 2), phase: Math.round((shift - whole) * PHASES) };
}

/** Filters `count` RGBA pixels, and writes them `step` apart from index `to` on. */
export function convolve(
  { taps, weights }: Kernel,
  phase: number,
  input: Float32Array,
  output: Float32Array,
  to: number,
  step: number,
  count: number,
): void {
  const firstWeight = phase * taps;
  for (let pixel = 0; pixel < count; pixel++, to += step) {
    let r = 0;
    let g = 0;
    let b = 0;
    let a = 0;
    for (let k = firstWeight, i = 4 * pixel; k < firstWeight + taps; k += TAP_BLOCK, i += 4 * TAP_BLOCK) {
      const w0 = weights[k]!;
      const w1 = weights[k + 1]!;
      const w2 = weights[k + 2]!;
      const w3 = weights[k + 3]!;
      r += w0 * input[i]! + w1 * input[i + 4]! + w2 * input[i + 8]! + w3 * input[i + 12]!;
      g += w0 * input[i + 1]! + w1 * input[i + 5]! + w2 * input[i + 9]! + w3 * input[i + 13]!;
      b += w0 * input[i + 2]! + w1 * input[i + 6]! + w2 * input[i + 10]! + w3 * input[i + 14]!;
      a += w0 * input[i + 3]! + w1 * input[i + 7]! + w2 * input[i + 11]! + w3 * input[i + 15]!;
    }
    output[to] = r;
    output[to + 1] = g;
    output[to + 2] = b;
    output[to + 3] = a;
  }
}
