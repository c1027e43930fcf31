import { RotationError } from '../errors.js';
import type { Pixels, Raster, Size } from '../types.js';
import type { ColorProfile } from './color-profile.js';

/** How a picture's values are to be read. A result keeps its source's. */
export interface Encoding {
  /** Bits a value. 32 are a float. */
  depth: 8 | 16 | 32;
  channels: Raster['channels'];
  colorSpace: PredefinedColorSpace;
  /** In place of the colour space, for values that go from file to file as they are stored. */
  profile?: ColorProfile | undefined;
}

export const SRGB_BYTES: Encoding = { depth: 8, channels: 4, colorSpace: 'srgb' };

export const ARRAY_CLASSES = { 8: Uint8ClampedArray, 16: Uint16Array, 32: Float32Array };

/** Tells pixels in memory from the other kinds of source. It does not check them. */
export function isPixels(source: unknown): source is Pixels | Raster {
  return typeof source === 'object' && source !== null && 'data' in source;
}

export function depthOf({ data }: Pick<Raster, 'data'>): Encoding['depth'] {
  return (8 * data.BYTES_PER_ELEMENT) as Encoding['depth'];
}

/** The value that stands for full. */
export function fullValue(pixels: Pick<Raster, 'data'>): number {
  return depthOf(pixels) === 32 ? 1 : 2 ** depthOf(pixels) - 1;
}

export function hasAlpha({ channels }: Pick<Raster, 'channels'>): boolean {
  return channels % 2 === 0;
}

export function encodingOf(pixels: Pixels | Raster): Encoding {
  const isP3 = 'colorSpace' in pixels && pixels.colorSpace === 'display-p3';
  return {
    depth: depthOf(pixels),
    channels: (pixels.data.length / (pixels.width * pixels.height)) as Raster['channels'],
    colorSpace: isP3 ? 'display-p3' : 'srgb',
  };
}

/** Runs an allocation for a picture of this size. */
export function allocate<T>({ width, height }: Size, make: () => T): T {
  try {
    return make();
  } catch (cause) {
    throw new RotationError(
      'too-large',
      `There is no memory for ${width}×${height} pixels. Use a smaller image, size or scale.`,
      { cause },
    );
  }
}

/** Its data starts as zeros, unless it is given `memory` of just its size. */
export function createRaster(
  { width, height }: Size,
  { depth, channels, colorSpace }: Encoding,
  memory?: ArrayBuffer,
): Raster {
  const Data = ARRAY_CLASSES[depth];
  const data = memory ? new Data(memory) : allocate({ width, height }, () => new Data(channels * width * height));
  return { width, height, channels, data, ...(colorSpace !== 'srgb' && { colorSpace }) };
}

/** What a caller gets: an `ImageData` for RGBA bytes where that class exists, with `channels` if the source had it. */
export function toResult(raster: Raster, source?: unknown): Pixels | Raster {
  const { channels, ...pixels } = raster;
  const { depth, colorSpace } = encodingOf(raster);
  const extras = isPixels(source) && 'channels' in source ? { channels } : {};
  if (depth !== 8 || channels !== 4 || typeof ImageData === 'undefined') return { ...pixels, ...extras } as Raster;
  const image = allocate(
    raster,
    () => new ImageData(raster.data as ImageDataArray, raster.width, raster.height, { colorSpace }),
  );
  // Not every browser's ImageData has a colour space.
  if ((image.colorSpace ?? 'srgb') !== colorSpace) Object.defineProperty(image, 'colorSpace', { value: colorSpace });
  return Object.assign(image, extras);
}
