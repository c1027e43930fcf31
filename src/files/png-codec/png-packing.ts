import { bytesOf, type Bytes } from '../../formats/bytes.js';
import { isGreyProfile } from '../../formats/icc.js';
import { HAS_ALPHA, HAS_COLOR, HAS_PALETTE, pngChunk, type PngForm, type PngLayout } from '../../formats/png.js';
import { depthOf, fullValue, hasAlpha } from '../../pixels/pixels.js';
import { offsetsIn } from '../../pixels/rgba.js';
import type { Raster } from '../../types.js';
import type { YieldToPage } from './png-decoder.js';

/** A way in which a PNG can hold some pixels exactly. */
export interface Packing extends PngLayout {
  /** The chunks of its palette and its transparency, if it has any. */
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

/** The form that has a raster's own channels and depth. Floats are saved as bytes. */
export function pngFormOf(raster: Raster): PngForm {
  const colorType = (raster.channels > 2 ? HAS_COLOR : 0) | (hasAlpha(raster) ? HAS_ALPHA : 0);
  return { colorType, depth: depthOf(raster) === 16 ? 16 : 8 };
}

/**
 * Keeps the source's form if that holds the pixels, since a reader gives back samples and not colours. Otherwise a form of whole
 * bytes gains the channels that it lacks, and the rest take the smallest. With an indexed form, a raster of one channel is indices.
 */
export async function packingFor(
  raster: Raster,
  form: PngForm | undefined,
  icc: Bytes | undefined,
  yieldToPage: YieldToPage,
): Promise<Packing> {
  if (form?.palette && raster.channels === 1) return palettePacking(raster, form.depth, form.palette);
  const { isOpaque, isGrey, colors } = await survey(raster, yieldToPage);
  // An RGB profile rules out a grey colour type, and a grey one a palette.
  const needsGrey = icc !== undefined && isGreyProfile(icc);
  const color = isGrey && (!icc || needsGrey) ? 0 : HAS_COLOR;
  const leastType = color | (isOpaque ? 0 : HAS_ALPHA);

  if (form?.palette) {
    if (colors && [...colors].every((word) => form.palette!.includes(word)))
      return palettePacking(raster, form.depth, form.palette);
  } else if (form) {
    const isKeyed = form.key !== undefined && (form.colorType | color) === form.colorType && fitsKey(raster, form);
    const chunks = isKeyed ? [keyChunk(form)] : [];
    const colorType = isKeyed ? form.colorType : form.colorType | leastType;
    if (form.depth >= 8) return { ...plainPacking(raster, colorType), chunks };
    if (colorType === 0 && colors && areLevelsOf(form.depth, colors))
      return { ...greyPacking(raster, form.depth), chunks };
  }

  if (!colors) return plainPacking(raster, leastType);
  const depth = [1, 2, 4, 8].find((bits) => colors.size <= 2 ** bits)!;
  if (leastType === 0 && areLevelsOf(depth, colors)) return greyPacking(raster, depth);
  if (needsGrey) return plainPacking(raster, leastType);
  // Translucent colours come first, as only they need an entry among the alphas.
  return palettePacking(
    raster,
    depth,
    [...colors].sort((a, b) => (a >>> 0) - (b >>> 0)),
  );
}

/** Whether the pixels of the key's colour are transparent, and all others opaque. */
function fitsKey(raster: Raster, { key, depth }: PngForm): boolean {
  const { data } = raster;
  const full = fullValue(raster);
  const [r, g, b] = key!.map((sample) => (sample * full) / (2 ** depth - 1));
  for (let i = 0; i < data.length; i += 4) {
    if (data[i + 3] !== (data[i] === r && data[i + 1] === g && data[i + 2] === b ? 0 : full)) return false;
  }
  return true;
}

function keyChunk({ key, colorType }: PngForm): Bytes {
  return pngChunk('tRNS', ...key!.slice(0, colorType & HAS_COLOR ? 3 : 1).map((sample) => bytesOf(sample, 2)));
}

/** Whether a grey of so many bits has each of these greys. */
function areLevelsOf(depth: number, greys: Set<number>): boolean {
  return [...greys].every((word) => (word & 255) % (255 / (2 ** depth - 1)) === 0);
}

function greyPacking(raster: Raster, depth: number): Packing {
  if (depth === 8) return plainPacking(raster, 0);
  return bitPacking(raster, { colorType: 0, depth }, (word) => (word & 255) >> (8 - depth), []);
}

function palettePacking(raster: Raster, depth: number, palette: number[]): Packing {
  const alphas = palette.map((word) => word >>> 24);
  while (alphas[alphas.length - 1] === 255) alphas.pop();
  const chunks = [
    pngChunk(
      'PLTE',
      palette.flatMap((word) => bytesOf(word, 3, true)),
    ),
    ...(alphas.length > 0 ? [pngChunk('tRNS', alphas)] : []),
  ];
  const indices = new Map(palette.map((word) => [word, palette.indexOf(word)]));
  const indexOf = (word: number): number => (raster.channels === 1 ? word & 255 : indices.get(word)!);
  return bitPacking(raster, { colorType: HAS_COLOR | HAS_PALETTE, depth }, indexOf, chunks);
}

/** One sample a pixel, of up to eight bits. */
function bitPacking(raster: Raster, layout: PngLayout, sampleOf: (word: number) => number, chunks: Bytes[]): Packing {
  const { width, channels } = raster;
  const { depth } = layout;
  const wordAt = wordReader(raster);
  const packRow = (y: number, row: Uint8Array): void => {
    let [last, sample] = [NaN, 0];
    for (let bit = 0, i = y * width * channels; bit < width * depth; bit += depth, i += channels) {
      const word = wordAt(i);
      if (word !== last) sample = sampleOf((last = word));
      row[bit >> 3]! |= sample << (8 - depth - (bit & 7));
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
