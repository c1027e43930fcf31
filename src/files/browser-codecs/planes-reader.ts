import { halve } from '../../cpu/halve-pass.js';
import { fastestWorkspace } from '../../cpu/simd-kernels.js';
import { stridesOf } from '../../cpu/strides.js';
import type { PatchMemory } from '../../pixels/patch-memory.js';
import type { PatchReader } from '../../pixels/patch-reader.js';
import type { Patch } from '../../pixels/patch.js';
import { SRGB_BYTES } from '../../pixels/pixels.js';
import { clamp, clampBox, grow, transformBox, type Box } from '../../plan/geometry/box.js';
import { invert, scaling, type Matrix } from '../../plan/geometry/matrix.js';
import { plainHalving } from '../../plan/halvings.js';
import type { Halving } from '../../plan/resize.js';
import type { Point, Size } from '../../types.js';
import { matrixOf, shownSize } from '../inspecting/orientation.js';
import { GUARD_BYTES, jpegKernels, type ColorMatrix, type Row } from './jpeg-kernels.js';

/**
 * Reads a JPEG's luma and chroma as the RGBA that libjpeg makes of them, upright, and takes the frame over. `sampling` is how many
 * pixels share a sample of chroma along each axis. It is 1 or 2, and no more along y than along x. A video's planes have a `matrix`.
 */
export function planesReader(
  frame: VideoFrame,
  size: Size,
  sampling: Point,
  orientation: number,
  matrix?: ColorMatrix,
): PatchReader {
  const readerAfter = (halving?: Halving): PatchReader => {
    const stored = halving?.size ?? size;
    const toShown = matrixOf(orientation, stored);
    return {
      size: shownSize(stored, orientation),
      encoding: SRGB_BYTES,
      content: { isGrey: false, isOpaque: true },
      async read(shown, memory) {
        const box = transformBox(invert(toShown), shown);
        const pixels = halving ? transformBox(scaling(sampling), box) : box;
        const planes = await copyPlanes(frame, rectAround(pixels, size, sampling), sampling, memory.input);
        const patch = memory.patchFor(shown, SRGB_BYTES);
        const staged = stage(planes, box);
        writeRgba(staged, halving ? halvedRows(staged, halving) : fullRows(staged, sampling), toShown, patch, matrix);
        return patch;
      },
      close: () => frame.close(),
    };
  };
  const halvesEvenly = sampling.y === 2 && size.width % 2 === 0 && size.height % 2 === 0;
  return { ...readerAfter(), halved: halvesEvenly ? readerAfter(plainHalving(size)) : undefined };
}

/** The box with the samples of chroma next to it. It starts on such a sample, as `copyTo` demands. */
function rectAround(box: Box, size: Size, sampling: Point): Box {
  const samples = transformBox(invert(scaling(sampling)), box);
  return clampBox(transformBox(scaling(sampling), grow(samples, 1)), size);
}

/** A rectangle of a frame. Its luma comes first in `data`, with no gaps. */
interface Planes {
  rect: Box;
  data: Patch['data'];
  chroma: Size & { offsets: number[]; stride: number };
}

/** They do not go straight into the kernels' memory, which another read may use during the wait. */
async function copyPlanes(frame: VideoFrame, rect: Box, sampling: Point, memory: PatchMemory): Promise<Planes> {
  const [width, height] = [Math.ceil(rect.width / sampling.x), Math.ceil(rect.height / sampling.y)];
  const stride = width + GUARD_BYTES;
  const offsetOf = (plane: number): number => rect.width * rect.height + GUARD_BYTES + plane * stride * height;
  const offsets = [offsetOf(0), offsetOf(1)];
  const { data } = memory.patchFor({ ...rect, width: offsetOf(2), height: 1 }, { depth: 8, channels: 1 });
  const layout = [{ offset: 0, stride: rect.width }, ...offsets.map((offset) => ({ offset, stride }))];
  await frame.copyTo(data, { rect, layout });
  return { rect, data, chroma: { width, height, offsets, stride } };
}

