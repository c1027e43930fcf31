import { join, type Bytes } from '../../formats/bytes.js';
import { densityFields, fieldIn, SRGB, TAG, UNCALIBRATED, type Exif } from '../../formats/exif.js';
import type { Density } from '../../formats/header.js';
import { ASCII, LONG, SHORT, Tiff, UTF8, type Directory, type Entry, type Field } from '../../formats/tiff.js';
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
const WORDS: Allowed = [37_510, [40_091, 40_095], [27, 28]];

const COPYRIGHT = 33_432;
const MOST_WORD_BYTES = 32_768;

/** The longest of the other standard values is six rationals. */
const MOST_NUMBER_BYTES = 48;

function isAmong(allowed: Allowed, tag: number): boolean {
  return allowed.some((each) => (Array.isArray(each) ? tag >= each[0] && tag <= each[1] : tag === each));
}

function keptOf(directory: Directory | undefined, allowed: Allowed): Field[] {
  const firsts = new Map<number, Field>();
  for (const field of directory?.fields ?? [])
    if (isAmong(allowed, field.tag) && !firsts.has(field.tag)) firsts.set(field.tag, field);
  return [...firsts.values()].flatMap(({ tag, type, value: stored }) => {
    const isText = type === ASCII || type === UTF8;
    const value = isText ? upToEndOfText(stored, tag === COPYRIGHT ? 2 : 1) : stored;
    const most = isText || isAmong(WORDS, tag) ? MOST_WORD_BYTES : MOST_NUMBER_BYTES;
    return stored.length > 0 && value.length <= most && !holdsPicture(value) ? { tag, type, value } : [];
  });
}

/** What lies behind a text's end is whatever was in the camera's memory. A copyright may be two texts. */
function upToEndOfText(value: Bytes, texts: number): Bytes {
  let end = value.indexOf(0);
  if (texts > 1 && end >= 0 && value[end + 1]) end = value.indexOf(0, end + 1);
  return end < 0 ? join([value, [0]]) : value.subarray(0, end + 1);
}

function colorMarkOf({ photo, interop }: Exif): Entry[] {
  return [...keptOf(photo, COLOR.photo), { tag: TAG.interopDirectory, entries: keptOf(interop, COLOR.interop) }];
}

/** `density` is the result's, for a block that has none of its own. */
export function keptExif(
  exif: Exif,
  { size, swapsAxes, orientation, colorSpace }: Change,
  density: Density | undefined,
): Bytes {
  const { tiff, main, photo, gps } = exif;
  const renewed = (directory: Directory | undefined, tag: number, type: number, value: number): Field[] =>
    fieldIn(directory, tag) ? [tiff.field(tag, type, value)] : [];
  const own = keptOf(main, [[TAG.xResolution, TAG.yResolution], TAG.resolutionUnit]).map((field) =>
    swapsAxes && field.tag !== TAG.resolutionUnit
      ? { ...field, tag: TAG.xResolution + TAG.yResolution - field.tag }
      : field,
  );
  const colors = colorSpace
    ? renewed(photo, TAG.colorSpace, SHORT, colorSpace === 'srgb' ? SRGB : UNCALIBRATED)
    : colorMarkOf(exif);
  const details: Entry[] = [
    ...keptOf(photo, PHOTO),
    ...renewed(photo, TAG.pixelWidth, LONG, size.width),
    ...renewed(photo, TAG.pixelHeight, LONG, size.height),
    ...colors,
  ];
  return tiff.write([
    ...keptOf(main, colorSpace ? MAIN : [...MAIN, ...COLOR.main]),
    ...renewed(main, TAG.width, LONG, size.width),
    ...renewed(main, TAG.height, LONG, size.height),
    tiff.field(TAG.orientation, SHORT, orientation),
    ...(exif.density ? own : densityFields(tiff, density)),
    { tag: TAG.photoDirectory, entries: details },
    { tag: TAG.gpsDirectory, entries: keptOf(gps, GPS) },
  ]);
}

/** What `'strip'` leaves of a JPEG that is copied: the orientation, the density, and a mark that stands for a profile. */
export function leastExif(exif: Exif | undefined, orientation: number): Bytes {
  const tiff = exif?.tiff ?? new Tiff(false);
  return tiff.write([
    tiff.field(TAG.orientation, SHORT, orientation),
    ...densityFields(tiff, exif?.density),
    { tag: TAG.photoDirectory, entries: exif?.saysAdobeRgb ? colorMarkOf(exif) : [] },
  ]);
}
