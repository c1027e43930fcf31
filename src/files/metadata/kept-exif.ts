import { join, textAt, type Bytes } from '../../formats/bytes.js';
import { densityFields, fieldIn, SRGB, TAG, UNCALIBRATED, type Exif } from '../../formats/exif.js';
import type { Density } from '../../formats/header.js';
import {
  ASCII,
  LONG,
  RATIONAL,
  SHORT,
  Tiff,
  UNDEFINED,
  UTF8,
  type Directory,
  type Entry,
  type Field,
} from '../../formats/tiff.js';
import { holdsPicture, type Change } from './change.js';

// EXIF is written anew from the standard tags that say nothing of the pixels. A maker's note is none of them: it may hold a preview.

/** A tag, or the first and the last of a run. */
type Allowed = (number | [first: number, last: number])[];

const MAIN: Allowed = [
  [269, 272], // The document's name, the description, the make and the model.
  [305, 306], // The software and the date.
  [315, 316], // The artist and the computer.
  18_246, // The rating, in stars
  18_249, // and in percent.
  33_432, // The copyright.
  [40_091, 40_095], // Windows's title, comment, author, keywords and subject.
];

const PHOTO: Allowed = [
  33_434, // The exposure time.
  33_437, // The f-number.
  [34_850, 34_852], // The exposure program and the spectral sensitivity.
  34_855, // The ISO speed.
  [34_864, 34_869], // More on that speed.
  [36_864, 36_882], // The version, the dates and their time zones.
  [37_377, 37_386], // The shutter, aperture, metering, flash and focal length.
  [37_510, 37_522], // The user's comment, and fractions of seconds.
  [37_888, 37_893], // The temperature and other conditions.
  40_960, // The Flashpix version.
  41_483, // The flash's energy.
  41_488, // The unit of the focal plane's resolution.
  [41_493, 41_495], // The exposure index and the sensor.
  [41_728, 41_729], // The file's source and the scene's type.
  [41_985, 41_994], // The camera's settings.
  41_996, // The subject's distance.
  [42_016, 42_044], // The picture's ID, the owner, the body and the lens, and the title and the editors.
];

const GPS: Allowed = [[0, 31]];

/** The tags that describe a colour space, which hold only while the values are unchanged. */
const COLOR: Record<'main' | 'photo' | 'interop', Allowed> = {
  main: [[318, 319]],
  photo: [TAG.colorSpace, 42_240],
  interop: [[1, 2]],
};

/** Tags whose words are not of a text type: comments, Windows's tags, and how and where a place was found. */
const WINDOWS_WORDS: Allowed = [[40_091, 40_095]];
const WORDS: Allowed = [37_510, ...WINDOWS_WORDS, [27, 28]];

/** A comment or a place's method starts with so many bytes that name its character set. */
const CHARSET_BYTES = 8;

const COPYRIGHT = 33_432;
const MOST_WORD_BYTES = 32_768;

/** The longest of the other standard values is six rationals. */
const MOST_NUMBER_BYTES = 48;

function isAmong(allowed: Allowed, tag: number): boolean {
  return allowed.some((each) => (Array.isArray(each) ? tag >= each[0] && tag <= each[1] : tag === each));
}

function keptOf(directory: Pick<Directory, 'fields'> | undefined, allowed: Allowed): Field[] {
  const firsts = new Map<number, Field>();
  for (const field of directory?.fields ?? [])
    if (isAmong(allowed, field.tag) && !firsts.has(field.tag)) firsts.set(field.tag, field);
  return [...firsts.values()].flatMap(({ tag, type, value: stored }) => {
    const isText = type === ASCII || type === UTF8;
    const value = isText ? textOf(tag, stored) : stored;
    const most = isText || isAmong(WORDS, tag) ? MOST_WORD_BYTES : MOST_NUMBER_BYTES;
    return stored.length > 0 && value.length <= most && !holdsPicture(value) ? { tag, type, value } : [];
  });
}

