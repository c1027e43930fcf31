import { runJob, type Job } from '../job/run-job.js';
import { toResult } from '../pixels/pixels.js';
import type { BytePixels, FloatPixels, FrameSource, JobOptions, Pixels, Raster, Transform } from '../types.js';
import { resolveRequest } from './checks/job-options.js';
import { isFile, openSource, type JobSource } from './opening/open-source.js';
import { planJob } from './planning/job.js';
import type { ByteRasterOf, RasterOf } from './rotate-pixels.js';

/** Rotates an 8-bit raster clockwise. RGBA gives an `ImageData`, or a plain object of its shape. */
export function rotate<Channels extends Raster['channels']>(
  source: BytePixels & { channels: Channels },
  degrees: number | Transform,
  options?: JobOptions,
): Promise<ByteRasterOf<Channels>>;
/** Rotates a raster clockwise, into the same channels and depth. */
export function rotate<Data extends Raster['data']>(
  source: Raster & { data: Data },
  degrees: number | Transform,
  options?: JobOptions,
): Promise<RasterOf<Data>>;
/** Rotates float pixels clockwise, into floats. */
export function rotate(source: FloatPixels, degrees: number | Transform, options?: JobOptions): Promise<FloatPixels>;
/**
 * Rotates an image of any size clockwise: on the GPU where there is WebGL2, and else on the CPU.
 * The result is an `ImageData` where that class exists, and else a plain object of its shape.
 */
export function rotate(
  source: BytePixels | Exclude<FrameSource, Pixels> | Blob,
  degrees: number | Transform,
  options?: JobOptions,
): Promise<ImageData>;
/** Rotates an image clockwise: floats into floats, and anything else into bytes. */
export function rotate(source: FrameSource | Blob, degrees: number | Transform, options?: JobOptions): Promise<Pixels>;
export async function rotate(
  source: JobSource,
  degrees: number | Transform,
  options?: JobOptions,
): Promise<Pixels | Raster> {
  const request = resolveRequest(degrees, options);
  const job: Job = {
    open: async () => (await openSource(source, request)).reader,
    opensAtOnce: !isFile(source),
    plan: (opened) => planJob(opened, request),
  };
  return toResult(await runJob(job, request), source);
}
