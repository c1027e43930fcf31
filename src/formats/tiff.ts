import { bytesOf, hasText, join, numberAt, textAt, type Bytes } from './bytes.js';

// The structure of an EXIF block: directories of tagged values, some of which point to other directories.

export const [ASCII, SHORT, LONG, RATIONAL, UNDEFINED, UTF8] = [2, 3, 4, 5, 7, 129];

/** Bytes a value, by its type's number. */
const TYPE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];

export const FIELD_BYTES = 12;

function bytesPerValue(type: number): number {
  return type === UTF8 ? 1 : (TYPE_BYTES[type] ?? 0);
}

/** A tag with its values, in the block's byte order. */
export interface Field {
  tag: number;
  type: number;
  value: Bytes;
}

/** What is written: a field, or a tag that points to a directory. */
export type Entry = Field | { tag: number; entries: Entry[] };

function holdsAnything(entry: Entry): boolean {
  return 'value' in entry || entry.entries.some(holdsAnything);
}

export interface Directory {
  /** The directory's fields, without those that point outside the block. `at` is where each one's twelve bytes lie. */
  fields: (Field & { at: number })[];
  start: number;
  /** Where the offset of the next directory lies. */
  end: number;
}

/** Writers differ over what comes before a block's header, and some state its offset wrongly. */
export function fromTiffHeader(bytes: Bytes): Bytes {
  return bytes.subarray(Math.max(textAt(bytes, 0, 64).search(/II\*\0|MM\0\*/), 0));
}

/** Reads and writes in one byte order. */
export class Tiff {
  readonly isLittleEndian: boolean;

  constructor(isLittleEndian: boolean) {
    this.isLittleEndian = isLittleEndian;
  }

  /** Returns undefined if the block has no TIFF header. */
  static of(block: Bytes): Tiff | undefined {
    return hasText(block, 0, 'II*\0') || hasText(block, 0, 'MM\0*') ? new Tiff(hasText(block, 0, 'II')) : undefined;
  }

  numberAt(bytes: Bytes, start: number, length: number): number {
    return numberAt(bytes, start, length, this.isLittleEndian);
  }

  bytesOf(value: number, length: number): number[] {
    return bytesOf(value, length, this.isLittleEndian);
  }

  /** The directory whose offset lies at `pointer` in these bytes. Returns undefined if it is not within the block. */
  directoryAt(block: Bytes, pointer: Bytes): Directory | undefined {
    const start = this.numberAt(pointer, 0, 4);
    const end = start + 2 + FIELD_BYTES * this.numberAt(block, start, 2);
    if (start < 8 || end > block.length) return undefined;
    const fields: Directory['fields'] = [];
    for (let at = start + 2; at < end; at += FIELD_BYTES) {
      const [tag, type] = [this.numberAt(block, at, 2), this.numberAt(block, at + 2, 2)];
      const length = bytesPerValue(type) * this.numberAt(block, at + 4, 4);
      const from = length > 4 ? this.numberAt(block, at + 8, 4) : at + 8;
      if (from + length <= block.length) fields.push({ tag, type, value: block.subarray(from, from + length), at });
    }
    return { fields, start, end };
  }

  /** A field's first number, or 0. */
  numberIn(field: Field | undefined): number {
    if (!field) return 0;
    const first = this.numberAt(field.value, 0, field.type === SHORT ? 2 : 4);
    return field.type === RATIONAL ? first / this.numberAt(field.value, 4, 4) : first;
  }

  /** A rational is rounded to ten-thousandths, or as finely as its 32 bits allow. */
  field(tag: number, type: number, value: number): Field {
    const parts =
      [1, 100].find((each) => Number.isInteger(each * value)) ?? Math.min(10_000, Math.floor(2 ** 31 / value));
    const numbers = type === RATIONAL ? [Math.round(parts * value), parts] : [value];
    return { tag, type, value: join(numbers.map((each) => this.bytesOf(each, type === SHORT ? 2 : 4))) };
  }

  /** A field's twelve bytes, for a value that fits in them or else lies at `offset`. */
  headOf({ tag, type, value }: Field, offset = 0): Bytes {
    const slot = value.length > 4 ? this.bytesOf(offset, 4) : [...value, 0, 0, 0, 0].slice(0, 4);
    return join([
      this.bytesOf(tag, 2),
      this.bytesOf(type, 2),
      this.bytesOf(value.length / bytesPerValue(type), 4),
      slot,
    ]);
  }

  /** A whole block that holds these entries and nothing else. Empty directories are left out. */
  write(entries: Entry[]): Bytes {
    return join([this.isLittleEndian ? 'II*\0' : 'MM\0*', this.bytesOf(8, 4), this.#writeDirectory(entries, 8)]);
  }

  #writeDirectory(entries: Entry[], start: number): Bytes {
    const sorted = entries.filter(holdsAnything).sort((a, b) => a.tag - b.tag);
    const values: ArrayLike<number>[] = [];
    let offset = start + 2 + FIELD_BYTES * sorted.length + 4;
    const heads = sorted.map((entry) => {
      const head = this.headOf('value' in entry ? entry : this.field(entry.tag, LONG, offset), offset);
      const value = 'value' in entry ? entry.value : this.#writeDirectory(entry.entries, offset);
      if (value.length <= 4) return head;
      // Offsets must be even.
      values.push(value, value.length % 2 ? [0] : []);
      offset += value.length + (value.length % 2);
      return head;
    });
    return join([this.bytesOf(sorted.length, 2), ...heads, [0, 0, 0, 0], ...values]);
  }
}
