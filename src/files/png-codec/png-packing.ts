import { bytesOf, type Bytes } from '../../formats/bytes.js';
import {
  HAS_ALPHA,
  HAS_COLOR,
  HAS_PALETTE,
  pngChunk,
  samplesOf,
  type PngForm,
  type PngLayout,
} from '../../formats/png.js';
import { changeChannels } from '../../pixels/channels.js';
import { unitsOf } from '../../pixels/patch.js';
import { depthOf, hasAlpha } from '../../pixels/pixels.js';
import type { Raster } from '../../types.js';
import { wordReader, type Survey } from './png-survey.js';

/** A way in which a PNG can hold some pixels exactly. */
export interface Packing extends PngLayout {
  /** The chunks of its palette and its transparency, if it has any. */
  chunks: Bytes[];
  /** Writes the bytes of one row of pixels, into zeros. */
  packRow(pixels: Raster, row: Uint8Array): void;
}

/** The form that has a raster's own channels and depth. Floats are saved as bytes. */
export function pngFormOf(raster: Raster): PngForm {
  const colorType = (raster.channels > 2 ? HAS_COLOR : 0) | (hasAlpha(raster) ? HAS_ALPHA : 0);
  return { colorType, depth: depthOf(raster) === 16 ? 16 : 8 };
}

/**
 * Keeps the source's form if that holds the pixels, since a reader gives back samples and not colours. Otherwise a form of whole
 * bytes gains the channels that it lacks, and the rest take the smallest. `bits` is the depth of the pixels.
 */
export function packingFor({ form, isOpaque, isGrey, colors, fitsKey, hasGreyProfile }: Survey, bits: number): Packing {
  const color = isGrey ? 0 : HAS_COLOR;
  const leastType = color | (isOpaque ? 0 : HAS_ALPHA);

  if (form?.palette) {
    if (colors && [...colors].every((word) => form.palette!.includes(word)))
      return palettePacking(form.depth, form.palette);
  } else if (form) {
    const isKeyed = fitsKey && (form.colorType | color) === form.colorType;
    const chunks = isKeyed ? [keyChunk(form)] : [];
    const colorType = isKeyed ? form.colorType : form.colorType | leastType;
    if (form.depth >= 8) return { ...plainPacking(bits, colorType), chunks };
    if (colorType === 0 && colors && areLevelsOf(form.depth, colors)) return { ...greyPacking(form.depth), chunks };
  }

  if (!colors) return plainPacking(bits, leastType);
  const depth = [1, 2, 4, 8].find((each) => colors.size <= 2 ** each)!;
  if (leastType === 0 && areLevelsOf(depth, colors)) return greyPacking(depth);
  if (hasGreyProfile) return plainPacking(bits, leastType);
  // Translucent colours come first, as only they need an entry among the alphas.
  return palettePacking(
    depth,
    [...colors].sort((a, b) => (a >>> 0) - (b >>> 0)),
  );
}

function keyChunk({ key, colorType }: PngForm): Bytes {
  return pngChunk('tRNS', ...key!.slice(0, colorType & HAS_COLOR ? 3 : 1).map((sample) => bytesOf(sample, 2)));
}

/** Whether a grey of so many bits has each of these greys. */
function areLevelsOf(depth: number, greys: Set<number>): boolean {
  return [...greys].every((word) => (word & 255) % (255 / (2 ** depth - 1)) === 0);
}

function greyPacking(depth: number): Packing {
  if (depth === 8) return plainPacking(8, 0);
  return bitPacking({ colorType: 0, depth }, (word) => (word & 255) >> (8 - depth), []);
}

function palettePacking(depth: number, palette: number[]): Packing {
  const indices = new Map(palette.map((word) => [word, palette.indexOf(word)]));
  return indexPacking(depth, palette, (word) => indices.get(word)!);
}

/** By default, each pixel is a grey that is its index. */
export function indexPacking(
  depth: number,
  palette: number[],
  indexOf = (word: number): number => word & 255,
): Packing {
  const alphas = palette.map((word) => word >>> 24);
  while (alphas[alphas.length - 1] === 255) alphas.pop();
  const chunks = [
    pngChunk(
      'PLTE',
      palette.flatMap((word) => bytesOf(word, 3, true)),
    ),
    ...(alphas.length > 0 ? [pngChunk('tRNS', alphas)] : []),
  ];
  return bitPacking({ colorType: HAS_COLOR | HAS_PALETTE, depth }, indexOf, chunks);
}

/** One sample a pixel, of up to eight bits. */
function bitPacking(layout: PngLayout, sampleOf: (word: number) => number, chunks: Bytes[]): Packing {
  const { depth } = layout;
  const packRow = (pixels: Raster, row: Uint8Array): void => {
    const { width, channels } = pixels;
    const wordAt = wordReader(pixels);
    let [last, sample] = [NaN, 0];
    for (let bit = 0, i = 0; bit < width * depth; bit += depth, i += channels) {
      const word = wordAt(i);
      if (word !== last) sample = sampleOf((last = word));
      row[bit >> 3]! |= sample << (8 - depth - (bit & 7));
    }
  };
  return { ...layout, chunks, packRow };
}

/** One sample a channel of the colour type, at the depth of the pixels. */
export function plainPacking(depth: number, colorType: number): Packing {
  const samples = samplesOf({ colorType, depth });
  const packRow = ({ data, channels }: Raster, row: Uint8Array): void => {
    if (depth === 8 && channels === samples) return row.set(data);
    if (depth === 8) return changeChannels(unitsOf(data, 1), channels, row, samples, 255);
    const values = new Uint16Array(row.length / 2);
    changeChannels(unitsOf(data, 2), channels, values, samples, 65_535);
    for (let n = 0; n < values.length; n++) {
      row[2 * n] = values[n]! >> 8;
      row[2 * n + 1] = values[n]!;
    }
  };
  return { colorType, depth, chunks: [], packRow };
}
