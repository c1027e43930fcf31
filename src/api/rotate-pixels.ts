import { fastestWorkspace } from '../cpu/simd-kernels.js';
import { renderOnCpu } from '../cpu/tile-renderer.js';
import { patchOf } from '../pixels/patch.js';
import { createRaster, encodingOf, toResult } from '../pixels/pixels.js';
import type { BytePixels, FloatPixels, Pixels, Raster, RotateOptions, Transform } from '../types.js';
import { resolveOptions } from './checks/options.js';
import { checkRaster } from './checks/pixels.js';
import { resolveRotation } from './planning/rotation.js';

/** Bytes of either class come back clamped, as an `ImageData`'s are. */
export type RasterOf<Data> = Raster & {
  data: Data extends Uint16Array ? Uint16Array : Data extends Float32Array ? Float32Array : Uint8ClampedArray;
};

/** What may be RGBA passes for an `ImageData`, as programs that spread sharp's `info` into their pixels count on. */
export type ByteRasterOf<Channels> = 4 extends Channels ? ImageData & Raster : RasterOf<Uint8Array>;

/** Rotates an 8-bit raster clockwise on the CPU. RGBA gives an `ImageData`, or a plain object of its shape. */
export function rotatePixels<Channels extends Raster['channels']>(
  source: BytePixels & { channels: Channels },
  degrees: number | Transform,
  options?: RotateOptions,
): ByteRasterOf<Channels>;
/** Rotates a raster clockwise on the CPU, into the same channels and depth. */
export function rotatePixels<Data extends Raster['data']>(
  source: Raster & { data: Data },
  degrees: number | Transform,
  options?: RotateOptions,
): RasterOf<Data>;
/** Rotates float pixels clockwise on the CPU, into floats. Synchronous, and runs anywhere. */
export function rotatePixels(source: FloatPixels, degrees: number | Transform, options?: RotateOptions): FloatPixels;
/**
 * Rotates pixels clockwise on the CPU. Synchronous, and runs anywhere.
 * The result is an `ImageData` where that class exists, and else a plain object of its shape.
 */
export function rotatePixels(source: BytePixels, degrees: number | Transform, options?: RotateOptions): ImageData;
/** Rotates pixels clockwise on the CPU: floats into floats, and bytes into bytes. */
export function rotatePixels(source: Pixels, degrees: number | Transform, options?: RotateOptions): Pixels;
export function rotatePixels(
  source: Pixels | Raster,
  degrees: number | Transform,
  options?: RotateOptions,
): Pixels | Raster {
  const raster = checkRaster(source);
  const encoding = encodingOf(raster);
  const rotation = resolveRotation(
    { width: raster.width, height: raster.height },
    encoding,
    degrees,
    resolveOptions(options),
  );
  const output = createRaster(rotation.layout.output, encoding);
  renderOnCpu(rotation, patchOf(raster), patchOf(output), fastestWorkspace());
  return toResult(output, source);
}
