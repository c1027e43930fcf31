import { RotationError, sourceError } from '../../errors.js';
import { numberAt, type Bytes } from '../../formats/bytes.js';
import {
  bodyOf,
  HAS_ALPHA,
  HAS_COLOR,
  HAS_PALETTE,
  isIntact,
  paethGuess,
  pngChunksOf,
  pngLayoutOf,
  rowBytesOf,
  samplesOf,
  type PngForm,
} from '../../formats/png.js';
import { GREATEST_RATIO, inflate } from '../../formats/zlib.js';
import { channelsFor, type Content } from '../../pixels/channels.js';
import { indexIn, type Patch } from '../../pixels/patch.js';
import { hasAlpha, SRGB_BYTES, type Encoding } from '../../pixels/pixels.js';
import type { Size } from '../../types.js';
import { wordOf } from './png-indices.js';

// A browser's decoder may premultiply, cuts 16 bits to 8, and cannot be read in a privacy mode. Node has none.

/** Called often. It lets the event loop run, and stops the work by throwing. */
export type YieldToPage = () => Promise<void>;

const DEPTHS_BY_COLOR_TYPE = [[1, 2, 4, 8, 16], [], [8, 16], [1, 2, 4, 8], [8, 16], [], [8, 16]];

const SHORT_CHUNK = 256;

const STRIP_PIXELS = 2 ** 18;

/** The first pixel of each pass, and the steps between its pixels. */
type Pass = readonly [x: number, y: number, stepX: number, stepY: number];
const ONE_PASS: Pass[] = [[0, 0, 1, 1]];
const ADAM7: Pass[] = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

export function damagedPng(problem: string, options?: { cause: unknown }): RotationError {
  return sourceError(`a damaged PNG file: ${problem}. Get it again from where it came.`, options);
}

/** Decodes the picture of a PNG, or any frame of it, a row at a time. */
export class PngDecoder {
  readonly form: PngForm;
  /** Of every colour that the form can have. */
  readonly content: Content;
  /** In the fewest channels that hold what is decoded. */
  readonly encoding: Encoding;
  readonly #file: Bytes;
  readonly #passes: Pass[];
  /** RGBA for each index, or for each level of a grey of up to 8 bits. */
  readonly #palette = new Uint8Array(1024);

  /**
   * Without `keepsDepth`, 16 bits are cut to their high bytes, as in a browser. With `keepsIndices`, an indexed picture comes as
   * greys that are its indices.
   */
  constructor(file: Bytes, keepsDepth: boolean, keepsIndices = false) {
    this.#file = file;
    const layout = pngLayoutOf(file);
    const { colorType, depth } = layout;
    const wanted = ['IHDR', colorType & HAS_PALETTE && 'PLTE', 'tRNS'];
    const chunks = new Map<string, Bytes>();
    for (const chunk of pngChunksOf(file)) {
      if (chunk.name === 'IDAT') break;
      if (!wanted.includes(chunk.name)) continue;
      if (!isIntact(file, chunk)) throw damagedPng(`the checksum of its ${chunk.name} is wrong`);
      chunks.set(chunk.name, bodyOf(file, chunk));
    }
    const [header, colors, alphas] = ['IHDR', 'PLTE', 'tRNS'].map((name) => chunks.get(name));
    if (header?.length !== 13 || !DEPTHS_BY_COLOR_TYPE[colorType]?.includes(depth) || header[12]! > 1)
      throw damagedPng('its header is wrong');
    this.#passes = header[12] ? ADAM7 : ONE_PASS;

    const isIndexed = (colorType & HAS_PALETTE) > 0;
    if (isIndexed && !colors) throw damagedPng('it has no palette');
    const samples = samplesOf(layout);
    const hasKey = !isIndexed && !(colorType & HAS_ALPHA) && alphas?.length === 2 * samples;
    const key = hasKey ? [0, 1, 2].map((n) => numberAt(alphas, 2 * (n % samples), 2) & (2 ** depth - 1)) : undefined;
    const colorOf = (n: number): number[] => {
      const grey = (255 * n) / (2 ** depth - 1);
      const [r = 0, g = 0, b = 0] = isIndexed ? colors!.subarray(3 * n, 3 * n + 3) : [grey, grey, grey];
      return [r, g, b, isIndexed ? (alphas?.[n] ?? 255) : n === key?.[0] ? 0 : 255];
    };
    for (let n = 0; n < 256; n++) this.#palette.set(isIndexed && keepsIndices ? [n, n, n, 255] : colorOf(n), 4 * n);
    const length = isIndexed ? Math.min(Math.ceil(colors!.length / 3), 2 ** depth) : 0;
    this.form = {
      ...layout,
      key,
      palette: isIndexed ? Array.from({ length }, (_, n) => wordOf(colorOf(n))) : undefined,
    };
    const entries = Array.from({ length: isIndexed ? 2 ** depth : 0 }, (_, n) => colorOf(n));
    this.content = {
      isGrey: (isIndexed || samples < 3) && entries.every(([r, g, b]) => r === g && r === b),
      isOpaque: !key && !(colorType & HAS_ALPHA) && entries.every(([, , , alpha]) => alpha === 255),
    };
    const channels = isIndexed && keepsIndices ? 1 : channelsFor(this.content);
    this.encoding = { ...SRGB_BYTES, depth: keepsDepth && depth === 16 ? 16 : 8, channels };
  }

