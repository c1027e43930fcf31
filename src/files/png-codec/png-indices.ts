import type { PngForm } from '../../formats/png.js';
import type { Content } from '../../pixels/channels.js';
import type { PatchReader } from '../../pixels/patch-reader.js';
import { createPatch, indexIn, patchOf, pixelOf, type Patch } from '../../pixels/patch.js';
import type { Color } from '../../plan/edges.js';
import { boxOf } from '../../plan/geometry/box.js';
import type { Raster } from '../../types.js';

// An indexed PNG whose pixels only move is turned as its indices, since two of those may have one colour. They go through the
// engine as grey and alpha: the index is the grey, and the picture is opaque on a transparent background.

const MOST_COLORS = 256;

/** What a decoder shows for an index past the palette's end. */
const OPAQUE_BLACK = 255 << 24;

export function wordOf([r = 0, g = 0, b = 0, a = 0]: Iterable<number>): number {
  return r | (g << 8) | (b << 16) | (a << 24);
}

/** The RGBA that a picture of indices stands for. `content` is the palette's. */
export function readerOfColors(indices: PatchReader, palette: number[], content: Content): PatchReader {
  const encoding = { ...indices.encoding, channels: 4 } as const;
  return {
    ...indices,
    encoding,
    content,
    async read(box, memory) {
      const held = await indices.read(box, memory.input);
      return paint(memory.patchFor(box, encoding), held, palette, 0);
    },
  };
}

/** Fills an RGBA patch from indices that hold its box, with or without alpha. */
function paint(colors: Patch, indices: Patch, palette: number[], background: number): Patch {
  const { data, channels } = indices;
  const words = new DataView(colors.data.buffer, colors.data.byteOffset);
  for (let y = colors.y, o = 0; y < colors.y + colors.height; y++) {
    for (let x = 0, i = indexIn(indices, colors.x, y); x < colors.width; x++, i += channels, o += 4)
      words.setInt32(o, channels === 1 || data[i + 1] ? (palette[data[i]!] ?? OPAQUE_BLACK) : background, true);
  }
  return colors;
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
): { picture: Patch; form?: PngForm } {
  const { width, height, data } = turned;
  const isUsed = new Uint8Array(MOST_COLORS + 1);
  for (let i = 0; i < data.length; i += 2) isUsed[data[i + 1] ? data[i]! : MOST_COLORS] = 1;
  if (typeof background === 'number') isUsed[background] ||= isUsed[MOST_COLORS]!;
  const length = Math.max(form.palette!.length, isUsed.lastIndexOf(1, MOST_COLORS - 1) + 1);
  const palette = Array.from({ length }, (_, index) => form.palette![index] ?? OPAQUE_BLACK);

  const rgba = { ...turned, channels: 4 } as const;
  const color = typeof background === 'number' ? 0 : wordOf(pixelOf(background, rgba));
  const backdrop = typeof background === 'number' ? background : indexFor(color, palette, isUsed);
  if (backdrop === undefined)
    return { picture: paint(createPatch(boxOf(turned), rgba), patchOf(turned), palette, color) };
  // In place, as each index is written behind the pixel that is read.
  for (let n = 0; n < width * height; n++) data[n] = data[2 * n + 1] ? data[2 * n]! : backdrop;
  const depth = [1, 2, 4, 8].find((bits) => bits >= form.depth && palette.length <= 2 ** bits)!;
  return {
    picture: { ...boxOf(turned), channels: 1, data: data.subarray(0, width * height) },
    form: { ...form, depth, palette },
  };
}

/** Finds or makes an entry for the background's colour. Returns undefined if there is no room. */
function indexFor(color: number, palette: number[], isUsed: Uint8Array): number | undefined {
  if (!isUsed[MOST_COLORS] || palette.includes(color)) return palette.indexOf(color);
  const index = palette.length < MOST_COLORS ? palette.length : isUsed.lastIndexOf(0);
  if (index < 0) return undefined;
  palette[index] = color;
  return index;
}
