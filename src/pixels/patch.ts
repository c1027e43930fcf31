import { sourceError } from '../errors.js';
import type { Color } from '../plan/edges.js';
import type { Box } from '../plan/geometry/box.js';
import { spanOf, within, type Region } from '../plan/geometry/region.js';
import type { Point, Raster } from '../types.js';
import { ARRAY_CLASSES, createRaster, depthOf, fullValue, SRGB_BYTES } from './pixels.js';

/** Part of a picture in memory: all of it, or the piece that one tile reads. `x` and `y` place it in the whole. */
export type Patch = Raster & Point;

export function patchOf({ width, height, channels, data }: Raster): Patch {
  return { x: 0, y: 0, width, height, channels, data };
}

/** A caller's pixels are read long after the call. If their buffer has been transferred or shrunk since, they would read as black. */
export function checkAttached<Held extends Raster>(pixels: Held): Held {
  if (pixels.data.length >= pixels.width * pixels.height * pixels.channels) return pixels;
  throw sourceError('gone: its buffer was transferred during the job. Wait for the result first, or pass a copy.');
}

/** Its data starts as zeros. */
export function createPatch(box: Box, like: Raster): Patch {
  return { ...createRaster(box, { ...SRGB_BYTES, depth: depthOf(like), channels: like.channels }), x: box.x, y: box.y };
}

/** Where pixel (x, y) of the whole picture starts in the patch's data. */
export function indexIn(patch: Patch, x: number, y: number): number {
  return patch.channels * ((y - patch.y) * patch.width + x - patch.x);
}

/** Some of a patch's rows, in the same memory. */
export function rowsOf(patch: Patch, y: number, height: number): Patch {
  const { x, width, channels, data } = patch;
  return { x, y, width, height, channels, data: data.subarray(indexIn(patch, x, y), indexIn(patch, x, y + height)) };
}

/** Copies a box that both patches hold, by default all of the second. */
export function pastePatch(target: Patch, source: Patch, { x, y, width, height }: Box = source): void {
  for (let row = y; row < y + height; row++) {
    const start = indexIn(source, x, row);
    target.data.set(source.data.subarray(start, start + source.channels * width), indexIn(target, x, row));
  }
}

/** A colour as one pixel of a picture like this. Where that is grey, so is the colour already. */
export function pixelOf([r, g, b, a]: Color, like: Raster): Raster['data'] {
  const full = fullValue(like);
  const shares = like.channels === 2 ? [r, a] : [r, g, b, a].slice(0, like.channels);
  return new ARRAY_CLASSES[depthOf(like)](shares.map((share) => (full === 1 ? share : Math.round(share * full))));
}

export function fillBox(target: Patch, box: Box, color: Color): void {
  const { data, channels } = target;
  const first = indexIn(target, box.x, box.y);
  const length = channels * box.width;
  data.set(pixelOf(color, target), first);
  for (let filled = channels; filled < length; filled *= 2)
    data.copyWithin(first + filled, first, first + Math.min(filled, length - filled));
  for (let y = 1; y < box.height; y++) data.copyWithin(indexIn(target, box.x, box.y + y), first, first + length);
}

/** Fills the pixels of a box whose centres lie outside a region. */
export function fillOutside(target: Patch, box: Box, region: Region, color: Color): void {
  const right = box.x + box.width;
  for (let y = box.y; y < box.y + box.height; y++) {
    const { start, end } = within(spanOf(region, 'x', y), box.x, right);
    if (start > box.x) fillBox(target, { x: box.x, y, width: start - box.x, height: 1 }, color);
    if (end < right) fillBox(target, { x: end, y, width: right - end, height: 1 }, color);
  }
}

export function isZeros(color: Color, like: Raster): boolean {
  return pixelOf(color, like).every((value: number) => value === 0);
}

/** Fills a box of a picture that is still all zeros. If the colour is zeros too, the memory is not touched. */
export function fillNewBox(target: Patch, box: Box, color: Color): void {
  if (!isZeros(color, target)) fillBox(target, box, color);
}

/** The same memory as whole numbers of this many bytes, which copy a float's every bit. */
export function unitsOf(
  { buffer, byteOffset, byteLength }: Raster['data'],
  bytes: 1 | 2 | 4,
): Uint8Array | Uint16Array | Int32Array {
  return new { 1: Uint8Array, 2: Uint16Array, 4: Int32Array }[bytes](
    buffer as ArrayBuffer,
    byteOffset,
    byteLength / bytes,
  );
}

/** The widest of those that a patch's pixels are made of. */
export function unitBytesOf({ channels, data }: Patch): 1 | 2 | 4 {
  return ([4, 2] as const).find((bytes) => ((channels * data.BYTES_PER_ELEMENT) | data.byteOffset) % bytes === 0) ?? 1;
}
