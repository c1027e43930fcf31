import { bytesOf, join, type Bytes } from '../../formats/bytes.js';
import type { Tags } from '../../formats/header.js';
import {
  HAS_ALPHA,
  HAS_COLOR,
  HAS_PALETTE,
  paethGuess,
  PNG_SIGNATURE,
  pngChunk,
  pngTagChunks,
  rowBytesOf,
  type PngForm,
  type PngLayout,
} from '../../formats/png.js';
import { createDeflater } from '../../formats/zlib.js';
import type { Raster, Size } from '../../types.js';
import { packingFor, plainPacking, type Packing } from './png-packing.js';

// A canvas would premultiply, which loses translucent pixels, and cannot hold the largest results or 16 bits.

const BYTES_A_BAND = 2 ** 19;

/** A row's filter is chosen on every so many bytes. A prime, so that every channel is seen. */
const SAMPLE_STEP = 5;

/**
 * Is called before each band of rows, with the fraction done so far. It lets the event loop run, and stops the work by
 * throwing.
 */
type OnBand = (fraction: number) => Promise<void>;

/** Takes 8 or 16 bits a channel. */
export async function encodePng(raster: Raster, form: PngForm | undefined, tags: Tags, onBand: OnBand): Promise<Blob> {
  const packing = await packingFor(raster, form, tags.icc, () => onBand(0));
  const parts: Bytes[] = [];
  await deflateRows(raster, packing, onBand, (bytes) => parts.push(pngChunk('IDAT', bytes)));
  return pngOf(raster, packing, tags, parts);
}

/** Takes frames one at a time, so it cannot know their colours ahead, and always writes RGBA. */
export class AnimationEncoder {
  readonly #parts: BlobPart[] = [];
  #first: { size: Size; packing: PngLayout } | undefined;
  #frames = 0;
  #sequence = 0;

  async add(raster: Raster, milliseconds: number, onBand: OnBand): Promise<void> {
    const { width, height } = raster;
    const packing = plainPacking(raster, HAS_COLOR | HAS_ALPHA);
    this.#first ??= { size: { width, height }, packing: { colorType: packing.colorType, depth: packing.depth } };
    const ticksASecond = [1000, 100, 1].find((rate) => (milliseconds * rate) / 1000 <= 65_535) ?? 1;
    const delay = [Math.round((milliseconds * ticksASecond) / 1000), ticksASecond].map((part) => bytesOf(part, 2));
    // Each frame is whole, and replaces the last.
    const chunks = [
      pngChunk('fcTL', ...[this.#sequence++, width, height, 0, 0].map((field) => bytesOf(field, 4)), ...delay, [0, 0]),
    ];
    const isFirst = this.#frames++ === 0;
    await deflateRows(raster, packing, onBand, (bytes) =>
      chunks.push(isFirst ? pngChunk('IDAT', bytes) : pngChunk('fdAT', bytesOf(this.#sequence++, 4), bytes)),
    );
    this.#parts.push(new Blob(chunks));
  }

  /** `plays` is 0 for ever. */
  finish(plays: number, tags: Tags): Blob {
    const { size, packing } = this.#first!;
    return pngOf(
      size,
      { ...packing, chunks: [pngChunk('acTL', bytesOf(this.#frames, 4), bytesOf(plays, 4))] },
      tags,
      this.#parts,
    );
  }
}

function pngOf(
  { width, height }: Size,
  { depth, colorType, chunks }: Omit<Packing, 'packRow'>,
  tags: Tags,
  pixels: BlobPart[],
): Blob {
  const header = pngChunk('IHDR', bytesOf(width, 4), bytesOf(height, 4), [depth, colorType, 0, 0, 0]);
  return new Blob([join([PNG_SIGNATURE]), header, ...pngTagChunks(tags), ...chunks, ...pixels, pngChunk('IEND')], {
    type: 'image/png',
  });
}

async function deflateRows(
  { width, height }: Size,
  packing: Packing,
  onBand: OnBand,
  onBytes: (bytes: Uint8Array) => void,
): Promise<void> {
  const [back, rowBytes] = [rowBytesOf(packing, 1), rowBytesOf(packing, width)];
  const rowsABand = Math.ceil(BYTES_A_BAND / rowBytes);
  // Palette indices and packed bits are not filtered, as differences between them only add noise.
  const isFiltered = packing.depth >= 8 && !(packing.colorType & HAS_PALETTE);
  // Each starts with a pixel of zeros, the left neighbour of the first.
  let [row, above] = [new Uint8Array(back + rowBytes), new Uint8Array(back + rowBytes)];
  const deflater = createDeflater(onBytes);
  try {
    for (let top = 0; top < height; top += rowsABand) {
      await onBand(top / height);
      const band = new Uint8Array(Math.min(rowsABand, height - top) * (1 + rowBytes));
      for (let y = top, start = 0; start < band.length; y++, start += 1 + rowBytes, [row, above] = [above, row]) {
        packing.packRow(y, row.fill(0).subarray(back));
        band[start] = isFiltered ? bestFilter(row, above, back) : 0;
        filterRow(band[start]!, row, above, back, band.subarray(start + 1));
      }
      await deflater.write(band);
    }
  } finally {
    await deflater.close();
  }
}

/** Chooses the PNG row filter that leaves the smallest differences. */
function bestFilter(row: Uint8Array, above: Uint8Array, back: number): number {
  const sizeOf = (difference: number): number => Math.abs((difference << 24) >> 24);
  let [none, sub, up, average, paeth] = [0, 0, 0, 0, 0];
  for (let i = back; i < row.length; i += SAMPLE_STEP) {
    const [byte, left, over] = [row[i]!, row[i - back]!, above[i]!];
    none += sizeOf(byte);
    sub += sizeOf(byte - left);
    up += sizeOf(byte - over);
    average += sizeOf(byte - ((left + over) >> 1));
    paeth += sizeOf(byte - paethGuess(left, over, above[i - back]!));
  }
  const costs = [none, sub, up, average, paeth];
  return costs.indexOf(Math.min(...costs));
}

/** Writes each byte less the filter's guess at it. */
function filterRow(filter: number, row: Uint8Array, above: Uint8Array, back: number, out: Uint8Array): void {
  const length = row.length - back;
  if (filter === 0) out.set(row.subarray(back));
  else if (filter === 1) for (let i = 0; i < length; i++) out[i] = row[i + back]! - row[i]!;
  else if (filter === 2) for (let i = 0; i < length; i++) out[i] = row[i + back]! - above[i + back]!;
  else if (filter === 3) for (let i = 0; i < length; i++) out[i] = row[i + back]! - ((row[i]! + above[i + back]!) >> 1);
  else for (let i = 0; i < length; i++) out[i] = row[i + back]! - paethGuess(row[i]!, above[i + back]!, above[i]!);
}
