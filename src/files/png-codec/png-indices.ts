import type { PngForm } from '../../formats/png.js';
import type { PatchReader } from '../../pixels/patch-reader.js';
import { createPatch, pastePatch, pixelOf } from '../../pixels/patch.js';
import type { Color } from '../../plan/edges.js';
import type { Raster } from '../../types.js';

// An indexed PNG whose pixels only move is turned as its indices, since two of those may have one colour. They go through the
// engine as RGBA bytes: the index is in red, and the picture is opaque on a transparent background.

const MOST_COLORS = 256;

/** What a decoder shows for an index past the palette's end. */
const OPAQUE_BLACK = 255 << 24;

export function wordOf([r = 0, g = 0, b = 0, a = 0]: Iterable<number>): number {
  return r | (g << 8) | (b << 16) | (a << 24);
}

/** The colours that a picture of indices stands for. */
export function readerOfColors(indices: PatchReader, palette: number[]): PatchReader {
  return {
    ...indices,
    async read(box) {
      const held = await indices.read(box);
      const patch = createPatch(box, held);
      pastePatch(patch, held, box);
      paint(patch, palette, 0);
      return patch;
    },
  };
}

function paint({ data }: Raster, palette: number[], background: number): void {
  const words = new DataView(data.buffer, data.byteOffset);
  for (let i = 0; i < data.length; i += 4)
    words.setInt32(i, data[i + 3] ? (palette[data[i]!] ?? OPAQUE_BLACK) : background, true);
}

/**
 * Takes turned indices to one channel, and gives the form to save that in. A background that the palette lacks is added to
 * its end, or else takes the last index that no pixel has. If there is none, the picture is returned as colours.
 * A background that is a number is an index already, and the palette grows to hold it.
 */
export function resolveIndices(
  turned: Raster,
  form: PngForm,
  background: Color | number,
): { raster: Raster; form?: PngForm } {
  const { width, height, data } = turned;
  const isUsed = new Uint8Array(MOST_COLORS + 1);
  for (let i = 0; i < data.length; i += 4) isUsed[data[i + 3] ? data[i]! : MOST_COLORS] = 1;
  if (typeof background === 'number') isUsed[background] ||= isUsed[MOST_COLORS]!;
  const length = Math.max(form.palette!.length, isUsed.lastIndexOf(1, MOST_COLORS - 1) + 1);
  const palette = Array.from({ length }, (_, index) => form.palette![index] ?? OPAQUE_BLACK);

  const backdrop = typeof background === 'number' ? background : indexFor(turned, background, palette, isUsed);
  if (backdrop === undefined) return { raster: turned };
  // In place, as each index is written behind the pixel that is read.
  for (let n = 0; n < width * height; n++) data[n] = data[4 * n + 3] ? data[4 * n]! : backdrop;
  const depth = [1, 2, 4, 8].find((bits) => bits >= form.depth && palette.length <= 2 ** bits)!;
  return {
    raster: { width, height, channels: 1, data: data.subarray(0, width * height) },
    form: { ...form, depth, palette },
  };
}

/** Finds or makes an entry for the background. If there is no room, it paints the picture in colours and returns undefined. */
function indexFor(turned: Raster, background: Color, palette: number[], isUsed: Uint8Array): number | undefined {
  const color = wordOf(pixelOf(background, turned));
  if (!isUsed[MOST_COLORS] || palette.includes(color)) return palette.indexOf(color);
  const index = palette.length < MOST_COLORS ? palette.length : isUsed.lastIndexOf(0);
  if (index < 0) return void paint(turned, palette, color);
  palette[index] = color;
  return index;
}
