import { clamp } from '../plan/geometry/box.js';
import { bytesOf, hasText, join, numberAt, where, without, type Bytes } from './bytes.js';
import { densityOf, type Density, type Header, type Tags } from './header.js';
import { endOfLastScan } from './jpeg-scans.js';
import { COMMENT, END_OF_IMAGE, isFrameHeader, segmentsOf, START_OF_SCAN, type Segment } from './jpeg-segments.js';
import { Tiff } from './tiff.js';

export const XMP_SIGNATURE = 'http://ns.adobe.com/xap/1.0/\0';

/** The application segments that we know, by their marker and the text that they start with. */
const APPS = {
  jfif: [0xe0, 'JFIF\0'],
  exif: [0xe1, 'Exif\0\0'],
  xmp: [0xe1, XMP_SIGNATURE],
  icc: [0xe2, 'ICC_PROFILE\0'],
  /** The index of further pictures, such as a gain map. */
  mpf: [0xe2, 'MPF\0'],
  photoshop: [0xed, 'Photoshop 3.0\0'],
  /** Says how the colours are coded. */
  adobe: [0xee, 'Adobe'],
} as const;

export type App = keyof typeof APPS;

const APP_NAMES = Object.keys(APPS) as App[];

/** A segment's length is 16 bits, and counts itself. */
const MOST_SEGMENT_BYTES = 65_533;

/** As many as a profile can be cut into. No other tag is read in more. */
const MOST_PARTS = 255;

export function appOf({ marker, body }: Segment): App | undefined {
  return APP_NAMES.find((app) => marker === APPS[app][0] && hasText(body, 0, APPS[app][1]));
}

/** What follows the text that an application segment starts with. */
export function contentOf({ body }: Segment, app: App): Bytes {
  return body.subarray(APPS[app][1].length);
}

/** Returns undefined if no segment can hold so much. */
export function appSegment(app: App, ...content: ArrayLike<number>[]): Bytes | undefined {
  const [marker, text] = APPS[app];
  return segmentOf(marker, join([text, ...content]));
}

function segmentOf(marker: number, body: Bytes): Bytes | undefined {
  return body.length > MOST_SEGMENT_BYTES ? undefined : join([[0xff, marker], bytesOf(body.length + 2, 2), body]);
}

/**
 * A file's EXIF blocks, each as the segments that hold it. The standard allows one block in one segment, but some writers go on in
 * the next, which then has no TIFF header.
 */
export function exifBlocksOf(file: Bytes): Segment[][] {
  const blocks: Segment[][] = [];
  let [count, lastEnd] = [0, 0];
  for (const segment of segmentsOf(file)) {
    if (segment.marker === START_OF_SCAN || count === MOST_PARTS) break;
    if (appOf(segment) !== 'exif') continue;
    const goesOn = segment.start === lastEnd && !Tiff.of(contentOf(segment, 'exif'));
    if (goesOn) blocks[blocks.length - 1]!.push(segment);
    else blocks.push([segment]);
    [count, lastEnd] = [count + 1, segment.end];
  }
  return blocks;
}

export function joinExif(segments: Segment[]): Bytes {
  return join(segments.map((segment) => contentOf(segment, 'exif')));
}

/**
 * Some phones write no end marker. If such a file holds all its pixels, `bytes` is the file with the marker, and without any
 * bytes that followed, since browsers differ over what they decode otherwise. They also differ over an EXIF signature whose last
 * byte is not zero, so that is mended in place.
 */
