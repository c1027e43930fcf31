import { isFile, type JobSource } from '../job/opening/job-source.js';
import { openSource } from '../job/opening/open-source.js';
import { planJob } from '../job/planning/plan-job.js';
import { shareWithGpu } from '../job/running/job-gpu.js';
import { intoRaster, runJob, type Job } from '../job/running/run-job.js';
import { toResult } from '../pixels/pixels.js';
import { resolveRequest } from '../request/checks/job-options.js';
import type { BytePixels, FloatPixels, FrameSource, JobOptions, Pixels, Raster, Transform } from '../types.js';
import type { ImageData } from '../web-types.js';
import type { ByteRasterOf, RasterOf } from './rotate-pixels.js';

/**
 * Rotates an 8-bit raster clockwise, or maps it by a matrix. The result has the same channels. For RGBA it is an `ImageData`, or a
 * plain object of that shape.
 *
 * It works in tiles, on the GPU or the CPU, whichever is faster. It yields to the page, and a `RotationPool` leaves that free.
 *
 * @throws Rejects with a `RotationError` whose code is `invalid-source`, `invalid-angle`, `invalid-option`, `too-large` or
 * `read-blocked`. With `backend: 'webgl'` it can also be `no-webgl2` or `context-lost`. An abort rejects with the signal's reason.
 * @example
 * const scan = { width: 2, height: 2, channels: 1, data: Uint8Array.of(0, 255, 255, 0) } as const;
 * const deskewed = await rotate(scan, -1.5, { background: 'white' });
 */
export function rotate<Channels extends Raster['channels']>(
  source: BytePixels & { channels: Channels },
  degrees: number | Transform,
  options?: JobOptions,
): Promise<ByteRasterOf<Channels>>;
/**
 * Rotates a raster clockwise, or maps it by a matrix. The result has the same channels and depth.
 *
 * It works in tiles, on the GPU or the CPU, whichever is faster. It yields to the page, and a `RotationPool` leaves that free.
 *
 * @throws Rejects with a `RotationError` whose code is `invalid-source`, `invalid-angle`, `invalid-option`, `too-large` or
 * `read-blocked`. With `backend: 'webgl'` it can also be `no-webgl2` or `context-lost`. An abort rejects with the signal's reason.
 * @example
 * const turned = await rotate(heights, 12, { fillValue: NaN });
 */
export function rotate<Data extends Raster['data']>(
  source: Raster & { data: Data },
  degrees: number | Transform,
  options?: JobOptions,
): Promise<RasterOf<Data>>;
/**
 * Rotates RGBA floats clockwise, or maps them by a matrix. The result is floats too, and its colour is not clamped.
 *
 * It works in tiles, on the GPU or the CPU, whichever is faster. It yields to the page, and a `RotationPool` leaves that free.
 *
 * @throws Rejects with a `RotationError` whose code is `invalid-source`, `invalid-angle`, `invalid-option`, `too-large` or
 * `read-blocked`. With `backend: 'webgl'` it can also be `no-webgl2` or `context-lost`. An abort rejects with the signal's reason.
 * @example
 * const turned = await rotate({ width: 1, height: 1, data: Float32Array.of(4, 3, 2, 1) }, 30);
 */
export function rotate(source: FloatPixels, degrees: number | Transform, options?: JobOptions): Promise<FloatPixels>;
/**
 * Rotates a file, an image or pixels clockwise, or maps them by a matrix. A file's EXIF orientation is applied first. The result is
 * an `ImageData`, or a plain object of that shape where the class does not exist.
 *
 * It works in tiles, on the GPU or the CPU, whichever is faster. It yields to the page, and a `RotationPool` leaves that free.
 *
 * @throws Rejects with a `RotationError` whose code is `invalid-source`, `invalid-angle`, `invalid-option`, `too-large` or
 * `read-blocked`. With `backend: 'webgl'` it can also be `no-webgl2` or `context-lost`. An abort rejects with the signal's reason.
 * @example
 * context.putImageData(await rotate(file, -2.5, { size: 'crop' }), 0, 0);
 */
export function rotate(
  source: BytePixels | Exclude<FrameSource, Pixels> | Blob,
  degrees: number | Transform,
  options?: JobOptions,
): Promise<ImageData>;
/**
 * Rotates any picture clockwise, or maps it by a matrix. Floats give floats, and anything else gives bytes.
 *
 * It works in tiles, on the GPU or the CPU, whichever is faster. It yields to the page, and a `RotationPool` leaves that free.
 *
 * @throws Rejects with a `RotationError` whose code is `invalid-source`, `invalid-angle`, `invalid-option`, `too-large` or
 * `read-blocked`. With `backend: 'webgl'` it can also be `no-webgl2` or `context-lost`. An abort rejects with the signal's reason.
 * @example
 * const halve = (source: FrameSource): Promise<Pixels> => rotate(source, 0, { scale: 0.5 });
 */
export function rotate(source: FrameSource | Blob, degrees: number | Transform, options?: JobOptions): Promise<Pixels>;
export async function rotate(
  source: JobSource,
  degrees: number | Transform,
  options?: JobOptions,
): Promise<Pixels | Raster> {
  const request = resolveRequest(degrees, options);
  const job: Job<Raster> = {
    open: async () => (await openSource(source, request)).reader,
    opensAtOnce: !isFile(source),
    plan: (opened) => intoRaster(planJob(opened, request)),
  };
  return toResult(await runJob(job, request, shareWithGpu), source);
}
