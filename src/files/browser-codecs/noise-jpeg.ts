import { bytesOf, join, type Bytes } from '../../formats/bytes.js';
import { END_OF_IMAGE, START_OF_SCAN } from '../../formats/jpeg-segments.js';
import { appSegment } from '../../formats/jpeg.js';
import { seededNoise } from '../../platform/known-bytes.js';
import type { Point, Size } from '../../types.js';
import { leastExif } from '../metadata/kept-exif.js';

/** It is mirrored and turned, so that it shows whether a frame tells of both. */
const PROBE_ORIENTATION = 5;

/**
 * A JPEG of noise with this sampling of its chroma, to try a browser on. Each of its Huffman tables has one code, a zero bit that says that seven bits
 * follow. So any byte under 128 is one coefficient.
 */
export function noiseJpeg({ width, height }: Size, { x, y }: Point): Bytes {
  const segment = (marker: number, ...body: number[]): number[] => [
    0xff,
    marker,
    ...bytesOf(body.length + 2, 2),
    ...body,
  ];
  const oneCode = [1, ...new Uint8Array(15), 7];
  const [QUANTIZERS, BASELINE_FRAME, HUFFMAN_TABLES] = [0xdb, 0xc0, 0xc4];
  const blocks = (x * y + 2) * Math.ceil(width / (8 * x)) * Math.ceil(height / (8 * y));
  return join([
    [0xff, 0xd8],
    appSegment('exif', leastExif(undefined, PROBE_ORIENTATION))!,
    segment(QUANTIZERS, 0, ...new Uint8Array(64).fill(1)),
    segment(BASELINE_FRAME, 8, ...bytesOf(height, 2), ...bytesOf(width, 2), 3, 1, 16 * x + y, 0, 2, 17, 0, 3, 17, 0),
    segment(HUFFMAN_TABLES, 0, ...oneCode, 16, ...oneCode),
    segment(START_OF_SCAN, 3, 1, 0, 2, 0, 3, 0, 0, 63, 0),
    seededNoise(64 * blocks).map((byte) => byte >> 1),
    [0xff, END_OF_IMAGE],
  ]);
}
