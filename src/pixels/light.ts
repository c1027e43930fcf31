import type { Light } from '../plan/filters/filtering.js';
import type { Color } from '../plan/edges.js';
import type { Raster } from '../types.js';
import { depthOf } from './pixels.js';
import { srgbCurve } from './srgb.js';

/** Whether a picture's values are decoded before they are filtered. Floats are linear already. */
export function needsDecoding(light: Light, pixels: Pick<Raster, 'data'>): boolean {
  return light === 'linear' && depthOf(pixels) < 32;
}

export function decodedColor([r, g, b, a]: Color): Color {
  return [srgbCurve(r), srgbCurve(g), srgbCurve(b), a];
}
