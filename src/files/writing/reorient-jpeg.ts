import { RotationError } from '../../errors.js';
import { without, type Bytes } from '../../formats/bytes.js';
import { fieldIn, withOrientation, type Exif } from '../../formats/exif.js';
import { END_OF_IMAGE, segmentsOf, START_OF_SCAN, type Segment } from '../../formats/jpeg-segments.js';
import { appOf, appSegment, contentOf, type App } from '../../formats/jpeg.js';
import { Tiff } from '../../formats/tiff.js';
import { leastExif } from '../metadata/kept-exif.js';

// Gives a JPEG another orientation tag, and leaves its compressed picture as it is.

const COMMENT = 0xfe;

/** The segments that are always kept, as the picture would show in other colours without them. */
const COLOR_APPS: (App | undefined)[] = ['icc', 'adobe'];

/** JFIF's version and density. A thumbnail may follow. */
const JFIF_BYTES = 7;

/** In the index of a file's pictures, each has 16 bytes under this tag, with its length at 4 and its offset at 8. */
const PICTURE_ENTRIES = 45_058;

/** Returns the parts of the new file. */
export function reorientJpeg(
  file: Bytes,
  exif: Exif | undefined,
  orientation: number,
  metadata: 'strip' | 'keep',
): Bytes[] {
  const firsts: Partial<Record<App, Segment>> = {};
  let headerEnd = 0;
  for (const segment of segmentsOf(file)) {
    headerEnd = segment.start;
    if (segment.marker === START_OF_SCAN) break;
    const app = appOf(segment);
    if (app) firsts[app] ??= segment;
  }
  if (metadata === 'strip') {
    const jfif = firsts.jfif
      ? [appSegment('jfif', contentOf(firsts.jfif, 'jfif').subarray(0, JFIF_BYTES), [0, 0])!]
      : [];
    const bare = without(file, strippedRanges(file));
    return [bare.subarray(0, 2), ...jfif, appSegment('exif', leastExif(exif, orientation))!, bare.subarray(2)];
  }

  const segment = appSegment('exif', exif ? withOrientation(exif, orientation) : leastExif(undefined, orientation));
  if (!segment) {
    throw new RotationError(
      'invalid-option',
      "This file's EXIF has no orientation, and no room for one. With lossless, use metadata: 'strip'.",
    );
  }
  // A new block goes before a damaged one, as readers take the first. JFIF must lead, if it does.
  const start = firsts.exif?.start ?? (firsts.jfif?.start === 2 ? firsts.jfif.end : 2);
  const end = exif ? firsts.exif!.end : start;
  const header = file.slice(0, headerEnd);
  const inHeader = (found: Segment, app: App): Bytes =>
    header.subarray(found.end - contentOf(found, app).length, found.end);
  if (firsts.xmp) reorientXmp(inHeader(firsts.xmp, 'xmp'), orientation);
  if (firsts.mpf)
    growFirstPicture(inHeader(firsts.mpf, 'mpf'), segment.length - (end - start), start > firsts.mpf.start);
  return [header.subarray(0, start), segment, header.subarray(end), file.subarray(headerEnd)];
}

/** Every comment and application segment but those for colour, and all that follows the picture. */
function* strippedRanges(file: Bytes): Generator<{ start: number; end: number }> {
  for (const segment of segmentsOf(file)) {
    const { marker, start } = segment;
    if (marker === END_OF_IMAGE) yield { start: start + 2, end: file.length };
    else if (marker === COMMENT || (marker >> 4 === 0xe && !COLOR_APPS.includes(appOf(segment)))) yield segment;
  }
}

/** In place, as the packet's length must not change. */
function reorientXmp(packet: Bytes, orientation: number): void {
  // One character a byte, so that an index counts bytes.
  const text = Array.from(packet, (byte) => String.fromCharCode(byte)).join('');
  const prefix = /xmlns:([\w-]{1,40}) ?= ?["']http:\/\/ns\.adobe\.com\/tiff\/1\.0\//.exec(text)?.[1] ?? 'tiff';
  for (const { 0: found, index } of text.matchAll(
    new RegExp(`[<\\s]${prefix}:Orientation\\s*(=\\s*["']|>)\\s*\\d`, 'g'),
  ))
    packet[index + found.length - 1] = String(orientation).charCodeAt(0);
}

/** Mends the index of a file's pictures, in place. Their offsets count from the index, so they move only for growth behind it. */
function growFirstPicture(index: Bytes, growth: number, isBehindIndex: boolean): void {
  const tiff = Tiff.of(index);
  const entries = fieldIn(tiff?.directoryAt(index, index.subarray(4)), PICTURE_ENTRIES)?.value;
  for (let at = 0; tiff && entries && at + 16 <= entries.length; at += 16) {
    const field = at === 0 ? 4 : at + 8;
    if (at === 0 || isBehindIndex) entries.set(tiff.bytesOf(tiff.numberAt(entries, field, 4) + growth, 4), field);
  }
}