export function readJpeg(file: Bytes): Header & { bytes: Bytes } {
  const header: Header = { size: undefined, frames: 0, isCutShort: true, tags: {} };
  const { tags } = header;
  const [iccParts, photoshopParts, comments]: [Bytes[], Bytes[], Bytes[]] = [[], [], []];
  let [hasMetScan, hasMetStray] = [false, false];
  for (const segment of segmentsOf(file)) {
    const { marker, body } = segment;
    // An end marker that follows a reserved marker or a second picture is part of some trailing bytes.
    hasMetStray ||= isFrameHeader(marker) ? !!header.size : marker < 0xc0 || (marker >= 0xf0 && marker < 0xfe);
    hasMetScan ||= marker === START_OF_SCAN;
    if (marker === END_OF_IMAGE) Object.assign(header, { frames: 1, isCutShort: false });
    if (isFrameHeader(marker)) header.size ??= { width: numberAt(body, 3, 2), height: numberAt(body, 1, 2) };
    if (marker === COMMENT && !hasMetScan && comments.length < MOST_PARTS) comments.push(body);
    if (marker === APPS.exif[0] && !hasMetScan && hasText(body, 0, 'Exif\0')) body[5] = 0;
    // Readers take no tags from behind the pixels.
    const app = hasMetScan ? undefined : appOf(segment);
    if (!app) continue;
    const content = contentOf(segment, app);
    if (app === 'jfif')
      tags.density ??= densityOf(numberAt(body, 8, 2), numberAt(body, 10, 2), [undefined, 1, 2.54][body[7]!]);
    else if (app === 'xmp') tags.xmp ??= content;
    else if (app === 'icc') iccParts[content[0] ?? 0] = content.subarray(2);
    else if (app === 'photoshop' && photoshopParts.length < MOST_PARTS) photoshopParts.push(content);
  }
  const [exif] = exifBlocksOf(file);
  if (exif) tags.exif = joinExif(exif);
  if (comments.length > 0) tags.comments = comments;
  if (iccParts.length > 0) tags.icc = join(iccParts.filter(Boolean));
  if (photoshopParts.length > 0) tags.photoshop = join(photoshopParts);

  const end = header.isCutShort || hasMetStray ? endOfLastScan(file) : undefined;
  if (end === undefined) return { ...header, bytes: file };
  const bytes = join([file.subarray(0, end), [0xff, END_OF_IMAGE]]);
  return { ...header, frames: 1, isCutShort: false, bytes, trailer: file.subarray(end) };
}

export function jpegWithoutProfile(file: Bytes): Bytes {
  return without(
    file,
    where(segmentsOf(file), (segment) => appOf(segment) === 'icc'),
  );
}

/** The unit and the two numbers that follow JFIF's version. */
export function jfifDensity({ x, y, isRatio }: Density = { x: 1, y: 1, isRatio: true }): number[] {
  return [isRatio ? 0 : 1, ...[x, y].flatMap((each) => bytesOf(clamp(Math.round(each), 1, 65_535), 2))];
}

/**
 * Puts these tags in place of those that a browser's encoder wrote. One that no segment holds is left out. The encoder may have
 * added an sRGB profile, which stays only if the picture `isSrgb`.
 */
export function tagJpeg(
  file: Bytes,
  { icc, density, exif, xmp, photoshop, comments = [] }: Tags,
  isSrgb: boolean,
): Bytes {
  const partSize = MOST_SEGMENT_BYTES - APPS.icc[1].length - 2;
  const iccParts = Array.from({ length: Math.ceil((icc?.length ?? 0) / partSize) }, (_, n) =>
    icc!.subarray(n * partSize, (n + 1) * partSize),
  );
  const segments = [
    appSegment('jfif', [1, 1, ...jfifDensity(density), 0, 0]),
    exif && appSegment('exif', exif),
    xmp && appSegment('xmp', xmp),
    ...iccParts.map((part, n) => appSegment('icc', [n + 1, iccParts.length], part)),
    photoshop && appSegment('photoshop', photoshop),
    ...comments.map((comment) => segmentOf(COMMENT, comment)),
  ];
  const replaced: (App | undefined)[] = ['jfif', 'exif', 'xmp', 'photoshop', ...(isSrgb ? [] : (['icc'] as const))];
  const rest = without(
    file,
    where(segmentsOf(file), (segment) => replaced.includes(appOf(segment))),
  );
  return join([rest.subarray(0, 2), ...segments.map((segment) => segment ?? []), rest.subarray(2)]);
}
