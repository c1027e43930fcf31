import { depthOf } from '../pixels/pixels.js';
import { firstLobeTap, type Kernel } from '../plan/filters/kernels.js';
import { RUN, type ScaledKernel } from '../plan/filters/scaled-kernel.js';
import { minVisibleAlpha } from '../plan/rotation.js';
import { SHORTS_A_VECTOR, shortWeightsOf, type ByteKernels } from './byte-kernels.js';
import { lanesOf } from './line-kernels.js';
import { toFloats, type FilterStaging, type Unpacking } from './staging.js';

/** A scaled kernel's starts, ends, phases and window. */
export const SCALED_HEADER_BYTES = 4 * (2 * RUN + 2);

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
  pack(from: number, count: number, to: number, stride: number): void;
}

type Staging = FilterStaging<'weights' | 'floats'>;

function loadWeights({ memory, at }: Staging, kernel: Kernel | ScaledKernel, weights: Float32Array | Int16Array): void {
  const header = 'window' in kernel ? [...kernel.starts, ...kernel.ends, kernel.phases, kernel.window] : [];
  new Int32Array(memory, at.weights).set(header);
  new Uint8Array(memory, at.weights + 4 * header.length).set(new Uint8Array(weights.buffer));
}

/** `slack` is a scaling pass's share of the limiter's, if the light is limited. */
export function inFloats(staging: Staging, slack: number): Arithmetic {
  const { kernels, at, input, isLimited, curves } = staging;
  const [{ channels }, depth, lanes] = [input, depthOf(input), lanesOf(input)];
  const minAlpha = minVisibleAlpha(depth > 8);
  return {
    ...toFloats(staging),
    convolverOf(kernel) {
      loadWeights(staging, kernel, kernel.weights);
      const [{ taps }, lobeTaps] = [kernel, isLimited ? kernel.lobeTaps : 0];
      return (phase, from, count, to, stride) => {
        const row = at.weights + 4 * taps * phase;
        kernels.convolve(row, taps, firstLobeTap(kernel, phase), lobeTaps, from, count, lanes, to, stride);
      };
    },
    resamplerOf(kernel) {
      loadWeights(staging, kernel, kernel.weights);
      return (position, step, pixel, from, count, to, stride) =>
        kernels.resample(at.weights, isLimited ? slack : 0, position, step, pixel, from, count, lanes, to, stride);
    },
    floatsOf: (from) => from,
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
  const end = planes * gap;
  const floatsOf: Arithmetic['floatsOf'] = (from, count) => {
    byteKernels.shortsToFloats(from, gap, count, planes, at.floats);
    return at.floats;
  };
  return {
    pixelBytes: 2,
    planeOffsets: Array.from({ length: planes }, (_, plane) => plane * gap),
    unpack: (from, stride, count, to) => byteKernels.unpackShorts(from, stride, count, planes, to, gap),
    convolverOf(kernel) {
      loadWeights(staging, kernel, shortWeightsOf(kernel)!);
      const { taps } = kernel;
      return (phase, from, count, to) => {
        for (let offset = 0; offset < end; offset += gap)
          byteKernels.convolveShorts(at.weights + 2 * taps * phase, taps, from + offset, count, to + offset);
      };
    },
    resamplerOf(kernel) {
      loadWeights(staging, kernel, shortWeightsOf(kernel)!);
      return (position, step, pixel, from, count, to) => {
        for (let offset = 0; offset < end; offset += gap)
          byteKernels.resampleShorts(at.weights, position, step, from + offset, count + pixel, to + offset - 2 * pixel);
      };
    },
    transposing: {
      strip,
      transpose(from, fromPitch, count, to, pitch) {
        for (let offset = 0; offset < end; offset += gap)
          byteKernels.transposeShorts(from + offset, fromPitch, count, to + offset, pitch);
      },
    },
    floatsOf,
    pack(from, count, to, stride) {
      const isPlainRow = planes < 4 && channels !== 3 && stride === channels && count >= SHORTS_A_VECTOR;
      if (isPlainRow) byteKernels.packShorts(from, gap, count, channels, to);
      else kernels.pack(floatsOf(from, count), count, channels, 8, 0, minVisibleAlpha(false), TIE_BIAS, to, stride);
    },
  };
}
