import { numberAt, type Bytes } from './bytes.js';

export const END_OF_IMAGE = 0xd9;
export const START_OF_SCAN = 0xda;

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
  for (let start = file.indexOf(0xff, 2); start >= 0;) {
    const marker = file[start + 1] ?? 0;
    const hasBody = marker >= 0xc0 && marker < 0xff && (marker < 0xd0 || marker > END_OF_IMAGE);
    const end = hasBody ? start + 2 + numberAt(file, start + 2, 2) : start + 1;
    if (marker > 0 && marker < 0xff && !isRestart(marker))
      yield { marker, start, end, body: file.subarray(start + 4, end) };
    if (marker === END_OF_IMAGE) return;
    start = file.indexOf(0xff, end);
  }
}
