import type { Box } from '../plan/geometry/box.js';
import type { Raster, Size } from '../types.js';
import { patchOf, rowsOf, type Patch } from './patch.js';
import { createRaster, type Encoding } from './pixels.js';

/** Takes a picture in bands of whole rows, from the top, so that an encoder need not hold all of it. */
export interface BandWriter<Result> {
  /** A band should have about so many pixels, or more. */
  bandPixels: number;
  /** Zeros, to draw the next band in. */
  bandFor(box: Box): Patch;
  write(band: Patch): Promise<void>;
  finish(): Promise<Result>;
  /** Frees what it holds, whether it has finished or not. */
  close(): void;
}

/** For an encoder: small beside a photo, and several tiles for the GPU to have in flight. */
export const ENCODED_BAND_PIXELS = 2 ** 20;

/** Each band waits for its last tile, so where bands save no memory of the result, they are large. */
const KEPT_BAND_PIXELS = 2 ** 24;

/** Each band is drawn straight into the result. */
export function rasterWriter(size: Size, encoding: Encoding): BandWriter<Raster> {
  const raster = createRaster(size, encoding);
  return {
    bandPixels: KEPT_BAND_PIXELS,
    bandFor: ({ y, height }) => rowsOf(patchOf(raster), y, height),
    async write() {},
    finish: async () => raster,
    close() {},
  };
}
