import { firstLobeTap, PHASES, type Kernel } from '../plan/filters/kernels.js';
import { RUN, type ScaledKernel } from '../plan/filters/scaled-kernel.js';
import { centredShift, positionOf, type Shear } from '../plan/shear.js';
import { shortWeightsOf } from './byte-kernels.js';
import { GROUP, lanesOf } from './line-kernels.js';
import type { FilterStaging, Unpacking } from './staging.js';

// One line of one shear: where it reads, and which kernel filters it.

/** Gives the address of `count` pixels of a line, from `start` on. They last until the next call. */
export type Lines = (line: number, start: number, count: number) => number;

/** Makes the pixels from `start` up to `end` of a line, and writes them `stride` apart. */
export type LineFilter = (line: number, start: number, end: number, to: number, stride: number) => void;

/** A scaled kernel's starts, ends, phases and window. */
export const SCALED_HEADER_BYTES = 4 * (2 * RUN + 2);

/** A `resample` kernel with all but the line filled in, and the weights that it takes. */
interface Resampler {
  weights: Float32Array | Int16Array;
  /** Of a pixel that it makes. */
  pixelBytes: number;
  resample(
    position: number,
    step: number,
    pixel: number,
    from: number,
    count: number,
    to: number,
    stride: number,
  ): void;
}

export function shiftingLines(
  shear: Shear,
  kernel: Kernel,
  { memory, kernels, at, input, isLimited }: FilterStaging<'weights'>,
  read: Lines,
): LineFilter {
  const { taps, weights } = kernel;
  const [table, lanes, lobeTaps] = [at.weights, lanesOf(input), isLimited ? kernel.lobeTaps : 0];
  new Float32Array(memory, table).set(weights);
  return (line, start, end, to, stride) => {
    const shift = centredShift(shear, line);
    const whole = Math.floor(shift);
    const phase = Math.round((shift - whole) * PHASES);
    const row = table + 4 * taps * phase;
    // The plain kernel reads two more either side of four taps.
    const from = read(line, start - shear.offset - whole - taps / 2 - 2, end - start + taps + 3) + 8 * lanes;
    kernels.convolve(row, taps, firstLobeTap(kernel, phase), lobeTaps, from, end - start, lanes, to, stride);
  };
}

/** `slack` is this pass's share of the limiter's, if the light is limited. */
export function floatResampler(
  { weights }: ScaledKernel,
  slack: number,
  { kernels, at, input, isLimited }: FilterStaging<'weights'>,
): Resampler {
  const lanes = lanesOf(input);
  return {
    weights,
    pixelBytes: 4 * lanes,
    resample: (position, step, pixel, from, count, to, stride) =>
      kernels.resample(at.weights, isLimited ? slack : 0, position, step, pixel, from, count, lanes, to, stride),
  };
}

/** The passes that scale, in 16-bit integers. Returns undefined if one of them cannot be done so. The last must leave floats. */
export function inShorts(
  kernels: readonly (Kernel | ScaledKernel)[],
  { byteKernels, at, input }: FilterStaging<'weights'>,
): (Unpacking & { resamplerFor(kernel: ScaledKernel, makesFloats: boolean): Resampler }) | undefined {
  if (!byteKernels || kernels.some((kernel) => 'window' in kernel && !shortWeightsOf(kernel))) return undefined;
  return {
    pixelBytes: 8,
    unpack: (from, stride, count, to) => byteKernels.unpackShorts(from, stride, count, input.channels, to),
    resamplerFor: (kernel, makesFloats) => ({
      weights: shortWeightsOf(kernel)!,
      pixelBytes: makesFloats ? 16 : 8,
      resample: (position, step, pixel, from, count, to, stride) =>
        byteKernels.resampleShorts(at.weights, makesFloats, position, step, pixel, from, count, to, stride),
    }),
  };
}

/** The CPU's twin of shaders/smooth/scaled-shear.frag. */
export function scalingLines(
  shear: Shear,
  { phases, window, lead, starts, ends }: ScaledKernel,
  { memory, at }: FilterStaging<'weights'>,
  read: Lines,
  { weights, resample }: Resampler,
): LineFilter {
  new Int32Array(memory, at.weights).set([...starts, ...ends, phases, window]);
  new Uint8Array(memory, at.weights + SCALED_HEADER_BYTES).set(new Uint8Array(weights.buffer));
  return (line, start, end, to, stride) => {
    const before = start & (GROUP - 1);
    const pixel = (start - before) & (RUN - 1);
    const first = Math.floor(positionOf(shear, line, start - before)) - lead - 2;
    const from = read(line, first, Math.ceil(positionOf(shear, line, (end - 1) | (GROUP - 1))) + lead + 4 - first);
    const position = positionOf(shear, line, start - before - pixel) - lead - first;
    resample(position, shear.step, pixel, from, end - start + before, to - before * stride, stride);
  };
}
