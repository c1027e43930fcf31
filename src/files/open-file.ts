import { plainWorkspace } from '../cpu/plain-kernels.js';
import { renderOnCpu } from '../cpu/tile-renderer.js';
import { readBlockedError, RotationError, sourceError } from '../errors.js';
import { PROFILES, type ColorProfile } from '../pixels/color-profile.js';
import { colorConverter, convertingReader } from '../pixels/convert-colors.js';
import { readerOf, type PatchReader } from '../pixels/patch-reader.js';
import { createPatch, patchOf } from '../pixels/patch.js';
import { fullValue } from '../pixels/pixels.js';
import { boxOf } from '../plan/geometry/box.js';
import { layOut } from '../plan/layout.js';
import { rotationOf } from '../plan/rotation.js';
import { canvasReadbackIsExact, hasCanvas } from '../platform/canvas.js';
import type { Size } from '../types.js';
import { hasBrowserDecoder, openInBrowser } from './browser-decoder.js';
import { TAGGED_TYPES } from './browser-encoder.js';
import { displayP3Tags, profileOf } from './colors.js';
import type { Exif } from './formats/exif.js';
import type { Tags } from './formats/header.js';
import { isGreyProfile, isRgbProfile } from './formats/icc.js';
import { jpegWithoutProfile } from './formats/jpeg.js';
import { HAS_COLOR, pngChunksOf, pngLayoutOf, type PngForm } from './formats/png.js';
import { webpWithoutProfile } from './formats/webp.js';
import type { FileKind, ImageFile } from './identify.js';
import { damagedPng, PngDecoder, type YieldToPage, type PngPixels } from './png-decoder.js';
import { readerOfColors } from './png-indices.js';

export interface DecodeOptions {
  /** What to decode into. With none, sRGB, unless the values can go to `outputType` as they are stored. */
  colorSpace: PredefinedColorSpace | undefined;
  /** The MIME type of the file that the picture is going to, if it is going to one. */
  outputType?: string | undefined;
  /** Whether the background is black, white or unseen, which every profile holds alike. */
  isBackgroundPlain?: boolean;
  /** May refuse the size that a header claims. */
  onSize(size: Size): void;
  yieldToPage: YieldToPage;
}

export interface OpenedFile {
  reader: PatchReader;
  /** The file's own, with its colour tags only if the reader gives its values as they are stored. */
  tags: Tags;
  /** `tags.exif`, parsed. */
  exif?: Exif | undefined;
  /** Whether its orientation has made its rows columns. */
  isTransposed: boolean;
  /** How a PNG of it should store its pixels, where that can hold them. */
  pngForm?: PngForm | undefined;
  /** An indexed PNG's indices, if it is going to a PNG with its colours unchanged. See png-indices.ts. */
  indices?: PatchReader | undefined;
}

/** What happens to a file's values on their way in. */
export interface ColorRoute {
  /** What they mean, if we can tell. */
  profile: ColorProfile | undefined;
  /** Whether they stay as they are, and their tags go with them. */
  isCarried: boolean;
  colorSpace: PredefinedColorSpace;
  tags: Tags;
}

/** `isGreyPng` is for a still picture that can go on as a grey PNG, the only kind that a grey profile fits. */
export function routeColors(
  tags: Tags,
  { colorSpace, outputType, isBackgroundPlain }: DecodeOptions,
  isGreyPng = false,
): ColorRoute {
  const { icc, pngColor, ...others } = tags;
  const profile = profileOf(tags);
  const hasRgbIcc = icc !== undefined && isRgbProfile(icc);
  const isP3 = profile === PROFILES['display-p3'];
  const fits =
    outputType === 'image/png'
      ? icc
        ? hasRgbIcc || (isGreyPng && isGreyProfile(icc) && isBackgroundPlain === true)
        : !!pngColor
      : TAGGED_TYPES.includes(outputType ?? '') && (pngColor?.cICP ? isP3 : hasRgbIcc);
  const isCarried = fits && !colorSpace && (profile !== undefined || isBackgroundPlain === true);
  return {
    profile,
    isCarried,
    colorSpace: colorSpace ?? 'srgb',
    tags: !isCarried ? others : isP3 && !icc ? { ...tags, ...displayP3Tags() } : tags,
  };
}

