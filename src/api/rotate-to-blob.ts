import { isFile, type JobSource } from '../job/opening/job-source.js';
import { saveLossless } from '../job/saving/save-lossless.js';
import { savePixels } from '../job/saving/save-pixels.js';
import { stopIfAborted } from '../platform/abort.js';
import { FILE_OPTION_NAMES, mayGive, resolveFileOptions } from '../request/checks/file-options.js';
import { resolveRequest } from '../request/checks/job-options.js';
import type { BlobOptions, FrameSource, Raster, Transform } from '../types.js';

/**
 * Rotates a raster clockwise, or maps it by a matrix, and saves it as a file. A PNG has the raster's own channels and depth, except
 * that floats become 8 bits and grey in Display P3 becomes RGB.
 *
 * @throws Rejects with a `RotationError` whose code is `invalid-source`, `invalid-angle`, `invalid-option`, `too-large` or
 * `read-blocked`. With `backend: 'webgl'` it can also be `no-webgl2` or `context-lost`. An abort rejects with the signal's reason.
 * @example
 * const png = await rotateToBlob(mask, 12, { filter: 'nearest', fillValue: 255 });
 */
export function rotateToBlob(source: Raster, degrees: number | Transform, options?: BlobOptions): Promise<Blob>;
/**
 * Rotates a file, an image or pixels clockwise, or maps them by a matrix, and saves the result as a file. That is a PNG unless you
 * set `type`, even if the source is a JPEG: `type: 'source'` keeps that a JPEG. A JPEG shows `background`, or else white, where the
 * picture is transparent.
 *
 * A source file's colour profile and density are kept. Its camera data is dropped unless you set `metadata: 'keep'`.
 *
 * @throws Rejects with a `RotationError` whose code is `invalid-source`, `invalid-angle`, `invalid-option`, `too-large` or
 * `read-blocked`. With `backend: 'webgl'` it can also be `no-webgl2` or `context-lost`. An abort rejects with the signal's reason.
 * @example
 * const level = await rotateToBlob(file, -2.5, { size: 'crop', type: 'image/jpeg' });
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
  const file = resolveFileOptions(options);
  const mayCopy = file.lossless === true || (file.lossless === 'auto' && isFile(source) && mayGive('image/jpeg', file));
  const blob = (mayCopy && (await saveLossless(source, request, file))) || (await savePixels(source, request, file));
  stopIfAborted(request.signal);
  request.onProgress(1);
  return blob;
}
