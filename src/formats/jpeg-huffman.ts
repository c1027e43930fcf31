import type { Bytes } from './bytes.js';
import { isRestart } from './jpeg-segments.js';

/** A canonical Huffman code: how many codes have each length from 1 to 16 bits, and their symbols in order. */
export interface HuffmanTable {
  counts: ArrayLike<number>;
  symbols: ArrayLike<number>;
}

/** The tables of a DHT segment, by the byte that gives their class and number. */
export function* huffmanTablesIn(body: Bytes): Generator<[id: number, table: HuffmanTable]> {
  for (let at = 0; at < body.length;) {
    const counts = body.subarray(at + 1, at + 17);
    const end = counts.reduce((sum, count) => sum + count, at + 17);
    yield [body[at]!, { counts, symbols: body.subarray(at + 17, end) }];
    at = end;
  }
}

/** Annex K of the JPEG standard. A webcam's frames leave these out, and decoders assume them. */
export function defaultHuffmanTables(): Map<number, HuffmanTable> {
  const sizes = Array.from({ length: 12 }, (_, size) => size);
  // The codes of 16 bits are for all the other runs and sizes, in rising order.
  const runsAndSizes = Array.from({ length: 160 }, (_, n) => 16 * Math.floor(n / 10) + (n % 10) + 1);
  const withRest = (hex: string): number[] => [
    ...new Set([...hex.match(/../g)!.map((byte) => parseInt(byte, 16)), ...runsAndSizes]),
  ];
  const luma = withRest('01020300041105122131410613516107227114328191a1082342b1c11552d1f02433627282');
  const chroma = withRest('000102031104052131061241510761711322328108144291a1b1c109233352f0156272d10a162434e125f1');
  return new Map([
    [0x00, { counts: [0, 1, 5, 1, 1, 1, 1, 1, 1], symbols: sizes }],
    [0x01, { counts: [0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1], symbols: sizes }],
    [0x10, { counts: [0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125], symbols: luma }],
    [0x11, { counts: [0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119], symbols: chroma }],
  ]);
}

/** Reads a scan's coded data. Throws a `RangeError` where that runs out or makes no sense. */
export class ScanReader {
  /** The index of the next byte in the file. */
  offset: number;
  readonly #file: Bytes;
  #byte = 0;
  #bitsLeft = 0;

  constructor(file: Bytes, offset: number) {
    this.#file = file;
    this.offset = offset;
  }

  /**
   * Whether reading has stopped inside a run of zeros, such as fills the rest of an unfinished download. Zeros are valid
   * codes, but a scan that is whole pads its last byte with ones.
   */
  get isInZeroFill(): boolean {
    return this.#byte === 0 && this.#file[this.offset] === 0;
  }

  bits(count: number): number {
    let value = 0;
    for (; count > 0; count--) {
      if (this.#bitsLeft === 0) this.#nextByte();
      value = 2 * value + ((this.#byte >> --this.#bitsLeft) & 1);
    }
    return value;
  }

  symbol(table: HuffmanTable | undefined): number {
    // `code` is counted from the first code of its length.
    for (let length = 0, code = 0, first = 0; table && length < table.counts.length; length++) {
      code = 2 * code + this.bits(1);
      const count = table.counts[length]!;
      if (code < count) return table.symbols[first + code] ?? 0;
      code -= count;
      first += count;
    }
    throw new RangeError();
  }

  skipRestartMarker(): void {
    this.#bitsLeft = 0;
    while (this.#file[this.offset] === 0xff) this.offset++;
    if (!isRestart(this.#file[this.offset++] ?? 0)) throw new RangeError();
  }

  #nextByte(): void {
    const byte = this.#file[this.offset++];
    // In coded data, 0xff is always followed by a zero. Anything else is a marker.
    if (byte === undefined || (byte === 0xff && this.#file[this.offset++] !== 0)) throw new RangeError();
    this.#byte = byte;
    this.#bitsLeft = 8;
  }
}
