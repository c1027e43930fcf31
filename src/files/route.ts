import { isGreyProfile, isRgbProfile } from '../formats/icc.js';
import { HAS_COLOR, pngLayoutOf } from '../formats/png.js';
import { PROFILES, type ColorProfile } from '../pixels/color-profile.js';
import { canvasReadbackIsExact, hasCanvas } from '../platform/canvas.js';
import { hasBrowserDecoder } from './browser-decoder.js';
import { TAGGED_TYPES } from './browser-encoder.js';
import { displayP3Tags, profileOf } from './colors.js';
import type { ImageFile, Origin } from './identify.js';

// How a file's pixels get in. docs/files.md has the same table, row for row.

/**
 * - `png-carried`: we decode it, its values stay as they are, and its colour tags go with them.
 * - `carried`: the same, but the browser decodes it, with its profile taken out.
 * - `png-converted`: we decode it, and convert its values where they are not yet in the colour space.
 * - `converted`: the same, but the browser decodes it, with its profile taken out.
 * - `shown`: the browser decodes and converts it, as for an `<img>`.
 */
export type RouteName = 'png-carried' | 'carried' | 'png-converted' | 'converted' | 'shown';

/** Where a picture is going. */
export interface Destination {
  /** What to decode into. With none, sRGB, unless the values can go to `outputType` as they are stored. */
  colorSpace: PredefinedColorSpace | undefined;
  /** The MIME type of the file that the picture is going to, if it is going to one. */
  outputType: string | undefined;
  /** Whether every frame is going, into a PNG that is always RGBA. */
  isAnimated: boolean;
  /** Whether the background is black, white or unseen, which every profile holds alike. */
  isBackgroundPlain: boolean;
}

export interface Route {
  name: RouteName;
  /** What the stored values mean, unless only a browser can tell. */
  profile: ColorProfile | undefined;
  colorSpace: PredefinedColorSpace;
  /** The file's, as it stands after the route. */
  origin: Origin;
}

export function chooseRoute(file: ImageFile, destination: Destination): Route {
  const { tags, exif, applied, pending } = file;
  const name = nameRoute(file, destination);
  const { icc, pngColor, ...others } = tags;
  const colorSpace = destination.colorSpace ?? 'srgb';
  if (name === 'png-carried' || name === 'carried') {
    const profile = profileOf(tags);
    // Only a PNG can say Display P3 without a profile.
    const carried = profile === PROFILES['display-p3'] && !icc ? { ...tags, ...displayP3Tags() } : tags;
    return { name, profile, colorSpace, origin: { tags: carried, exif, applied, pending, isConverted: false } };
  }
  // Browsers apply `gAMA` and `cHRM`. The libraries that are used beside us in Node do not.
  const profile = profileOf(hasCanvas() ? tags : { icc, pngColor: pngColor?.cICP && { cICP: pngColor.cICP } });
  // The profile of an AVIF or a HEIC is not read, and the browser converts from it.
  const isConverted = !!(icc ?? pngColor ?? destination.colorSpace) || !file.parsed;
  return { name, profile, colorSpace, origin: { tags: others, exif, applied, pending, isConverted } };
}

/** The first row that fits. */
function nameRoute(file: ImageFile, destination: Destination): RouteName {
  const { kind, parsed, tags } = file;
  const profile = profileOf(tags);
  const isWide = destination.colorSpace === 'display-p3';
  if (canCarry(file, destination, profile)) return kind === 'PNG' ? 'png-carried' : 'carried';
  if (kind === 'PNG') {
    // A browser would pass over missing rows, give the first frame alone, or cannot be asked.
    if (parsed!.isCutShort || destination.isAnimated || !hasBrowserDecoder()) return 'png-converted';
    // It would round faint pixels, cut 16 bits to 8, clip the gamut or take the wrong picture.
    if (
      profile &&
      (profile === PROFILES.srgb || destination.outputType === 'image/png' || isWide || parsed!.hidesStill)
    )
      return 'png-converted';
    return canvasReadbackIsExact() ? 'shown' : 'png-converted';
  }
  return (kind === 'JPEG' || kind === 'WebP') && profile && isWide ? 'converted' : 'shown';
}

/** Whether the output can hold the file's colour tags, and the background can be put in their terms. */
function canCarry(
  { kind, parsed, tags }: ImageFile,
  destination: Destination,
  profile: ColorProfile | undefined,
): boolean {
  const { colorSpace, outputType = '', isAnimated, isBackgroundPlain } = destination;
  const { icc, pngColor } = tags;
  if (colorSpace || !(profile ?? isBackgroundPlain)) return false;
  if (TAGGED_TYPES.includes(outputType))
    return pngColor?.cICP ? profile === PROFILES['display-p3'] : !!icc && isRgbProfile(icc);
  if (outputType !== 'image/png') return false;
  if (!icc || isRgbProfile(icc)) return !!(icc ?? pngColor);
  // A grey profile fits only a PNG that stays grey.
  const isGreyPng = kind === 'PNG' && !(pngLayoutOf(parsed!.bytes).colorType & HAS_COLOR);
  return isGreyProfile(icc) && isGreyPng && !isAnimated && isBackgroundPlain;
}
