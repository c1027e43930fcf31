import { stopIfAborted } from '../platform/abort.js';
import type { BlobOptions, FrameSource, Raster, Transform } from '../types.js';
import { FILE_OPTION_NAMES, resolveFileOptions } from './checks/file-options.js';
import { resolveRequest } from './checks/job-options.js';
import type { JobSource } from './opening/open-source.js';
import { saveLossless } from './saving/save-lossless.js';
import { savePixels } from './saving/save-pixels.js';

/** Rotates a raster clockwise, into a file. A PNG has the raster's own channels and depth. Floats become 8 bits, and grey in Display P3 becomes RGB. */
export function rotateToBlob(source: Raster, degrees: number | Transform, options?: BlobOptions): Promise<Blob>;
/**
 * Rotates an image clockwise, into a file. A PNG holds the exact pixels; a JPEG is white where they are transparent.
 * A source file's profile and density go with it.
 */
export function rotateToBlob(
  source: FrameSource | Blob,
  degrees: number | Transform,
  options?: BlobOptions,
): Promise<Blob>;
export async function rotateToBlob(
  source: JobSource,
  degrees: number | Transform,
  options?: BlobOptions,
): Promise<Blob> {
  const request = resolveRequest(degrees, options, { extraNames: FILE_OPTION_NAMES });
  const { animated, lossless, ...file } = resolveFileOptions(options);
  const blob = await (lossless ? saveLossless(source, request, file) : savePixels(source, request, file, animated));
  stopIfAborted(request.signal);
  request.onProgress(1);
  return blob;
}
