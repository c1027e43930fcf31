import { depthOf } from '../pixels/pixels.js';
import { firstLobeTap, type Kernel } from '../plan/filters/kernels.js';
import { RUN, type ScaledKernel } from '../plan/filters/scaled-kernel.js';
import { minVisibleAlpha } from '../plan/rotation.js';
import { SHORTS_A_VECTOR, shortWeightsOf, type ByteKernels } from './byte-kernels.js';
import { lanesOf } from './line-kernels.js';
import { toFloats, type FilterStaging, type Unpacking } from './staging.js';

/** A scaled kernel's starts, ends, phases and window, which come just before its weights. */
const HEADER_BYTES = 4 * (2 * RUN + 2);

/** Where weights start in their block. It leaves room for that header, and lays their rows on the cache's lines. */
export const WEIGHTS_OFFSET = 128;

/** The numbers that a tile's shears work in, with the kernels for them. A line kernel's arguments mean the same here. */
export interface Arithmetic extends Unpacking {
  /** This and the next load a kernel's weights, which last until either is called again. */
  convolverOf(kernel: Kernel): (phase: number, from: number, count: number, to: number, stride: number) => void;
  resamplerOf(
    kernel: ScaledKernel,
  ): (position: number, step: number, pixel: number, from: number, count: number, to: number, stride: number) => void;
  /** For kernels that write only along a line: where a few lines wait, and what writes them as columns. */
  transposing?: { strip: number; transpose: ByteKernels['transposeShorts'] };
  /** The address of these pixels as the line kernels' floats. They last until the next call. */
  floatsOf(from: number, count: number): number;
  /** In levels, added before a pixel is rounded. */
  bias: number;
  /** A fainter pixel is transparent black. It is the least alpha that is not rounded to 0. */
  minAlpha: number;
  pack(from: number, count: number, to: number, stride: number): void;
}

type Staging = FilterStaging<'weights' | 'floats'>;

/** Returns the address that the kernel's own function takes. */
function loadWeights(
  { memory, at }: Staging,
  kernel: Kernel | ScaledKernel,
  weights: Float32Array | Int16Array,
): number {
  const start = at.weights + WEIGHTS_OFFSET;
  new Uint8Array(memory, start).set(new Uint8Array(weights.buffer));
  if (!('window' in kernel)) return start;
  new Int32Array(memory, start - HEADER_BYTES).set([...kernel.starts, ...kernel.ends, kernel.phases, kernel.window]);
  return start - HEADER_BYTES;
}

/** `slack` is a scaling pass's share of the limiter's, if the light is limited. */
export function inFloats(staging: Staging, slack: number): Arithmetic {
  const { kernels, input, isLimited, curves } = staging;
  const [{ channels }, depth, lanes] = [input, depthOf(input), lanesOf(input)];
  const minAlpha = minVisibleAlpha(depth > 8);
  return {
    ...toFloats(staging),
    convolverOf(kernel) {
      const table = loadWeights(staging, kernel, kernel.weights);
      const [{ taps }, lobeTaps] = [kernel, isLimited ? kernel.lobeTaps : 0];
      return (phase, from, count, to, stride) => {
        const row = table + 4 * taps * phase;
        kernels.convolve(row, taps, firstLobeTap(kernel, phase), lobeTaps, from, count, lanes, to, stride);
      };
    },
    resamplerOf(kernel) {
      const table = loadWeights(staging, kernel, kernel.weights);
      return (position, step, pixel, from, count, to, stride) =>
        kernels.resample(table, isLimited ? slack : 0, position, step, pixel, from, count, lanes, to, stride);
    },
    floatsOf: (from) => from,
    bias: 0,
    minAlpha,
    pack: (from, count, to, stride) => kernels.pack(from, count, channels, depth, curves, minAlpha, 0, to, stride),
  };
}

/** In levels. With this, floats round a tie up as shorts do, so a pixel is the same whether or not its tile is opaque. */
const TIE_BIAS = 1 / 256;

/** Each plane's scratch lies `gap` after the last one's. Returns undefined where shorts do not apply. */
export function inShorts(
  staging: Staging,
  allKernels: readonly (Kernel | ScaledKernel)[],
  strip: number,
  gap: number,
): Arithmetic | undefined {
  const { kernels, byteKernels, at, input } = staging;
  const { channels, data } = input;
  if (!byteKernels || channels === 2 || !allKernels.every(shortWeightsOf)) return undefined;
  const planes = channels === 4 && byteKernels.isOpaque(data.byteOffset, data.length / 4) ? 3 : channels;
  // Floats keep the hue of the faintest pixels. Only scaling costs so much in floats that it does without.
  if (planes === 4 && !allKernels.some((kernel) => 'window' in kernel)) return undefined;
  const [end, minAlpha] = [planes * gap, minVisibleAlpha(false) - TIE_BIAS / 255];
  const floatsOf: Arithmetic['floatsOf'] = (from, count) => {
    byteKernels.shortsToFloats(from, gap, count, planes, at.floats);
    return at.floats;
  };
  return {
    pixelBytes: 2,
    planeOffsets: Array.from({ length: planes }, (_, plane) => plane * gap),
    unpack: (from, stride, count, to) => byteKernels.unpackShorts(from, stride, count, planes, to, gap),
    convolverOf(kernel) {
      const table = loadWeights(staging, kernel, shortWeightsOf(kernel)!);
      const { taps } = kernel;
      return (phase, from, count, to) => {
        for (let offset = 0; offset < end; offset += gap)
          byteKernels.convolveShorts(table + 2 * taps * phase, taps, from + offset, count, to + offset);
      };
    },
    resamplerOf(kernel) {
      const table = loadWeights(staging, kernel, shortWeightsOf(kernel)!);
      return (position, step, pixel, from, count, to) =>
        byteKernels.resampleShorts(table, position, step, from, count + pixel, planes, gap, to - 2 * pixel);
    },
    transposing: {
      strip,
      transpose(from, fromPitch, count, to, pitch) {
        for (let offset = 0; offset < end; offset += gap)
          byteKernels.transposeShorts(from + offset, fromPitch, count, to + offset, pitch);
      },
    },
    floatsOf,
    bias: TIE_BIAS,
    minAlpha,
    pack(from, count, to, stride) {
      const isPlainRow = planes < 4 && channels !== 3 && stride === channels && count >= SHORTS_A_VECTOR;
      if (isPlainRow) byteKernels.packShorts(from, gap, count, channels, to);
      else kernels.pack(floatsOf(from, count), count, channels, 8, 0, minAlpha, TIE_BIAS, to, stride);
    },
  };
}
