import { PHASES, type Kernel } from '../plan/filters/kernels.js';
import { RUN, type ScaledKernel } from '../plan/filters/scaled-kernel.js';
import { across, SIDES, type Axis } from '../plan/geometry/axis.js';
import { spanOf } from '../plan/geometry/region.js';
import { centredShift, positionOf, type Shear } from '../plan/shear.js';
import type { Stage } from '../plan/tile.js';
import type { Arithmetic } from './arithmetic.js';
import { SHORTS_A_VECTOR } from './byte-kernels.js';
import { GROUP } from './line-kernels.js';

// The lines of one shear: where each reads, and where it is written.

/** Gives the address of `count` pixels of a line, from `start` on. They last until the next call. */
export type Lines = (line: number, start: number, count: number) => number;

/** Makes the pixels from `start` up to `end` of a line, and writes them `stride` apart. */
export type LineFilter = (line: number, start: number, end: number, to: number, stride: number) => void;

export function shiftingLines(shear: Shear, kernel: Kernel, arithmetic: Arithmetic, read: Lines): LineFilter {
  const [{ taps }, { pixelBytes }, convolve] = [kernel, arithmetic, arithmetic.convolverOf(kernel)];
  return (line, start, end, to, stride) => {
    const shift = centredShift(shear, line);
    const whole = Math.floor(shift);
    // The plain kernel reads two more either side of four taps.
    const from = read(line, start - shear.offset - whole - taps / 2 - 2, end - start + taps + 3) + 2 * pixelBytes;
    convolve(Math.round((shift - whole) * PHASES), from, end - start, to, stride);
  };
}

/** The CPU's twin of shaders/smooth/scaled-shear.frag. */
export function scalingLines(shear: Shear, kernel: ScaledKernel, arithmetic: Arithmetic, read: Lines): LineFilter {
  const [{ lead }, resample] = [kernel, arithmetic.resamplerOf(kernel)];
  return (line, start, end, to, stride) => {
    const before = start & (GROUP - 1);
    const pixel = (start - before) & (RUN - 1);
    const first = Math.floor(positionOf(shear, line, start - before)) - lead - 2;
    const from = read(line, first, Math.ceil(positionOf(shear, line, (end - 1) | (GROUP - 1))) + lead + 4 - first);
    const position = positionOf(shear, line, start - before - pixel) - lead - first;
    resample(position, shear.step, pixel, from, end - start + before, to - before * stride, stride);
  };
}

/** Filters the lines that a stage needs, and stores the result at `address` in lines along `storeAlong`. */
export function filterLines(
  { shear: { axis }, needed, box }: Stage,
  filter: LineFilter,
  address: number,
  storeAlong: Axis,
  { pixelBytes, transposing }: Arithmetic,
): Lines {
  const pitch = pixelBytes * pitchOf(box[SIDES[storeAlong]], transposing ? SHORTS_A_VECTOR : 1);
  const [firstStored, firstPixel] = [box[across(storeAlong)], box[storeAlong]];
  const addressOf = (line: number, pixel: number): number =>
    address + (line - firstStored) * pitch + (pixel - firstPixel) * pixelBytes;
  const firstLine = box[across(axis)];
  const lastLine = firstLine + box[SIDES[across(axis)]];

  if (!transposing || axis === storeAlong) {
    for (let line = firstLine; line < lastLine; line++) {
      const { start, end } = spanOf(needed, axis, line);
      if (start >= end) continue;
      if (axis === storeAlong) filter(line, start, end, addressOf(line, start), pixelBytes);
      else filter(line, start, end, addressOf(start, line), pitch);
    }
    return addressOf;
  }
  const stripPitch = pixelBytes * pitchOf(box[SIDES[axis]], SHORTS_A_VECTOR);
  const inStrip = (pixel: number): number => transposing.strip + (pixel - firstStored) * pixelBytes;
  for (let top = firstLine; top < lastLine; top += SHORTS_A_VECTOR) {
    let [least, most] = [firstStored + box[SIDES[axis]], firstStored];
    for (let line = top; line < Math.min(top + SHORTS_A_VECTOR, lastLine); line++) {
      const { start, end } = spanOf(needed, axis, line);
      if (start >= end) continue;
      filter(line, start, end, inStrip(start) + (line - top) * stripPitch, pixelBytes);
      least = Math.min(least, start);
      most = Math.max(most, end);
    }
    transposing.transpose(inStrip(least), stripPitch, most - least, addressOf(least, top), pitch);
  }
  return addressOf;
}

/** In pixels. An odd number of units keeps writes across the lines from all falling in the same few sets of the cache. */
function pitchOf(length: number, unit: number): number {
  return unit * (Math.ceil(length / unit) | 1);
}
