import { isGreyProfile, isRgbProfile } from '../../formats/icc.js';
import { HAS_COLOR, pngLayoutOf } from '../../formats/png.js';
import { PROFILES, type ColorProfile } from '../../pixels/color-profile.js';
import { canvasReadbackIsExact, hasCanvas2d } from '../../platform/canvas.js';
import { hasBrowserDecoder } from '../browser-codecs/browser-decoder.js';
import { TAGGED_TYPES } from '../browser-codecs/browser-encoder.js';
import { displayP3Tags, profileOf } from '../inspecting/colors.js';
import type { ImageFile, Origin } from '../inspecting/identify.js';

// How a file is decoded. docs/files.md has the same table, row for row.

/**
 * - `png-carried`: we decode it, its values stay as they are, and its colour tags go with them.
 * - `carried`: the same, but the browser decodes it, with its profile taken out.
 * - `png-converted`: we decode it, and convert its values where they are not yet in the colour space.
 * - `converted`: the same, but the browser decodes it, with its profile taken out.
 * - `shown`: the browser decodes and converts it, as for an `<img>`.
 */
export type RouteName = 'png-carried' | 'carried' | 'png-converted' | 'converted' | 'shown';

/** What a picture is opened for. */
export interface Purpose {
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

export function chooseRoute(file: ImageFile, purpose: Purpose): Route {
  const { tags, exif, applied, pending } = file;
  const stated = profileOf(tags);
  const name = nameRoute(file, purpose, stated);
  const { icc, pngColor, ...others } = tags;
  const colorSpace = purpose.colorSpace ?? 'srgb';
  if (name === 'png-carried' || name === 'carried') {
    // Only a PNG can say Display P3 without a profile.
    const carried = stated === PROFILES['display-p3'] && !icc ? { ...tags, icc: displayP3Tags().icc } : tags;
    return { name, profile: stated, colorSpace, origin: { tags: carried, exif, applied, pending, isConverted: false } };
  }
  // Browsers apply `gAMA` and `cHRM`. The libraries that are used beside us in Node do not.
  const profile = hasCanvas2d() ? stated : profileOf({ icc, pngColor: pngColor?.cICP && { cICP: pngColor.cICP } });
  // The profile of an AVIF or a HEIC is not read, and the browser converts from it.
  const isConverted = !!(icc ?? pngColor ?? purpose.colorSpace) || !file.parsed;
  return { name, profile, colorSpace, origin: { tags: others, exif, applied, pending, isConverted } };
}

/** The first row that fits. */
function nameRoute(file: ImageFile, purpose: Purpose, profile: ColorProfile | undefined): RouteName {
  const { kind } = file;
  if (canCarry(file, purpose, profile)) return kind === 'PNG' ? 'png-carried' : 'carried';
  if (kind === 'PNG') return needsOurDecoder(file, purpose, profile) ? 'png-converted' : 'shown';
  return (kind === 'JPEG' || kind === 'WebP') && profile && purpose.colorSpace === 'display-p3' ? 'converted' : 'shown';
}

/**
 * Whether a PNG needs our decoder. Any other is left to the browser, which is faster, and passes over a damaged `tRNS`
 * that our decoder refuses.
 */
function needsOurDecoder(
  { parsed, applied }: ImageFile,
  { colorSpace, outputType, isAnimated }: Purpose,
  profile: ColorProfile | undefined,
): boolean {
  const { bytes, frames, isCutShort, hidesStill, hasDamagedTransparency } = parsed!;
  const [isDeep, goesToPng] = [pngLayoutOf(bytes).depth === 16, outputType === 'image/png'];
  // A browser would pass over missing rows, give the first frame alone, or cannot be asked.
  if (isCutShort || isAnimated || !hasBrowserDecoder()) return true;
  // This is the format that `nearest` is stored in, and a browser might round its faint pixels.
  if (profile === PROFILES.srgb && !isDeep && frames === 1 && applied === 1) return true;
  // A browser would clip the gamut, or cut 16 bits to 8.
  if (profile && (colorSpace === 'display-p3' || (isDeep && goesToPng))) return true;
  // A browser would lose the PNG's colour type and palette, or take the wrong frame.
  if (profile && (goesToPng || hidesStill) && !hasDamagedTransparency) return true;
  return !canvasReadbackIsExact();
}

/** Whether the output can hold the file's colour tags, and the background can be put in their terms. */
function canCarry({ kind, parsed, tags }: ImageFile, purpose: Purpose, profile: ColorProfile | undefined): boolean {
  const { colorSpace, outputType = '', isAnimated, isBackgroundPlain } = purpose;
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
