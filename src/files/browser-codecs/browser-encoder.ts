import { RotationError } from '../../errors.js';
import { exifOfDensity, readExif } from '../../formats/exif.js';
import type { Tags } from '../../formats/header.js';
import { tagJpeg } from '../../formats/jpeg.js';
import { tagWebp } from '../../formats/webp.js';
import { ENCODED_BAND_PIXELS, type BandWriter } from '../../pixels/band-writer.js';
import type { Content } from '../../pixels/channels.js';
import { PROFILES } from '../../pixels/color-profile.js';
import { colorConverter } from '../../pixels/convert-colors.js';
import { PatchMemory } from '../../pixels/patch-memory.js';
import type { Encoding } from '../../pixels/pixels.js';
import { asRgbaBytes } from '../../pixels/rgba.js';
import type { Color } from '../../plan/edges.js';
import { createContext2d, hasCanvas2d, shrinkCanvas, tryReadableContext, type Canvas } from '../../platform/canvas.js';
import type { Size } from '../../types.js';

async function toBlob(canvas: Canvas, type: string, quality?: number): Promise<Blob | null> {
  // Asked this way round, as Firefox's OffscreenCanvas has a toBlob too, which takes no callback.
  if ('convertToBlob' in canvas) return canvas.convertToBlob({ type, quality }).catch(() => null);
  return new Promise((resolve) => canvas.toBlob(resolve, type, quality));
}

export function tooLargeToEncode(type: string, { width, height }: Size): RotationError {
  return new RotationError(
    'too-large',
    `The result is ${width}×${height}, too large for ${type} here. Reduce it with within: { width: 4096, height: 4096 }, or use image/png.`,
  );
}

/** A browser answers a type that it does not know with a PNG, so one pixel is encoded to find out. */
export async function canEncode(type: string): Promise<boolean> {
  return hasCanvas2d() && (await toBlob(createContext2d({ width: 1, height: 1 }).canvas, type))?.type === type;
}

/** The types, besides PNG, that we can write tags into. */
export const TAGGED_TYPES = ['image/jpeg', 'image/webp'];

/** Browsers' own defaults differ, and go up to 1. */
const DEFAULT_QUALITIES: Record<string, number> = { 'image/jpeg': 0.92, 'image/webp': 0.85 };

export interface Format {
  type: string;
  quality: number | undefined;
  /** What shows through the picture, in a type with no alpha. The browser would put black there. */
  matte: Color | undefined;
}

/** Puts each band straight into the canvas that the browser encodes. The tags alone say what its values mean. */
export function browserWriter(
  size: Size,
  encoding: Encoding,
  { isOpaque }: Content,
  format: Format,
  tags: Tags,
): BandWriter<Blob> {
  const { type, matte } = format;
  const { colorSpace } = encoding;
  const context = tryReadableContext(size, { opaque: isOpaque });
  if (!context) throw tooLargeToEncode(type, size);
  const memory = new PatchMemory();
  const toSrgb =
    colorSpace !== 'srgb' && !TAGGED_TYPES.includes(type) && colorConverter(PROFILES[colorSpace], 'srgb', 255);
  return {
    bandPixels: ENCODED_BAND_PIXELS,
    bandFor: (box) => memory.zerosFor(box, encoding),
    async write(band) {
      const { y, width, height } = band;
      const data = asRgbaBytes(band, memory.input).data as ImageDataArray;
      if (toSrgb) toSrgb(data);
      context.putImageData(new ImageData(data, width, height), 0, y);
      if (isOpaque || !matte) return;
      context.globalCompositeOperation = 'destination-over';
      context.fillStyle = `rgb(${matte.slice(0, 3).map((share) => Math.round(255 * share))})`;
      context.fillRect(0, y, width, height);
    },
    finish: () => encode(context.canvas, size, format, tags),
    close: () => shrinkCanvas(context.canvas),
  };
}

async function encode(canvas: Canvas, size: Size, { type, quality }: Format, tags: Tags): Promise<Blob> {
  const blob = await toBlob(canvas, type, quality ?? DEFAULT_QUALITIES[type]);
  if (blob?.type !== type) throw tooLargeToEncode(type, size);
  if (!TAGGED_TYPES.includes(type)) return blob;

  const file = new Uint8Array(await blob.arrayBuffer());
  const isSrgb = !tags.icc && !readExif(tags.exif)?.saysAdobeRgb;
  const exif = tags.exif ?? (tags.density && exifOfDensity(tags.density));
  return new Blob([type === 'image/jpeg' ? tagJpeg(file, tags, isSrgb) : tagWebp(file, { ...tags, exif }, size)], {
    type,
  });
}
