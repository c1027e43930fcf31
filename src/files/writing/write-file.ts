import type { Tags } from '../../formats/header.js';
import type { PngForm } from '../../formats/png.js';
import { PROFILES } from '../../pixels/color-profile.js';
import { colorConverter } from '../../pixels/convert-colors.js';
import { encodingOf } from '../../pixels/pixels.js';
import { asRgbaBytes } from '../../pixels/rgba.js';
import type { Raster } from '../../types.js';
import { encodeInBrowser, TAGGED_TYPES } from '../browser-codecs/browser-encoder.js';
import { encodePng } from '../png-codec/png-encoder.js';

/** The options that say how a result is encoded. */
export interface FileOptions {
  type: string;
  quality: number | undefined;
  metadata: 'strip' | 'keep';
}

/** Encodes a result, and may change `pixels` as it does. `form` is the one that a PNG should keep. */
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
