import hex from '../../../assembly/jpeg-colors.ts?hex';
import { loadWasm, type Wasm } from '../../cpu/wasm.js';

export type Row = [lumas: number, blues: number, reds: number, count: number, to: number];

/** The luma of black, and then what a step of each plane adds to a level, in units of `MATRIX_ONE`. */
export type ColorMatrix = [
  black: number,
  gain: number,
  redByRed: number,
  greenByBlue: number,
  greenByRed: number,
  blueByBlue: number,
];
export const MATRIX_ONE = 2 ** 13;

/** Addresses are in bytes. Those for chroma need one more sample at either end of a row. */
interface JpegKernels {
  /**
   * Makes two samples of each of `count`, from the row of chroma that is `near` and the one that is `far`. A bias is added to
   * sixteenths of a level before they are cut off.
   */
  doubleChroma(near: number, far: number, count: number, evenBias: number, oddBias: number, to: number): void;
  /** Weighs by 1, 2 and 1 along both axes. Doubling the chroma and halving it again would weigh by nearly the same. */
  smoothChroma(above: number, row: number, below: number, count: number, to: number): void;
  toRgba(...row: Row): void;
  /** The same for a video's planes. */
  toRgbaByMatrix(...matrixAndRow: [...ColorMatrix, ...Row]): void;
  /** Copies exactly `count` pixels to places that are `stride` apart. */
  spread(from: number, count: number, to: number, stride: number): void;
}

/** The kernels may read and write so far past a row. */
export const GUARD_BYTES = 32;

let wasm: Wasm<JpegKernels> | null | undefined;

export function jpegKernels(): Wasm<JpegKernels> | null {
  return wasm === undefined ? (wasm = loadWasm(hex)) : wasm;
}