/** What lies behind a text's end is whatever was in the camera's memory. */
function textOf(tag: number, value: Bytes): Bytes {
  // Some writers give the type of text to words that have zeros within them.
  const charset = isAmong(WORDS, tag)
    ? /^(ASCII|UNICODE|JIS|\0{7})\0/.exec(textAt(value, 0, CHARSET_BYTES))?.[1]
    : undefined;
  if (charset === 'UNICODE' || isAmong(WINDOWS_WORDS, tag)) return value;
  let end = value.indexOf(0, charset ? CHARSET_BYTES : 0);
  // A copyright may be two texts.
  if (tag === COPYRIGHT && end >= 0 && value[end + 1]) end = value.indexOf(0, end + 1);
  // A letter that is left blank keeps its place.
  return end < 0 ? join([value, [0]]) : join([value.subarray(0, end + 1), end === 0 && value.length === 2 ? [0] : []]);
}

/** The pixels for each unit of the sensor, which follow the picture's scale and its axes. */
function focalPlaneOf(tiff: Tiff, photo: Pick<Directory, 'fields'>, { scale, swapsAxes }: Change): Field[] {
  return keptOf(photo, [[TAG.focalPlaneX, TAG.focalPlaneY]]).flatMap((field) => {
    const tag = swapsAxes ? TAG.focalPlaneX + TAG.focalPlaneY - field.tag : field.tag;
    const factor = tag === TAG.focalPlaneX ? scale.x : scale.y;
    const value = factor * tiff.numberIn(field);
    if (factor === 1) return { ...field, tag };
    return value > 0 && value < 2 ** 31 ? tiff.field(tag, RATIONAL, value) : [];
  });
}

function colorMarkOf({ photo, interop }: Exif): Entry[] {
  return [...keptOf(photo, COLOR.photo), { tag: TAG.interopDirectory, entries: keptOf(interop, COLOR.interop) }];
}

/** `density` is the result's. */
export function keptExif(exif: Exif, change: Change, density: Density | undefined): Bytes {
  const { size, swapsAxes, newDensity, orientation, colorSpace } = change;
  const { tiff, gps } = exif;
  // Some writers put a tag into the other of these two. It is moved to its own.
  const [inMain, inPhoto] = [exif.main.fields, exif.photo?.fields ?? []];
  const [main, photo] = [{ fields: [...inMain, ...inPhoto] }, { fields: [...inPhoto, ...inMain] }];
  const renewed = (tag: number, type: number, value: number): Field[] =>
    fieldIn(main, tag) ? [tiff.field(tag, type, value)] : [];
  const own = keptOf(exif.main, [[TAG.xResolution, TAG.yResolution], TAG.resolutionUnit]).map((field) =>
    swapsAxes && field.tag !== TAG.resolutionUnit
      ? { ...field, tag: TAG.xResolution + TAG.yResolution - field.tag }
      : field,
  );
  const colors = colorSpace
    ? renewed(TAG.colorSpace, SHORT, colorSpace === 'srgb' ? SRGB : UNCALIBRATED)
    : colorMarkOf(exif);
  const details: Entry[] = [
    ...keptOf(photo, PHOTO),
    ...renewed(TAG.pixelWidth, LONG, size.width),
    ...renewed(TAG.pixelHeight, LONG, size.height),
    // Browsers encode Y, Cb and Cr.
    ...(fieldIn(photo, TAG.components) ? [{ tag: TAG.components, type: UNDEFINED, value: join([[1, 2, 3, 0]]) }] : []),
    ...focalPlaneOf(tiff, photo, change),
    ...colors,
  ];
  return tiff.write([
    ...keptOf(main, colorSpace ? MAIN : [...MAIN, ...COLOR.main]),
    ...renewed(TAG.width, LONG, size.width),
    ...renewed(TAG.height, LONG, size.height),
    tiff.field(TAG.orientation, SHORT, orientation),
    // And they put chroma in the middle of its pixels.
    ...renewed(TAG.chromaPosition, SHORT, 1),
    ...(newDensity || (density && !exif.density) ? densityFields(tiff, density) : own),
    { tag: TAG.photoDirectory, entries: details },
    { tag: TAG.gpsDirectory, entries: keptOf(gps, GPS) },
  ]);
}

/** What `'strip'` leaves of a JPEG that is copied: the orientation, the density, and a mark that stands for a profile. */
export function leastExif(exif: Exif | undefined, orientation: number, density = exif?.density): Bytes {
  const tiff = exif?.tiff ?? new Tiff(false);
  return tiff.write([
    tiff.field(TAG.orientation, SHORT, orientation),
    ...densityFields(tiff, density),
    { tag: TAG.photoDirectory, entries: exif?.saysAdobeRgb ? colorMarkOf(exif) : [] },
  ]);
}
