import type { Kernel } from '../plan/filters/kernels.js';
import { RUN, rowLengthOf, type ScaledKernel } from '../plan/filters/scaled-kernel.js';

/** A scaling weight of 1 is 2 to this power, so a short holds any weight below 2. */
const WEIGHT_BITS = 14;

/** What a halving's weights sum to. It is a multiple of the even weights' sum, which keeps those exact. */
export const HALVING_ONE = 12_288;

/** `transposeShorts` takes this many lines at once, and a kernel in shorts may write up to this many too many. */
export const SHORTS_A_VECTOR = 8;

/**
 * Shortcuts that only SIMD has, for 8-bit pictures that are filtered as stored. They work in 16-bit integers, or shorts, and
 * come within a level of the line kernels. Between shears, each channel is a plane of its own, `gap` after the one before. It is
 * premultiplied, with 64 steps a level as on the GPU. There are one, three or four `planes`, and only the fourth is alpha.
 */
export interface ByteKernels {
  /** Takes the first channels of `count` pixels, `stride` apart, to planes. */
  unpackShorts(from: number, stride: number, count: number, planes: number, to: number, gap: number): void;
  /** The line kernels' `convolve`, for a line of one plane. The weights are `shortWeightsOf` the kernel. */
  convolveShorts(weights: number, taps: number, from: number, count: number, to: number): void;
  /** Their `resample`, for a line of every plane. It makes whole runs. */
  resampleShorts(
    table: number,
    position: number,
    step: number,
    from: number,
    count: number,
    planes: number,
    gap: number,
    to: number,
  ): void;
  /** Writes `count` shorts of a few lines as columns. */
  transposeShorts(from: number, fromPitch: number, count: number, to: number, pitch: number): void;
  /** Takes planes to the line kernels' pixels. */
  shortsToFloats(from: number, gap: number, count: number, planes: number, to: number): void;
  /** Takes at least a vector of opaque pixels to a row of grey or of RGBA. */
  packShorts(from: number, gap: number, count: number, channels: number, to: number): void;
  /** Of `count` RGBA pixels. */
  isOpaque(from: number, count: number): boolean;
  /** Makes `count` shorts, each from six or seven bytes that are `gap` apart. `weights` are eight shorts that sum to `HALVING_ONE`. */
  halveDown(weights: number, taps: number, from: number, gap: number, count: number, to: number): void;
  /** Halves a row of those into `count` pixels, each with eight weights of its own. It may write 15 bytes too many. */
  halveAcross(weights: number, taps: number, from: number, channels: number, count: number, to: number): void;
}

const shortWeights = new WeakMap<Kernel | ScaledKernel, Int16Array | undefined>();

/**
 * A kernel's rows. Those of a scaled one have each pixel's weights for two taps side by side. Undefined if a weight is too large
 * for a short.
 */
export function shortWeightsOf(kernel: Kernel | ScaledKernel): Int16Array | undefined {
  if (!shortWeights.has(kernel)) shortWeights.set(kernel, toShorts(kernel));
  return shortWeights.get(kernel);
}

function toShorts(kernel: Kernel | ScaledKernel): Int16Array | undefined {
  const { weights } = kernel;
  const [taps, pixels, rowLength] =
    'window' in kernel ? [kernel.window, RUN, rowLengthOf(kernel.window)] : [kernel.taps, 1, kernel.taps];
  const rows = weights.length / rowLength;
  const shorts = new Int16Array(rows * taps * pixels);
  for (let row = 0; row < rows; row++) {
    for (let pixel = 0; pixel < pixels; pixel++) {
      // The running sum is what is rounded, so that the weights still sum to 1.
      for (let tap = 0, sum = 0, given = 0; tap < taps; tap++) {
        sum += weights[row * rowLength + tap * pixels + pixel]!;
        const share = Math.floor(sum * 2 ** WEIGHT_BITS + 0.5) - given;
        if (Math.abs(share) >= 2 ** 15) return undefined;
        shorts[(row * taps + (tap & ~1)) * pixels + 2 * pixel + (tap & 1)] = share;
        given += share;
      }
    }
  }
  return shorts;
}
