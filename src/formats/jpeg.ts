import { clamp } from '../plan/geometry/box.js';
import { bytesOf, hasText, join, numberAt, where, without, type Bytes } from './bytes.js';
import { densityOf, type Header, type Tags } from './header.js';
import { endOfLastScan } from './jpeg-scans.js';
import { END_OF_IMAGE, isFrameHeader, segmentsOf, START_OF_SCAN, type Segment } from './jpeg-segments.js';

/** The application segments that we know, by their marker and the text that they start with. */
const APPS = {
  jfif: [0xe0, 'JFIF\0'],
  exif: [0xe1, 'Exif\0\0'],
  xmp: [0xe1, 'http://ns.adobe.com/xap/1.0/\0'],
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

/** As many as a profile can be cut into. */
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
  const body = join([text, ...content]);
  return body.length > MOST_SEGMENT_BYTES ? undefined : join([[0xff, marker], bytesOf(body.length + 2, 2), body]);
}

/**
 * Some phones write no end marker. If such a file holds all its pixels, `bytes` is the file with the marker, and without any
 * bytes that followed, since browsers differ over what they decode otherwise.
 */
export function readJpeg(file: Bytes): Header & { bytes: Bytes } {
  const header: Header = { size: undefined, frames: 0, isCutShort: true, tags: {} };
  const { tags } = header;
  const [iccParts, photoshopParts]: [Bytes[], Bytes[]] = [[], []];
  let [hasMetScan, hasMetStray] = [false, false];
  for (const segment of segmentsOf(file)) {
    const { marker, body } = segment;
    // An end marker that follows a reserved marker or a second picture is part of some trailing bytes.
    hasMetStray ||= isFrameHeader(marker) ? !!header.size : marker < 0xc0 || (marker >= 0xf0 && marker < 0xfe);
    hasMetScan ||= marker === START_OF_SCAN;
    if (marker === END_OF_IMAGE) Object.assign(header, { frames: 1, isCutShort: false });
    if (isFrameHeader(marker)) header.size ??= { width: numberAt(body, 3, 2), height: numberAt(body, 1, 2) };
    // Readers take no tags from behind the pixels.
    const app = hasMetScan ? undefined : appOf(segment);
    if (!app) continue;
    const content = contentOf(segment, app);
    if (app === 'jfif')
      tags.density ??= densityOf(numberAt(body, 8, 2), numberAt(body, 10, 2), [undefined, 1, 2.54][body[7]!]);
    else if (app === 'exif' || app === 'xmp') tags[app] ??= content;
    else if (app === 'icc') iccParts[content[0] ?? 0] = content.subarray(2);
    else if (app === 'photoshop' && photoshopParts.length < MOST_PARTS) photoshopParts.push(content);
  }
  if (iccParts.length > 0) tags.icc = join(iccParts.filter(Boolean));
  if (photoshopParts.length > 0) tags.photoshop = join(photoshopParts);

  const end = header.isCutShort || hasMetStray ? endOfLastScan(file) : undefined;
  if (end === undefined) return { ...header, bytes: file };
  return { ...header, frames: 1, isCutShort: false, bytes: join([file.subarray(0, end), [0xff, END_OF_IMAGE]]) };
}

export function jpegWithoutProfile(file: Bytes): Bytes {
  return without(
    file,
    where(segmentsOf(file), (segment) => appOf(segment) === 'icc'),
  );
}

/**
 * Puts these tags in place of those that a browser's encoder wrote. One that no segment holds is left out. The encoder may have
 * added an sRGB profile, which stays only if the picture `isSrgb`.
 */
export function tagJpeg(file: Bytes, { icc, density, exif, xmp, photoshop }: Tags, isSrgb: boolean): Bytes {
  const { x = 1, y = 1, isRatio = true } = density ?? {};
  const dots = [x, y].flatMap((each) => bytesOf(clamp(Math.round(each), 1, 65_535), 2));
  const partSize = MOST_SEGMENT_BYTES - APPS.icc[1].length - 2;
  const iccParts = Array.from({ length: Math.ceil((icc?.length ?? 0) / partSize) }, (_, n) =>
    icc!.subarray(n * partSize, (n + 1) * partSize),
  );
  const segments = [
    appSegment('jfif', [1, 1, isRatio ? 0 : 1, ...dots, 0, 0]),
    exif && appSegment('exif', exif),
    xmp && appSegment('xmp', xmp),
    ...iccParts.map((part, n) => appSegment('icc', [n + 1, iccParts.length], part)),
    photoshop && appSegment('photoshop', photoshop),
  ];
  const replaced: (App | undefined)[] = ['jfif', 'exif', 'xmp', 'photoshop', ...(isSrgb ? [] : (['icc'] as const))];
  const rest = without(
    file,
    where(segmentsOf(file), (segment) => replaced.includes(appOf(segment))),
  );
  return join([rest.subarray(0, 2), ...segments.map((segment) => segment ?? []), rest.subarray(2)]);
}
