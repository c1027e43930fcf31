import { clamp } from '../../plan/geometry/box.js';
import { bytesOf, hasText, join, numberAt, type Bytes } from './bytes.js';
import { densityOf, type Header, type Tags } from './header.js';
import { endOfLastScan } from './jpeg-scans.js';
import { END_OF_IMAGE, isFrameHeader, segmentsOf, type Segment } from './jpeg-segments.js';

const [APP0, APP1, APP2] = [0xe0, 0xe1, 0xe2];
const [JFIF, EXIF, XMP, ICC] = ['JFIF\0', 'Exif\0\0', 'http://ns.adobe.com/xap/1.0/\0', 'ICC_PROFILE\0'];

/** A segment's length is 16 bits, and counts itself. */
const MOST_SEGMENT_BYTES = 65_533;

function holds({ marker, body }: Segment, app: number, name: string): boolean {
  return marker === app && hasText(body, 0, name);
}

export function readJpeg(file: Bytes): Header {
  const header: Header = { size: undefined, frames: 0, isCutShort: true, tags: {} };
  const { tags } = header;
  const iccParts: Bytes[] = [];
  for (const segment of segmentsOf(file)) {
    const { marker, body } = segment;
    if (marker === END_OF_IMAGE) Object.assign(header, { frames: 1, isCutShort: false });
    else if (isFrameHeader(marker)) header.size ??= { width: numberAt(body, 3, 2), height: numberAt(body, 1, 2) };
    else if (holds(segment, APP0, JFIF))
      tags.density ??= densityOf(numberAt(body, 8, 2), numberAt(body, 10, 2), [undefined, 1, 2.54][body[7]!]);
    else if (holds(segment, APP1, EXIF)) tags.exif ??= body.subarray(EXIF.length);
    else if (holds(segment, APP1, XMP)) tags.xmp ??= body.subarray(XMP.length);
    else if (holds(segment, APP2, ICC)) iccParts[body[ICC.length] ?? 0] = body.subarray(ICC.length + 2);
  }
  if (iccParts.length > 0) tags.icc = join(iccParts.filter(Boolean));
  return header;
}

/**
 * Some phones write no end marker. If such a file holds all its pixels, this returns it with the marker, and without any
 * bytes that followed, since browsers differ over what they decode otherwise. Any other file is returned as it is.
 */
export function withEndMarker(file: Bytes): Bytes {
  const end = endsProperly(file) ? undefined : endOfLastScan(file);
  return end === undefined ? file : join([file.subarray(0, end), [0xff, END_OF_IMAGE]]);
}

/** An end marker that follows a reserved marker or a second picture is part of some trailing bytes. */
function endsProperly(file: Bytes): boolean {
  let frames = 0;
  for (const { marker } of segmentsOf(file)) {
    if (marker === END_OF_IMAGE) return true;
    if (isFrameHeader(marker) ? ++frames > 1 : marker < 0xc0 || (marker >= 0xf0 && marker < 0xfe)) return false;
  }
  return false;
}

/** The file less the segments that `drops` picks, after its first two bytes. */
function without(file: Bytes, drops: (segment: Segment) => boolean): Bytes[] {
  const parts: Bytes[] = [];
  let from = 2;
  for (const segment of segmentsOf(file)) {
    if (!drops(segment)) continue;
    parts.push(file.subarray(from, segment.start));
    from = segment.end;
  }
  return [...parts, file.subarray(from)];
}

export function jpegWithoutProfile(file: Bytes): Bytes {
  return join([file.subarray(0, 2), ...without(file, (segment) => holds(segment, APP2, ICC))]);
}

/** Puts these tags in place of those that a browser's encoder wrote. One that no segment holds is left out. */
export function tagJpeg(file: Bytes, { icc, density, exif, xmp }: Tags): Bytes {
  const segment = (marker: number, ...parts: (ArrayLike<number> | string)[]): Bytes[] => {
    const body = join(parts);
    return body.length > MOST_SEGMENT_BYTES ? [] : [join([[0xff, marker], bytesOf(body.length + 2, 2), body])];
  };
  const { x = 1, y = 1, isRatio = true } = density ?? {};
  const dots = [x, y].flatMap((each) => bytesOf(clamp(Math.round(each), 1, 65_535), 2));
  const partSize = MOST_SEGMENT_BYTES - ICC.length - 2;
  const iccParts = Array.from({ length: Math.ceil((icc?.length ?? 0) / partSize) }, (_, n) =>
    icc!.subarray(n * partSize, (n + 1) * partSize),
  );
  return join([
    file.subarray(0, 2),
    ...segment(APP0, JFIF, [1, 1, isRatio ? 0 : 1, ...dots, 0, 0]),
    ...(exif ? segment(APP1, EXIF, exif) : []),
    ...(xmp ? segment(APP1, XMP, xmp) : []),
    ...iccParts.flatMap((part, n) => segment(APP2, ICC, [n + 1, iccParts.length], part)),
    ...without(file, ({ marker }) => marker === APP0 || marker === APP1 || (marker === APP2 && icc !== undefined)),
  ]);
}
