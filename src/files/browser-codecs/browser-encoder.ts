import { RotationError } from '../../errors.js';
import { exifOfDensity, readExif } from '../../formats/exif.js';
import type { Tags } from '../../formats/header.js';
import { tagJpeg } from '../../formats/jpeg.js';
import { tagWebp } from '../../formats/webp.js';
import { createContext2d, hasCanvas, shrinkCanvas, type Canvas } from '../../platform/canvas.js';
import type { Raster, Size } from '../../types.js';

async function toBlob(canvas: Canvas, type: string, quality?: number): Promise<Blob | null> {
  // Asked this way round, as Firefox's OffscreenCanvas has a toBlob too, which takes no callback.
  if ('convertToBlob' in canvas) return canvas.convertToBlob({ type, quality }).catch(() => null);
  return new Promise((resolve) => canvas.toBlob(resolve, type, quality));
}

export function tooLargeToEncode(type: string, { width, height }: Size): RotationError {
  return new RotationError('too-large', `The result is ${width}×${height}, too large for ${type} here. Use image/png.`);
}

/** A browser answers a type that it does not know with a PNG, so one pixel is encoded to find out. */
export async function canEncode(type: string): Promise<boolean> {
  return hasCanvas() && (await toBlob(createContext2d({ width: 1, height: 1 }).canvas, type))?.type === type;
}

/** The types, besides PNG, that we can write tags into. */
export const TAGGED_TYPES = ['image/jpeg', 'image/webp'];

/** Takes RGBA bytes, and encodes them as they are: the tags alone say what they mean. */
export async function encodeInBrowser(
  { width, height, data }: Raster,
  type: string,
  quality: number | undefined,
  tags: Tags,
): Promise<Blob> {
  const size = { width, height };
  const context = createContext2d(size, { readable: true });
  try {
    context.putImageData(new ImageData(data as ImageDataArray, width, height), 0, 0);
    if (type === 'image/jpeg') {
      // JPEG has no alpha, and the browser would put black there.
      context.globalCompositeOperation = 'destination-over';
      context.fillStyle = 'white';
      context.fillRect(0, 0, width, height);
    }
    const blob = await toBlob(context.canvas, type, quality);
    if (blob?.type !== type) throw tooLargeToEncode(type, size);
    if (!TAGGED_TYPES.includes(type)) return blob;

    const file = new Uint8Array(await blob.arrayBuffer());
    const isSrgb = !tags.icc && !readExif(tags.exif)?.saysAdobeRgb;
    const exif = tags.exif ?? (tags.density && exifOfDensity(tags.density));
    return new Blob([type === 'image/jpeg' ? tagJpeg(file, tags, isSrgb) : tagWebp(file, { ...tags, exif }, size)], {
      type,
    });
  } finally {
    shrinkCanvas(context.canvas);
  }
}
