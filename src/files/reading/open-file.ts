import type { Bytes } from '../../formats/bytes.js';
import { jpegWithoutProfile } from '../../formats/jpeg.js';
import { pngWithoutExif } from '../../formats/png.js';
import { webpWithout } from '../../formats/webp.js';
import { convertingReader } from '../../pixels/convert-colors.js';
import { withProfile, type PatchReader } from '../../pixels/patch-reader.js';
import { openInBrowser } from '../browser-codecs/browser-decoder.js';
import { cutShortError, type ImageFile } from '../inspecting/identify.js';
import type { DecodeOptions, OpenedFile } from './opened-file.js';
import { openPng } from './open-png.js';
import { uprightReader } from '../inspecting/orientation.js';
import { chooseRoute, type Route } from './route.js';

export async function openFile(file: ImageFile, decodeOptions: DecodeOptions): Promise<OpenedFile> {
  const { kind, parsed, applied } = file;
  if (parsed?.size) decodeOptions.onSize(parsed.size);
  const route = chooseRoute(file, decodeOptions);
  if (route.name === 'png-carried' || route.name === 'png-converted') return openPng(file, route, decodeOptions);
  if (parsed?.frames === 0 && parsed.isCutShort) throw cutShortError(kind);
  const reader = await openByBrowser(file, route, decodeOptions, bytesForBrowser(file, route));
  return { reader: kind === 'PNG' ? uprightReader(reader, applied) : reader, origin: route.origin };
}

/** Takes one of the browser's routes. `bytes` hold a profile only if the route is `shown`. */
export async function openByBrowser(
  file: ImageFile,
  { name, profile, colorSpace }: Route,
  { onSize }: DecodeOptions,
  bytes: Bytes | undefined,
): Promise<PatchReader> {
  const reader = await openInBrowser(file, name === 'shown' ? colorSpace : 'srgb', onSize, bytes);
  if (name === 'shown') return reader;
  return name === 'carried' ? withProfile(reader, profile) : convertingReader(reader, profile!, colorSpace);
}

/**
 * With its profile taken out, a browser gives a file's values as they are stored. Browsers differ over the orientation of a PNG
 * and a WebP, so they are not told of it.
 */
function bytesForBrowser({ kind, parsed, tags }: ImageFile, { name }: Route): Bytes | undefined {
  if (!parsed) return undefined;
  const { bytes } = parsed;
  if (name !== 'shown') return kind === 'WebP' ? webpWithout(bytes, ['exif', 'icc']) : jpegWithoutProfile(bytes);
  if (!tags.exif) return bytes;
  return kind === 'WebP' ? webpWithout(bytes, ['exif']) : kind === 'PNG' ? pngWithoutExif(bytes) : bytes;
}
