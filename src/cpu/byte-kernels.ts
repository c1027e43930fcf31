import { RUN, rowLengthOf, type ScaledKernel } from '../plan/filters/scaled-kernel.js';

/** A scaling weight of 1 is 2 to this power, so a short holds any weight below 2. */
const WEIGHT_BITS = 14;

/** What a halving's weights sum to. It is a multiple of the even weights' sum, which keeps those exact. */
export const HALVING_ONE = 12_288;

/**
 * Shortcuts that only SIMD has, for 8-bit pictures that are filtered as stored. They work in 16-bit integers, or shorts, and
 * come within a level of the line kernels. A pixel in shorts is four of them, premultiplied, with 64 steps a level as on the GPU.
 */
export interface ByteKernels {
  /** Takes `count` pixels of three or four channels, `stride` apart, to shorts. */
  unpackShorts(from: number, stride: number, count: number, channels: number, to: number): void;
  /** The line kernels' `resample`, from shorts to shorts or floats. The table's weights are `shortWeightsOf` the kernel. */
  resampleShorts(
    table: number,
    makesFloats: boolean,
    position: number,
    step: number,
    pixel: number,
    from: number,
    count: number,
    to: number,
    stride: number,
  ): void;
  /** Of `count` RGBA pixels. */
  isOpaque(from: number, count: number): boolean;
  /** Makes `count` shorts, each from six or seven bytes that are `gap` apart. `weights` are eight shorts that sum to `HALVING_ONE`. */
  halveDown(weights: number, taps: number, from: number, gap: number, count: number, to: number): void;
  /** Halves a row of those into `count` pixels, each with eight weights of its own. It may write 15 bytes too many. */
  halveAcross(weights: number, taps: number, from: number, channels: number, count: number, to: number): void;
}

const shortWeights = new WeakMap<ScaledKernel, Int16Array | undefined>();

/** A scaled kernel's rows, with each pixel's weights for two taps side by side. Undefined if one is too large for a short. */
export function shortWeightsOf(kernel: ScaledKernel): Int16Array | undefined {
  if (!shortWeights.has(kernel)) shortWeights.set(kernel, toShorts(kernel));
  return shortWeights.get(kernel);
}

function toShorts({ phases, window, starts, ends, weights }: ScaledKernel): Int16Array | undefined {
  const shorts = new Int16Array((phases + 1) * window * RUN);
  const [rowLength, one] = [rowLengthOf(window), 1 << WEIGHT_BITS];
  for (let phase = 0; phase <= phases; phase++) {
    for (let pixel = 0; pixel < RUN; pixel++) {
      // The running sum is what is rounded, so that the weights still sum to 1.
      for (let tap = starts[pixel]!, sum = 0, given = 0; tap < ends[pixel]!; tap++) {
        sum += weights[phase * rowLength + tap * RUN + pixel]!;
        const share = Math.floor(sum * one + 0.5) - given;
        if (Math.abs(share) >= 2 ** 15) return undefined;
        shorts[(phase * window + (tap & ~1)) * RUN + 2 * pixel + (tap & 1)] = share;
        given += share;
      }
    }
  }
  return shorts;
}
