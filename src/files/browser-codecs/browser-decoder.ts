import { RotationError, sourceError } from '../../errors.js';
import type { Bytes } from '../../formats/bytes.js';
import type { PatchReader } from '../../pixels/patch-reader.js';
import { hasCanvas2d } from '../../platform/canvas.js';
import { checkWhole } from '../../sources/browser-source.js';
import { captureBitmap } from '../../sources/capture.js';
import { loadImage, naturalSize } from '../../sources/image.js';
import { snapshotOf } from '../../sources/snapshot.js';
import { vectorReader } from '../../sources/vector-reader.js';
import type { Size } from '../../types.js';
import type { ImageFile } from '../inspecting/identify.js';
import { openPlanes } from './jpeg-planes.js';

export function hasBrowserDecoder(): boolean {
  return typeof createImageBitmap !== 'undefined' && hasCanvas2d();
}

/** Opens a file as the browser shows it. `bytes`, if given, stand in for the file's own. */
export async function openInBrowser(
  file: ImageFile,
  colorSpace: PredefinedColorSpace,
  onSize: (size: Size) => void,
  bytes: Bytes | undefined,
): Promise<PatchReader> {
  const { kind, parsed } = file;
  if (!hasBrowserDecoder()) {
    throw sourceError(
      `${kind ? `a ${kind} file` : 'no PNG file'}, and only PNG can be decoded here. Decode it first, say with sharp, and pass { width, height, data }.`,
    );
  }
  if (kind === 'JPEG' && colorSpace === 'srgb' && parsed?.size && !isShownAtOtherSize(file)) {
    const planes = await openPlanes(bytes ?? parsed.bytes, parsed.size);
    if (planes) return planes;
  }
  // The new Blob has no MIME type, as the file's could be wrong. It has one part, as Firefox looks only at the first
  // part to tell the format.
  const blob = bytes ? new Blob([bytes]) : file.blob.slice();
  const refuse = (cause: unknown): never => {
    throw cause instanceof RotationError ? cause : sourceError(whyUndecodable(file), { cause });
  };
  if (kind === 'SVG') {
    if (typeof Image === 'undefined')
      throw sourceError('an SVG, which a worker cannot decode. Send an ImageBitmap from the page.');
    const image = await loadImage(blob.slice(0, blob.size, 'image/svg+xml'));
    const size = naturalSize(image) ?? refuse(undefined);
    onSize(size);
    const drawnAt = (larger: Size): PatchReader => vectorReader(image, size, larger, colorSpace);
    return { ...snapshotOf(await captureBitmap(image, size, colorSpace), colorSpace), drawnAt };
  }

  // For a format whose header we do not parse, an `<img>` tells us the size.
  const stated = parsed?.size ?? (typeof Image === 'undefined' ? undefined : naturalSize(await loadImage(blob)));
  if (stated) onSize(stated);
  // Asking for straight alpha costs a copy, and a JPEG has none.
  const isOpaque = kind === 'JPEG';
  const bitmap = await createImageBitmap(blob, isOpaque ? {} : { premultiplyAlpha: 'none' }).catch(refuse);
  // EXIF may ask for a picture to be shown smaller than it is stored.
  const asked = file.exif?.size;
  const isAsAsked = asked && asked.width * asked.height === bitmap.width * bitmap.height && isDensityCorrected(file);
  if (stated && !isAsAsked) checkWhole(bitmap, stated);
  return snapshotOf(isOpaque ? { bitmap, isOpaque } : { bitmap, straight: bitmap }, colorSpace);
}

/** HTML's rule: the size in EXIF is the stored one at 72 dpi over the density in EXIF. */
function isDensityCorrected({ parsed, exif }: ImageFile): boolean {
  const size = parsed?.size;
  return !!size && !!exif?.density && Math.round((size.width * 72) / exif.density.x) === exif.size.width;
}

function isShownAtOtherSize(file: ImageFile): boolean {
  const [asked, stored] = [file.exif?.size, file.parsed?.size];
  return isDensityCorrected(file) && (asked?.width !== stored?.width || asked?.height !== stored?.height);
}

function whyUndecodable({ kind, parsed, blob }: ImageFile): string {
  if (parsed || kind === 'SVG') return `a damaged ${kind} file, or one too large, which this browser cannot decode.`;
  if (kind) return `a ${kind} file, which this browser cannot decode. Convert it to PNG or JPEG first.`;
  return `a file of ${blob.size} bytes in no known image format, which this browser cannot decode. Try PNG, JPEG or WebP.`;
}
