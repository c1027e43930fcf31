export type Bytes = Uint8Array<ArrayBuffer>;

/** One character a byte. Only for short runs. */
export function textAt(bytes: Uint8Array, start: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(start, start + length));
}

export function hasText(bytes: Uint8Array, start: number, text: string): boolean {
  for (let n = 0; n < text.length; n++) if (bytes[start + n] !== text.charCodeAt(n)) return false;
  return true;
}

/** Big-endian unless told otherwise. Bytes past the end count as zero, so that a damaged file never throws. */
export function numberAt(bytes: Uint8Array, start: number, length: number, isLittleEndian = false): number {
  let value = 0;
  for (let n = 0; n < length; n++) value = 256 * value + (bytes[start + (isLittleEndian ? length - 1 - n : n)] ?? 0);
  return value;
}

export function bytesOf(value: number, length: number, isLittleEndian = false): number[] {
  const lowFirst = Array.from({ length }, (_, n) => (value >>> (8 * n)) & 255);
  return isLittleEndian ? lowFirst : lowFirst.reverse();
}

/** A string gives one byte a character. */
export function join(parts: (ArrayLike<number> | string)[]): Bytes {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(typeof part === 'string' ? Array.from(part, (char) => char.charCodeAt(0)) : part, offset);
    offset += part.length;
  }
  return joined;
}

/** A copy of a file less some ranges of it, which come in order. */
export function without(file: Bytes, ranges: Iterable<{ start: number; end: number }>): Bytes {
  const copy = file.slice();
  let [length, from] = [0, 0];
  const keepUpTo = (end: number): void => {
    copy.copyWithin(length, from, end);
    length += Math.max(end - from, 0);
  };
  for (const { start, end } of ranges) {
    keepUpTo(start);
    from = end;
  }
  keepUpTo(file.length);
  return copy.subarray(0, length);
}

/** A lazy `filter`, as a file may hold millions of chunks. */
export function* where<T>(items: Iterable<T>, passes: (item: T) => boolean): Generator<T> {
  for (const item of items) if (passes(item)) yield item;
}
