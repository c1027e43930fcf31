import { numberAt, type Bytes } from './bytes.js';

export const END_OF_IMAGE = 0xd9;
export const START_OF_SCAN = 0xda;
export const COMMENT = 0xfe;

export interface Segment {
  marker: number;
  start: number;
  end: number;
  body: Bytes;
}

/** The three other markers in this range are for tables and extensions. */
export function isFrameHeader(marker: number): boolean {
  return marker >= 0xc0 && marker <= 0xcf && ![0xc4, 0xc8, 0xcc].includes(marker);
}

export function isRestart(marker: number): boolean {
  return marker >= 0xd0 && marker <= 0xd7;
}

/** A JPEG's markers up to its end marker. Skips the coded pixels, with their stuffed bytes and restart markers. */
export function* segmentsOf(file: Bytes): Generator<Segment> {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  for (let start = nextMarker(file, view, 2); start >= 0;) {
    const marker = file[start + 1] ?? 0;
    const hasBody = marker >= 0xc0 && marker < 0xff && (marker < 0xd0 || marker > END_OF_IMAGE);
    const end = hasBody ? start + 2 + numberAt(file, start + 2, 2) : start + 1;
    if (marker > 0 && marker < 0xff && !isRestart(marker))
      yield { marker, start, end, body: file.subarray(start + 4, end) };
    if (marker === END_OF_IMAGE) return;
    start = nextMarker(file, view, end);
  }
}

/** The next 0xff, or −1. Nearly all of a file is searched, so that is done four bytes at a time, which is faster than `indexOf`. */
function nextMarker(file: Bytes, view: DataView, from: number): number {
  for (const last = file.length - 4; from <= last; from += 4) {
    const word = view.getInt32(from, true);
    // Adding 1 to a byte's low seven bits reaches its top bit only if they are all set.
    if (((word & 0x7f7f7f7f) + 0x01010101) & word & 0x80808080) break;
  }
  for (; from < file.length; from++) if (file[from] === 0xff) return from;
  return -1;
}
