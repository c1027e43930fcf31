import { PROFILES } from '../pixels/color-profile.js';
import { colorConverter } from '../pixels/convert-colors.js';
import { encodingOf } from '../pixels/pixels.js';
import { asRgbaBytes } from '../pixels/rgba.js';
import type { Layout } from '../plan/layout.js';
import type { Raster } from '../types.js';
import { encodeInBrowser, TAGGED_TYPES } from './browser-encoder.js';
import { displayP3Tags } from './colors.js';
import type { Tags } from './formats/header.js';
import type { PngForm } from './formats/png.js';
import { rewriteXmp } from './formats/xmp.js';
import type { OpenedFile } from './open-file.js';
import { encodePng } from './png-encoder.js';

/** What a result is to become. */
export interface FileOptions {
  type: string;
  quality: number | undefined;
  metadata: 'strip' | 'keep';
}

/** The tags of a rotated picture, from those of its source. */
export function tagsAfter(
  { tags, exif, isTransposed }: Omit<OpenedFile, 'reader'>,
  { output, turnsBefore, turnsAfter }: Layout,
  colorSpace: PredefinedColorSpace,
  { metadata }: FileOptions,
): Tags {
  const { icc, pngColor, density, xmp, pngText } = tags;
  const swapsAxes = isTransposed !== ((turnsBefore + turnsAfter) % 2 === 1);
  return {
    ...(colorSpace === 'display-p3' ? displayP3Tags() : { icc, pngColor }),
    density: density && swapsAxes ? { ...density, x: density.y, y: density.x } : density,
    ...(metadata === 'keep' && {
      exif: exif?.rewritten(output, swapsAxes),
      xmp: xmp && rewriteXmp(xmp, output, swapsAxes),
      pngText,
    }),
  };
}

/** `pixels` is ours to change. `form` is the one that a PNG should keep. */
export function writeFile(
  pixels: Raster,
  form: PngForm | undefined,
  tags: Tags,
  { type, quality }: FileOptions,
  onBand: (fraction: number) => Promise<void>,
): Promise<Blob> {
  const { depth, colorSpace } = encodingOf(pixels);
  if (type === 'image/png') return encodePng(depth === 32 ? asRgbaBytes(pixels) : pixels, form, tags, onBand);
  const bytes = asRgbaBytes(pixels);
  if (colorSpace !== 'srgb' && !TAGGED_TYPES.includes(type))
    colorConverter(PROFILES[colorSpace], 'srgb', 255)(bytes.data as Uint8ClampedArray);
  return encodeInBrowser(bytes, type, quality, tags);
}
