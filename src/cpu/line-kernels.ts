import type { ByteKernels } from './byte-kernels.js';

/**
 * The innermost loops: all that exists twice, in plain-kernels.ts and in assembly/line-kernels.ts. They work in one block
 * of memory, with addresses and strides in bytes. Between passes a pixel is `lanes` premultiplied floats, where 1 is full.
 *
 * `curves` is the address of `srgbTables`, or 0 where values are not decoded. plan/filters/limiter.ts says how a pixel is limited.
 */
export interface LineKernels {
  /** Takes `count` of a picture's own pixels, `stride` apart, to floats. */
  unpack(
    from: number,
    stride: number,
    count: number,
    channels: number,
    depth: number,
    curves: number,
    to: number,
  ): void;
  /**
   * Makes `count` pixels, each from the `taps` that start at its own place. Each is limited by `lobeTaps` of them, from the
   * `lobe`th on, unless that count is 0.
   */
  convolve(
    weights: number,
    taps: number,
    lobe: number,
    lobeTaps: number,
    from: number,
    count: number,
    lanes: number,
    to: number,
    stride: number,
  ): void;
  /**
   * Makes `count` pixels by a scaled kernel, starting with this `pixel` of a run, which is a multiple of `GROUP`. `position` is where that run is taken from,
   * less the kernel's lead. `table` is the kernel's starts, ends, phases and window as 32-bit integers, and then its weights.
   * Pixels are limited with this share of the limiter's `slack`, unless it is 0.
   */
  resample(
    table: number,
    slack: number,
    position: number,
    step: number,
    pixel: number,
    from: number,
    count: number,
    lanes: number,
    to: number,
    stride: number,
  ): void;
  /** Makes `count` groups of four floats, each from six that are `gap` apart, in pairs about the middle. So a mirrored picture rounds alike. */
  weighSix(
    outer: number,
    middle: number,
    inner: number,
    from: number,
    gap: number,
    step: number,
    count: number,
    to: number,
    stride: number,
  ): void;
  /** The same from seven, by weights in memory that are `weightStep` further on for each group. */
  weighSeven(
    weights: number,
    weightStep: number,
    from: number,
    gap: number,
    step: number,
    count: number,
    to: number,
    stride: number,
  ): void;
  /**
   * Copies 1, 2 or 4 `bytes` of `count` pixels, for `nearest`. Each takes the next of `columnShifts`, goes that many entries
   * back from `rowStarts`, and reads `along` from that address, which grows by `step`. Both tables are 32-bit integers.
   */
  gather(
    rowStarts: number,
    columnShifts: number,
    along: number,
    step: number,
    count: number,
    bytes: number,
    to: number,
    stride: number,
  ): void;
  /** Takes floats back to a picture's own pixels: clamped, straight, and with `bias` added before they are rounded. */
  pack(
    from: number,
    count: number,
    channels: number,
    depth: number,
    curves: number,
    minAlpha: number,
    bias: number,
    to: number,
    stride: number,
  ): void;
}

/** The memory for a tile, and the kernels that work in it. */
export interface Workspace {
  /** At least this many bytes, of any content. They last until the next call. */
  reserve(bytes: number): { memory: ArrayBuffer; kernels: LineKernels; byteKernels?: ByteKernels };
}

/** Three channels are given a fourth, so that a pixel is one vector. */
export function lanesOf({ channels }: { channels: number }): number {
  return channels === 3 ? 4 : channels;
}

/** `resample` may make this many pixels at once, from all that any of them reads. */
export const GROUP = 4;
