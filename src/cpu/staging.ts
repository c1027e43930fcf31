import { needsDecoding } from '../pixels/light.js';
import { pasteWrapped } from '../pixels/paste-wrapped.js';
import { isZeros, pastePatch, unitsOf, type Patch } from '../pixels/patch.js';
import { ARRAY_CLASSES, depthOf } from '../pixels/pixels.js';
import { srgbTables } from '../pixels/srgb.js';
import type { Light } from '../plan/filters/filtering.js';
import type { Axis } from '../plan/geometry/axis.js';
import { boxOf, transformBox, type Box } from '../plan/geometry/box.js';
import { chain, invert, type Matrix } from '../plan/geometry/matrix.js';
import { preimage, spanOf } from '../plan/geometry/region.js';
import { forEachRun, wrappedIndex, type Wrapping } from '../plan/geometry/wrap.js';
import type { Rotation } from '../plan/rotation.js';
import type { Tile } from '../plan/tile.js';
import type { ByteKernels } from './byte-kernels.js';
import { lanesOf, type LineKernels, type Workspace } from './line-kernels.js';
import { plainKernels } from './plain-kernels.js';
import { stridesOf, type Strides } from './strides.js';

/** A tile's share of a workspace, with the box that it reads copied in, and room for the box that it writes. */
export interface Staging<Name extends string> {
  memory: ArrayBuffer;
  kernels: LineKernels;
  byteKernels: ByteKernels | undefined;
  /** The address of each block that was asked for. */
  at: Record<Name, number>;
  input: Patch;
  output: Patch;
}

export interface FilterStaging<Name extends string> extends Staging<Name> {
  isLimited: boolean;
  /** The address of the sRGB tables, for `unpack` and `pack`. It is 0 if values are not decoded. */
  curves: number;
}

/** Between blocks, for kernels that read a little outside theirs. A multiple of a cache line. */
const GUARD_BYTES = 256;

/** `reads` may lie past the edges only with a `wrapping`. */
export function stageInWorkspace<Name extends string>(
  workspace: Workspace,
  source: Patch,
  reads: Box,
  writes: Box,
  blocks: Record<Name, number>,
  wrapping?: Wrapping,
): Staging<Name> {
  const { channels, data } = source;
  let end = GUARD_BYTES;
  const take = (bytes: number): number => {
    const address = end;
    end += GUARD_BYTES * (Math.ceil(bytes / GUARD_BYTES) + 1);
    return address;
  };
  const addresses = [reads, writes].map(({ width, height }) =>
    take(width * height * channels * data.BYTES_PER_ELEMENT),
  );
  const at = Object.fromEntries(Object.entries<number>(blocks).map(([name, bytes]) => [name, take(bytes)])) as Record<
    Name,
    number
  >;
  const { memory, kernels, byteKernels } = workspace.reserve(end);

  const [input, output] = [reads, writes].map(({ x, y, width, height }, n): Patch => {
    return {
      x,
      y,
      width,
      height,
      channels,
      data: new ARRAY_CLASSES[depthOf(source)](memory, addresses[n]!, channels * width * height),
    };
  }) as [Patch, Patch];
  if (wrapping) pasteWrapped(input, source, wrapping);
  else pastePatch(input, source, reads);
  return { memory, kernels, byteKernels, at, input, output };
}

/** The same for a filter. It takes slower kernels where some of the input is missing, and has the byte kernels only where they apply. */
export function stageForFilter<Name extends string>(
  light: Light,
  ...[workspace, source, reads, writes, blocks, wrapping]: Parameters<typeof stageInWorkspace<Name>>
): FilterStaging<Name> {
  const tables = needsDecoding(light, source) ? srgbTables() : undefined;
  const staging = stageInWorkspace(
    workspace,
    source,
    reads,
    writes,
    { ...blocks, curves: tables?.byteLength ?? 0 },
    wrapping,
  );
  const { memory, kernels, at, input } = staging;
  if (tables) new Float32Array(memory, at.curves).set(tables);
  return {
    ...staging,
    kernels: holdsMissing(input) ? plainKernels(memory, true) : kernels,
    byteKernels: depthOf(source) === 8 && light === 'stored' ? staging.byteKernels : undefined,
    isLimited: light === 'linear',
    curves: tables ? at.curves : 0,
  };
}

function holdsMissing(patch: Patch): boolean {
  if (depthOf(patch) !== 32) return false;
  const bits = unitsOf(patch.data, 4);
  for (let i = 0; i < bits.length; i++) if ((bits[i]! & 0x7f800000) === 0x7f800000) return true;
  return false;
}

/** A staged patch, by addresses. */
export function addressesOf(patch: Patch, toPatchFrame: Matrix): Strides {
  return stridesOf(patch, toPatchFrame, patch.channels * patch.data.BYTES_PER_ELEMENT, patch.data.byteOffset);
}

/** Takes `count` of the input's pixels, `stride` apart, to the form that a pass reads, in which each has `pixelBytes`. */
export interface Unpacking {
  pixelBytes: number;
  /** Where channels are kept apart, how far each one's line lies after the first's. */
  planeOffsets: number[];
  unpack(from: number, stride: number, count: number, to: number): void;
}

export function toFloats({ kernels, input, curves }: FilterStaging<string>): Unpacking {
  const [{ channels }, depth] = [input, depthOf(input)];
  return {
    pixelBytes: 4 * lanesOf(input),
    planeOffsets: [0],
    unpack: (from, stride, count, to) => kernels.unpack(from, stride, count, channels, depth, curves, to),
  };
}

/**
 * Returns a function that unpacks part of a row of the input after a turn, or part of a column if the axis is y. The input
 * goes on past its edges, so that a long kernel has no edge to ring against.
 */
export function lineUnpacker(
  input: Patch,
  { size, wrap }: Wrapping,
  turn: Matrix,
  axis: Axis,
  { pixelBytes, planeOffsets, unpack }: Unpacking,
): (line: number, start: number, count: number, to: number) => void {
  const toLines = axis === 'x' ? turn : chain(turn, [0, 1, 1, 0, 0, 0]);
  const { x: left, y: top, width, height } = transformBox(toLines, wrap === 'mirror' ? boxOf(size) : input);
  const { origin, stepX, stepY } = addressesOf(input, invert(toLines));
  const bytes = new Uint8Array(input.data.buffer);
  return (line, start, count, to) => {
    const row = origin + (top + wrappedIndex(line - top, height, wrap)) * stepY;
    // A mirrored line repeats, and a narrow one would take a call for every few pixels.
    const period = wrap === 'mirror' ? Math.min(2 * width, count) : count;
    forEachRun(start - left, period, width, wrap, (offset, first, direction, length) =>
      unpack(row + (left + first) * stepX, direction * stepX, length, to + offset * pixelBytes),
    );
    for (let done = period; done < count; done *= 2) {
      for (const first of planeOffsets.map((offset) => to + offset))
        bytes.copyWithin(first + done * pixelBytes, first, first + Math.min(done, count - done) * pixelBytes);
    }
  };
}

/** Copies a finished tile into a picture of zeros. Where the background is zeros too, its memory is not even touched. */
export function pasteTile(
  { layout, background }: Rotation,
  { box, visible }: Tile,
  staged: Patch,
  target: Patch,
): void {
  if (!isZeros(background, target)) return pastePatch(target, staged);
  const region = preimage(visible, invert(layout.turnAfter));
  for (let y = box.y; y < box.y + box.height; y++) {
    const { start, end } = spanOf(region, 'x', y);
    if (start < end) pastePatch(target, staged, { x: start, y, width: end - start, height: 1 });
  }
}
