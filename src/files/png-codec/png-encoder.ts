import { bytesOf, join, type Bytes } from '../../formats/bytes.js';
import type { Tags } from '../../formats/header.js';
import { HAS_ALPHA, HAS_COLOR, PNG_SIGNATURE, pngChunk, pngTagChunks, type PngLayout } from '../../formats/png.js';
import { ENCODED_BAND_PIXELS, type BandWriter } from '../../pixels/band-writer.js';
import { PatchMemory } from '../../pixels/patch-memory.js';
import { patchOf, rowsOf, type Patch } from '../../pixels/patch.js';
import { depthOf, type Encoding } from '../../pixels/pixels.js';
import { asRgbaBytes } from '../../pixels/rgba.js';
import type { Raster, Size } from '../../types.js';
import { packingFor, plainPacking, type Packing } from './png-packing.js';
import { rowDeflater, type OnRows } from './png-rows.js';
import type { Survey } from './png-survey.js';

// A canvas would premultiply, which loses translucent pixels, and cannot hold the largest results or 16 bits.

const SURVEYED_ROWS = 64;

/** Encodes each band as it comes, once the survey has settled how they are stored. Until then it holds them. Floats become bytes. */
export function pngWriter(
  size: Size,
  encoding: Encoding,
  survey: Survey,
  tags: Tags,
  onRows: OnRows,
): BandWriter<Blob> {
  const held: Patch[] = [];
  let memory = new PatchMemory();
  let file: PngFile | undefined;
  const writeHeld = async (): Promise<PngFile> => {
    file ??= pngFile(size, packingFor(survey, depthOf(held[0]!)), tags, onRows);
    for (let band = held.shift(); band; band = held.shift()) await file.write(band);
    return file;
  };
  return {
    bandPixels: ENCODED_BAND_PIXELS,
    bandFor(box) {
      if (held.length > 0) memory = new PatchMemory();
      return memory.zerosFor(box, encoding);
    },
    async write(drawn) {
      const band = encoding.depth === 32 ? asRgbaBytes(drawn, memory.input) : drawn;
      for (let y = band.y, end = y + band.height; y < end && !survey.isSettled; y += SURVEYED_ROWS) {
        await onRows(0);
        survey.add(rowsOf(band, y, Math.min(SURVEYED_ROWS, end - y)));
      }
      held.push(band);
      if (survey.isSettled) await writeHeld();
    },
    finish: async () => (await writeHeld()).finish(),
    close: () => file?.close(),
  };
}

type PngFile = Pick<BandWriter<Blob>, 'write' | 'finish' | 'close'>;

/** A still whose packing is known. */
export function pngFile(size: Size, packing: Packing, tags: Tags, onRows: OnRows): PngFile {
  const parts: BlobPart[] = [];
  const chunks: Bytes[] = [];
  const rows = rowDeflater(size.width, packing, onRows, (bytes) => chunks.push(pngChunk('IDAT', bytes)));
  let closing: Promise<unknown> | undefined;
  return {
    // A Blob copies its bytes but not other Blobs, so the file is never held twice.
    write: (band) => rows.write(band).then(() => void parts.push(new Blob(chunks.splice(0)))),
    finish: () => (closing = rows.close()).then(() => pngOf(size, packing, tags, [...parts, ...chunks])),
    close: () => void (closing ??= rows.close()).catch(() => {}),
  };
}

/** Takes frames one at a time, so it cannot know their colours ahead, and always writes RGBA. */
export class AnimationEncoder {
  readonly #parts: BlobPart[] = [];
  #first: { size: Size; packing: PngLayout } | undefined;
  #frames = 0;
  #sequence = 0;

  async add(raster: Raster, milliseconds: number, onRows: OnRows): Promise<void> {
    const { width, height } = raster;
    const packing = plainPacking(depthOf(raster), HAS_COLOR | HAS_ALPHA);
    this.#first ??= { size: { width, height }, packing: { colorType: packing.colorType, depth: packing.depth } };
    const ticksASecond = [1000, 100, 1].find((rate) => (milliseconds * rate) / 1000 <= 65_535) ?? 1;
    const delay = [Math.round((milliseconds * ticksASecond) / 1000), ticksASecond].map((part) => bytesOf(part, 2));
    // Each frame is whole, and replaces the last.
    const chunks = [
      pngChunk('fcTL', ...[this.#sequence++, width, height, 0, 0].map((field) => bytesOf(field, 4)), ...delay, [0, 0]),
    ];
    const isFirst = this.#frames++ === 0;
    const rows = rowDeflater(width, packing, onRows, (bytes) =>
      chunks.push(isFirst ? pngChunk('IDAT', bytes) : pngChunk('fdAT', bytesOf(this.#sequence++, 4), bytes)),
    );
    await rows.write(patchOf(raster)).finally(rows.close);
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
