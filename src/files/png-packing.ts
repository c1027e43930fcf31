import { fullValue } from '../pixels/pixels.js';
import { offsetsIn } from '../pixels/rgba.js';
import type { Raster } from '../types.js';
import { bytesOf, type Bytes } from './formats/bytes.js';
import { isGreyProfile } from './formats/icc.js';
import { HAS_ALPHA, HAS_COLOR, HAS_PALETTE, pngChunk, type PngLayout } from './formats/png.js';
import type { YieldToPage } from './png-decoder.js';

/** The smallest way that a PNG can hold some pixels exactly. */
export interface Packing extends PngLayout {
  /** Its palette's chunks, if it has one. */
  chunks: Bytes[];
  /** Writes one row's bytes, into zeros. */
  packRow(y: number, row: Uint8Array): void;
}

interface Survey {
  isOpaque: boolean;
  isGrey: boolean;
  /** Each colour as one word, unless there are more than a palette holds. */
  colors: Set<number> | undefined;
}

function wordReader(raster: Raster): (i: number) => number {
  const { data } = raster;
  const [, green, blue, alpha] = offsetsIn(raster);
  return (i) => data[i]! | (data[i + green]! << 8) | (data[i + blue]! << 16) | ((alpha ? data[i + alpha]! : 255) << 24);
}

async function survey(raster: Raster, yieldToPage: YieldToPage): Promise<Survey> {
  const { data, width, channels } = raster;
  const [, green, blue, alpha] = offsetsIn(raster);
  const [full, wordAt] = [fullValue(raster), wordReader(raster)];
  let [isOpaque, isGrey] = [true, true];
  let colors = full === 255 ? new Set([wordAt(0)]) : undefined;
  const band = 64 * width * channels;
  for (let start = 0; start < data.length && (isOpaque || isGrey || colors); start += band) {
    await yieldToPage();
    const end = Math.min(start + band, data.length);
    for (let i = start; alpha && isOpaque && i < end; i += channels) isOpaque = data[i + alpha] === full;
    for (let i = start; isGrey && i < end; i += channels)
      isGrey = data[i] === data[i + green] && data[i] === data[i + blue];
    for (let i = start, last = wordAt(0); colors && i < end; i += channels) {
      const word = wordAt(i);
      if (word !== last && colors.add((last = word)).size > 256) colors = undefined;
    }
  }
  return { isOpaque, isGrey, colors };
}

/** An RGB profile rules out a grey colour type, and a grey one a palette. */
export async function smallestPacking(
  raster: Raster,
  icc: Bytes | undefined,
  yieldToPage: YieldToPage,
): Promise<Packing> {
  const needsGrey = icc && isGreyProfile(icc);
  const { isOpaque, isGrey, colors } = await survey(raster, yieldToPage);
  const colorType = (isGrey && (!icc || needsGrey) ? 0 : HAS_COLOR) | (isOpaque ? 0 : HAS_ALPHA);
  if (!colors) return plainPacking(raster, colorType);

  // Translucent colours come first, as only they need an entry among the alphas.
  const palette = [...colors].sort((a, b) => (a >>> 0) - (b >>> 0));
  const depth = [1, 2, 4, 8].find((bits) => palette.length <= 2 ** bits)!;
  const step = 255 / (2 ** depth - 1);
  if (colorType === 0 && palette.every((word) => (word & 255) % step === 0)) {
    return depth === 8
      ? plainPacking(raster, 0)
      : indexedPacking(raster, { colorType, depth }, new Map(palette.map((word) => [word, (word & 255) / step])), []);
  }
  if (needsGrey) return plainPacking(raster, colorType);
  const alphas = palette.map((word) => word >>> 24).filter((alpha) => alpha < 255);
  const chunks = [
    pngChunk(
      'PLTE',
      palette.flatMap((word) => bytesOf(word, 3, true)),
    ),
    ...(isOpaque ? [] : [pngChunk('tRNS', alphas)]),
  ];
  return indexedPacking(
    raster,
    { colorType: HAS_COLOR | HAS_PALETTE, depth },
    new Map(palette.map((word, index) => [word, index])),
    chunks,
  );
}

function indexedPacking(raster: Raster, layout: PngLayout, indices: Map<number, number>, chunks: Bytes[]): Packing {
  const { width, channels } = raster;
  const { depth } = layout;
  const wordAt = wordReader(raster);
  const packRow = (y: number, row: Uint8Array): void => {
    let [last, index] = [NaN, 0];
    for (let bit = 0, i = y * width * channels; bit < width * depth; bit += depth, i += channels) {
      const word = wordAt(i);
      if (word !== last) index = indices.get((last = word))!;
      row[bit >> 3]! |= index << (8 - depth - (bit & 7));
    }
  };
  return { ...layout, chunks, packRow };
}

/** One sample a channel of the colour type, at the raster's depth. */
export function plainPacking(raster: Raster, colorType: number): Packing {
  const { data, width, channels } = raster;
  const [, green, blue, alpha = 0] = offsetsIn(raster);
  const offsets = [0, ...(colorType & HAS_COLOR ? [green, blue] : []), ...(colorType & HAS_ALPHA ? [alpha] : [])];
  const bytes = data.BYTES_PER_ELEMENT;
  const packRow = (y: number, row: Uint8Array): void => {
    const [start, end] = [y * width * channels, (y + 1) * width * channels];
    if (bytes === 1 && offsets.length === channels) return row.set(data.subarray(start, end));
    offsets.forEach((offset, sample) => {
      for (let i = start + offset, o = bytes * sample; i < end; i += channels, o += bytes * offsets.length) {
        row[o] = data[i]! >> 8;
        row[o + bytes - 1] = data[i]!;
      }
    });
  };
  return { colorType, depth: 8 * bytes, chunks: [], packRow };
}
