import { fastestWorkspace } from '../cpu/simd-kernels.js';
import { renderOnCpu } from '../cpu/tile-renderer.js';
import { patchOf } from '../pixels/patch.js';
import { createRaster, encodingOf, toResult } from '../pixels/pixels.js';
import { resolveOptions } from '../request/checks/options.js';
import { checkRaster } from '../request/checks/pixels.js';
import { resolveRotation } from '../request/planning/rotation.js';
import type { BytePixels, FloatPixels, Pixels, Raster, RotateOptions, Transform } from '../types.js';
import type { ImageData } from '../web-types.js';

/** Bytes of either class come back clamped, as an `ImageData`'s are. */
export type RasterOf<Data> = Raster & {
  data: Data extends Uint16Array ? Uint16Array : Data extends Float32Array ? Float32Array : Uint8ClampedArray;
};

/**
 * If `Channels` may be 4, the result is typed as an `ImageData`. Programs that spread sharp's `info` into their pixels
 * rely on that.
 */
export type ByteRasterOf<Channels> = 4 extends Channels ? ImageData & Raster : RasterOf<Uint8Array>;

/**
 * Rotates an 8-bit raster clockwise, or maps it by a matrix. The result has the same channels. For RGBA it is an `ImageData`, or a
 * plain object of that shape.
 *
 * It is synchronous, runs on the CPU, and works in a page, a worker and Node.
 *
 * @throws A `RotationError` with the code `invalid-source`, `invalid-angle`, `invalid-option` or `too-large`.
 * @example
 * const scan = { width: 2, height: 2, channels: 1, data: Uint8Array.of(0, 255, 255, 0) } as const;
 * const deskewed = rotatePixels(scan, -1.5, { background: 'white' });
 */
export function rotatePixels<Channels extends Raster['channels']>(
  source: BytePixels & { channels: Channels },
  degrees: number | Transform,
  options?: RotateOptions,
): ByteRasterOf<Channels>;
/**
 * Rotates a raster clockwise, or maps it by a matrix. The result has the same channels and depth.
 *
 * It is synchronous, runs on the CPU, and works in a page, a worker and Node.
 *
 * @throws A `RotationError` with the code `invalid-source`, `invalid-angle`, `invalid-option` or `too-large`.
 * @example
 * const turned = rotatePixels(heights, 12, { fillValue: NaN });
 */
export function rotatePixels<Data extends Raster['data']>(
  source: Raster & { data: Data },
  degrees: number | Transform,
  options?: RotateOptions,
): RasterOf<Data>;
/**
 * Rotates RGBA floats clockwise, or maps them by a matrix. The result is floats too, and its colour is not clamped.
 *
 * It is synchronous, runs on the CPU, and works in a page, a worker and Node.
 *
 * @throws A `RotationError` with the code `invalid-source`, `invalid-angle`, `invalid-option` or `too-large`.
 * @example
 * const turned = rotatePixels({ width: 1, height: 1, data: Float32Array.of(4, 3, 2, 1) }, 30);
 */
export function rotatePixels(source: FloatPixels, degrees: number | Transform, options?: RotateOptions): FloatPixels;
/**
 * Rotates RGBA bytes clockwise, or maps them by a matrix. The result is an `ImageData`, or a plain object of that shape where the
 * class does not exist.
 *
 * It is synchronous, runs on the CPU, and works in a page, a worker and Node.
 *
 * @throws A `RotationError` with the code `invalid-source`, `invalid-angle`, `invalid-option` or `too-large`.
 * @example
 * context.putImageData(rotatePixels(pixels, 30, { size: 'same' }), 0, 0);
 */
export function rotatePixels(source: BytePixels, degrees: number | Transform, options?: RotateOptions): ImageData;
/**
 * Rotates RGBA pixels clockwise, or maps them by a matrix. Floats give floats, and bytes give bytes.
 *
 * It is synchronous, runs on the CPU, and works in a page, a worker and Node.
 *
 * @throws A `RotationError` with the code `invalid-source`, `invalid-angle`, `invalid-option` or `too-large`.
 * @example
 * const halve = (source: Pixels): Pixels => rotatePixels(source, 0, { scale: 0.5 });
 */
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