export async function openFile(file: ImageFile, decodeOptions: DecodeOptions): Promise<OpenedFile> {
  const { kind, parsed } = file;
  if (parsed?.size) decodeOptions.onSize(parsed.size);
  const isGreyPng = parsed && kind === 'PNG' && !(pngLayoutOf(parsed.bytes).colorType & HAS_COLOR);
  const route = routeColors(parsed?.tags ?? {}, decodeOptions, isGreyPng);
  const { profile, isCarried, colorSpace, tags } = route;
  const exif = parsed?.exif;
  const orientation = exif?.orientation ?? 1;

  if (parsed && kind === 'PNG' && decodesOurselves(parsed, route, decodeOptions)) {
    const { bytes, size } = parsed;
    if (!size || size.width * size.height === 0) throw damagedPng('its header is wrong');
    const chunks = [...pngChunksOf(bytes)].filter(({ name }) => name === 'IDAT');
    if (chunks.length === 0 && parsed.isCutShort) throw cutShortError('PNG');
    const isPngToPng = decodeOptions.outputType === 'image/png';
    const keepsColors = isCarried || profile === PROFILES[colorSpace];
    const decoder = new PngDecoder(bytes, isPngToPng, isPngToPng && keepsColors);
    const pixels = upright(await decoder.decode(size, chunks, 0, decodeOptions.yieldToPage), orientation);
    const reader = await readerOfStored(pixels, parsed.tags, route, decodeOptions.yieldToPage);
    const { form } = decoder;
    const palette = isPngToPng && keepsColors ? form.palette : undefined;
    return {
      reader: palette ? readerOfColors(reader, palette) : reader,
      tags,
      exif,
      isTransposed: orientation > 4,
      pngForm: keepsColors ? form : undefined,
      indices: palette && reader,
    };
  }
  if (parsed?.frames === 0 && parsed.isCutShort) throw cutShortError(kind);

  // With its profile taken out, a browser gives a file's values as they are stored.
  const strip = kind === 'JPEG' ? jpegWithoutProfile : kind === 'WebP' ? webpWithoutProfile : undefined;
  const convertsOurselves = colorSpace !== 'srgb' && profile !== undefined;
  let reader: PatchReader;
  if (parsed && strip && (isCarried || convertsOurselves)) {
    const stored = await openInBrowser(file, 'srgb', decodeOptions.onSize, strip(parsed.bytes));
    reader = isCarried ? withProfile(stored, profile) : convertingReader(stored, profile!, colorSpace);
  } else {
    reader = await openInBrowser(file, colorSpace, decodeOptions.onSize);
  }
  // Browsers differ over the orientation of a PNG or a WebP, so a shape that tells is believed.
  const { width, height } = parsed?.size ?? reader.size;
  return {
    reader,
    tags,
    exif,
    isTransposed: width === height ? orientation > 4 : width > height !== reader.size.width > reader.size.height,
  };
}

export function cutShortError(kind: FileKind | undefined): RotationError {
  return sourceError(`a ${kind} file that is cut short: its end is missing. Get it again from where it came.`);
}

/** A plain PNG is our stored format, and never goes to a browser. Others do where we would only imitate it. */
function decodesOurselves(
  { bytes, frames, exif, isCutShort }: NonNullable<ImageFile['parsed']>,
  route: ColorRoute,
  { outputType }: DecodeOptions,
): boolean {
  const { profile, isCarried, colorSpace } = route;
  const isDeep = pngLayoutOf(bytes).depth === 16;
  if (isCarried || isCutShort || (profile && (colorSpace !== 'srgb' || outputType === 'image/png'))) return true;
  const isPlain = profile === PROFILES.srgb && !isDeep && frames === 1 && (exif?.orientation ?? 1) === 1;
  return isPlain || !hasBrowserDecoder() || !canvasReadbackIsExact();
}

/** Takes a PNG's values the rest of their route, in place. */
export async function readerOfStored(
  pixels: PngPixels,
  { icc, pngColor }: Tags,
  route: ColorRoute,
  yieldToPage: YieldToPage,
): Promise<PatchReader> {
  const { isCarried, colorSpace } = route;
  // Browsers apply `gAMA` and `cHRM`. The libraries that are used beside us in Node do not.
  const profile = isCarried || icc || pngColor?.cICP || hasCanvas() ? route.profile : PROFILES.srgb;
  const reader = readerOf({ ...pixels, channels: 4 });
  if (isCarried) return withProfile(reader, profile);
  if (!profile) {
    if (hasBrowserDecoder() && !canvasReadbackIsExact())
      throw readBlockedError('a canvas', 'convert this PNG to sRGB first');
    throw sourceError(
      'a PNG with a colour profile that cannot be converted here. Convert it to sRGB first, or rotate it into another PNG with no coloured background.',
    );
  }
  if (profile !== PROFILES[colorSpace]) {
    const { data, width } = pixels;
    const convert = colorConverter(profile, colorSpace, fullValue(pixels));
    for (let start = 0; start < data.length; start += 64 * width) {
      await yieldToPage();
      convert(data.subarray(start, start + 64 * width));
    }
  }
  return { ...reader, encoding: { ...reader.encoding, colorSpace } };
}

export function withProfile(reader: PatchReader, profile: ColorProfile | undefined): PatchReader {
  return {
    size: reader.size,
    encoding: { ...reader.encoding, profile },
    read: (box) => reader.read(box),
    close: () => reader.close(),
  };
}

/** Each EXIF orientation is a turn, after a mirroring for some. */
export function upright(pixels: PngPixels, orientation: number): PngPixels {
  if (orientation === 1) return pixels;
  const degrees = [0, 0, 0, 180, 180, 270, 90, 90, 270][orientation]!;
  const flip = [2, 4, 5, 7].includes(orientation) ? 'horizontal' : undefined;
  const rotation = rotationOf(
    layOut(pixels, degrees, { size: 'expand', flip }),
    { filter: 'nearest', light: 'stored' },
    [0, 0, 0, 0],
    false,
  );
  const source = patchOf({ ...pixels, channels: 4 });
  const turned = createPatch(boxOf(rotation.layout.output), source);
  renderOnCpu(rotation, source, turned, plainWorkspace());
  return turned as PngPixels;
}