  /** How many rows of a picture are decoded at once. An interlaced one has no row whole until its last pass. */
  stripRowsOf({ width, height }: Size): number {
    return this.#passes === ADAM7 ? height : Math.ceil(STRIP_PIXELS / width);
  }

  /**
   * Opens the pixels in the chunks from `start` up to the next frame. Returns a function that decodes the next rows into a strip,
   * which may have more channels than it needs. The strip is all of the picture, or has the height that `stripRowsOf` gives.
   */
  open({ width, height }: Size, start: number, yieldToPage: YieldToPage): (strip: Patch) => Promise<void> {
    const cutShort = (): RotationError =>
      sourceError('a PNG file that is cut short: some of its rows are missing. Get it again from where it came.');
    // A file with too little data is refused before any memory is taken for the size that it claims.
    if (GREATEST_RATIO * (this.#file.length - start) < height * rowBytesOf(this.form, width)) throw cutShort();

    const pieces = inflate(streamIn(this.#file, start));
    let piece: Uint8Array = new Uint8Array(0);
    const fill = (row: Uint8Array): void => {
      for (let filled = 0; filled < row.length;) {
        if (piece.length === 0) piece = nextOf(pieces) ?? piece;
        if (piece.length === 0) throw cutShort();
        const part = piece.subarray(0, row.length - filled);
        row.set(part, filled);
        filled += part.length;
        piece = piece.subarray(part.length);
      }
    };

    const pixelBytes = rowBytesOf(this.form, 1);
    let [row, above] = [piece, piece];
    return async (strip) => {
      for (const [firstX, firstY, stepX, stepY] of this.#passes) {
        const count = Math.ceil((width - firstX) / stepX);
        if (count <= 0) continue;
        // Each starts with a pixel of zeros, the left neighbour of the first. Its last byte takes the filter's number for a moment.
        const length = pixelBytes + rowBytesOf(this.form, count);
        if (strip.y === 0) [row, above] = [new Uint8Array(length), new Uint8Array(length)];
        for (let y = strip.y + firstY; y < strip.y + strip.height; y += stepY, [row, above] = [above, row]) {
          if (y % 16 === firstY) await yieldToPage();
          fill(row.subarray(pixelBytes - 1));
          unfilter(row, above, pixelBytes);
          this.#expand(row.subarray(pixelBytes), count, strip, indexIn(strip, firstX, y), stepX * strip.channels);
        }
      }
    };
  }

  #expand(row: Uint8Array, count: number, strip: Patch, first: number, step: number): void {
    const { colorType, depth, key } = this.form;
    const { data, channels } = strip;
    const samples = samplesOf(this.form);
    if (depth === 8 && step === samples && channels === samples && !(colorType & HAS_PALETTE))
      return data.set(row, first);

    const [hasColor, writesAlpha] = [channels > 2, hasAlpha(strip)];
    if (samples === 1 && depth <= 8) {
      const palette = this.#palette;
      for (let bit = 0, o = first; bit < count * depth; bit += depth, o += step) {
        const entry = 4 * ((row[bit >> 3]! >> (8 - depth - (bit & 7))) & ((1 << depth) - 1));
        data[o] = palette[entry]!;
        if (hasColor) {
          data[o + 1] = palette[entry + 1]!;
          data[o + 2] = palette[entry + 2]!;
        }
        if (writesAlpha) data[o + channels - 1] = palette[entry + 3]!;
      }
      return;
    }

    const sample = (n: number): number => (depth === 8 ? row[n]! : (row[2 * n]! << 8) | row[2 * n + 1]!);
    const [green, blue] = colorType & HAS_COLOR ? [1, 2] : [0, 0];
    const [shift, opaque] = [depth - this.encoding.depth, 2 ** depth - 1];
    for (let n = 0, o = first; n < count * samples; n += samples, o += step) {
      const r = sample(n);
      const g = sample(n + green);
      const b = sample(n + blue);
      data[o] = r >> shift;
      if (hasColor) {
        data[o + 1] = g >> shift;
        data[o + 2] = b >> shift;
      }
      if (!writesAlpha) continue;
      const isKey = key && r === key[0] && g === key[1] && b === key[2];
      data[o + channels - 1] = (colorType & HAS_ALPHA ? sample(n + samples - 1) : isKey ? 0 : opaque) >> shift;
    }
  }
}

/** Short chunks are joined, as the inflater takes as long over a byte as over thousands. */
function* streamIn(file: Bytes, first: number): Generator<Uint8Array> {
  const joined: number[] = [];
  for (const chunk of pngChunksOf(file, first)) {
    const { name, start, end } = chunk;
    if (name === 'fcTL') break;
    if (name !== 'IDAT' && name !== 'fdAT') continue;
    // A frame's chunks start with a number of their own.
    const [from, to] = [start + (name === 'fdAT' ? 12 : 8), end - 4];
    const isShort = to - from < SHORT_CHUNK;
    const isSound = isIntact(file, chunk);
    if (joined.length > 0 && (!isShort || !isSound || joined.length > 64 * SHORT_CHUNK))
      yield Uint8Array.from(joined.splice(0));
    if (!isSound) throw damagedPng('a checksum of its pixels is wrong');
    if (!isShort) yield file.subarray(from, to);
    for (let i = from; isShort && i < to; i++) joined.push(file[i]!);
  }
  yield Uint8Array.from(joined);
}

function nextOf(pieces: Generator<Uint8Array>): Uint8Array | undefined {
  try {
    return pieces.next().value as Uint8Array | undefined;
  } catch (cause) {
    throw cause instanceof RotationError ? cause : damagedPng('its pixels do not inflate', { cause });
  }
}

/** Adds to each byte the filter's guess at it. */
function unfilter(row: Uint8Array, above: Uint8Array, back: number): void {
  const filter = row[back - 1]!;
  const { length } = row;
  row[back - 1] = 0;
  if (filter === 1) for (let i = back; i < length; i++) row[i]! += row[i - back]!;
  else if (filter === 2) for (let i = back; i < length; i++) row[i]! += above[i]!;
  else if (filter === 3) for (let i = back; i < length; i++) row[i]! += (row[i - back]! + above[i]!) >> 1;
  else if (filter === 4)
    for (let i = back; i < length; i++) row[i]! += paethGuess(row[i - back]!, above[i]!, above[i - back]!);
  else if (filter > 4) throw damagedPng('a row has an unknown filter');
}