/** The kernels' memory, with the chroma in it at its offsets, and room to make the RGBA of a box. */
interface Staged extends Planes {
  box: Box;
  memory: Uint8ClampedArray;
  /** Addresses: a row for each plane of chroma, a row of RGBA, and all the RGBA. */
  at: { chromas: number[]; line: number; rgba: number };
}

function stage(planes: Planes, box: Box): Staged {
  const { rect, data, chroma } = planes;
  const lineAt = (n: number): number => data.length + n * (4 * rect.width + GUARD_BYTES);
  const at = { chromas: [lineAt(0), lineAt(1)], line: lineAt(2), rgba: lineAt(3) };
  const memory = new Uint8ClampedArray(jpegKernels()!.reserve(at.rgba + 4 * box.width * box.height + GUARD_BYTES));
  const [first = 0] = chroma.offsets;
  memory.set(data.subarray(first), first);
  // Past the picture's edges, chroma stays as it is there.
  for (let row = first; row < data.length; row += chroma.stride) {
    memory[row - 1] = memory[row]!;
    memory[row + chroma.width] = memory[row + chroma.width - 1]!;
  }
  return { ...planes, box, memory, at };
}

function chromaRow({ chroma }: Planes, plane: number, row: number): number {
  return chroma.offsets[plane]! + clamp(row, 0, chroma.height - 1) * chroma.stride;
}

/** The addresses of a sample for each pixel of a row of the box. They last until the next row. */
interface Rows {
  luma(y: number): number;
  chroma(plane: number, y: number): number;
}

function fullRows(staged: Staged, sampling: Point): Rows {
  const { rect, data, chroma, box, memory, at } = staged;
  const { doubleChroma } = jpegKernels()!.kernels;
  const left = box.x - rect.x;
  // As libjpeg rounds, which is not the same with one axis doubled as with both.
  const [evenBias, oddBias] = sampling.y === 1 ? [4, 8] : [8, 7];
  memory.set(data.subarray(0, rect.width * rect.height));
  return {
    luma: (y) => (y - rect.y) * rect.width + left,
    chroma(plane, y) {
      const near = Math.floor((y - rect.y) / sampling.y);
      if (sampling.x === 1) return chromaRow(staged, plane, near) + left;
      const far = sampling.y === 1 ? near : near + (y % 2 ? 1 : -1);
      const to = at.chromas[plane]!;
      doubleChroma(chromaRow(staged, plane, near), chromaRow(staged, plane, far), chroma.width, evenBias, oddBias, to);
      return to + left;
    },
  };
}

/** The chroma has this size already. It is only blurred as much as the luma, since the shears undo that blur. */
function halvedRows(staged: Staged, halving: Halving): Rows {
  const { rect, data, box, memory, at } = staged;
  const { smoothChroma } = jpegKernels()!.kernels;
  halve(halving, { ...rect, channels: 1, data }, { ...box, channels: 1, data: memory }, box, fastestWorkspace());
  return {
    luma: (y) => (y - box.y) * box.width,
    chroma(plane, y) {
      const rowAt = (step: number): number => chromaRow(staged, plane, y - rect.y / 2 + step) + box.x - rect.x / 2;
      smoothChroma(rowAt(-1), rowAt(0), rowAt(1), box.width, at.chromas[plane]!);
      return at.chromas[plane]!;
    },
  };
}

function writeRgba({ box, memory, at }: Staged, rows: Rows, toShown: Matrix, patch: Patch, matrix?: ColorMatrix): void {
  const { toRgba, toRgbaByMatrix, spread } = jpegKernels()!.kernels;
  const convert = matrix ? (...row: Row): void => toRgbaByMatrix(...matrix, ...row) : toRgba;
  const { origin, stepX, stepY } = stridesOf(patch, toShown, 4, at.rgba);
  // What runs past a row's end then lands in the next one, before that is written.
  const isInOrder = stepX === 4 && stepY > 0;
  for (let y = box.y; y < box.y + box.height; y++) {
    const to = origin + box.x * stepX + y * stepY;
    convert(rows.luma(y), rows.chroma(0, y), rows.chroma(1, y), box.width, isInOrder ? to : at.line);
    if (!isInOrder) spread(at.line, box.width, to, stepX);
  }
  patch.data.set(memory.subarray(at.rgba, at.rgba + patch.data.length));
}
