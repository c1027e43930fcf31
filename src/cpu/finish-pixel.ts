import { fullValue } from '../pixels/pixels.js';
import { encodeSrgb } from '../pixels/srgb.js';
import { clamp } from '../plan/geometry/box.js';
import type { Color } from '../plan/edges.js';
import type { Raster } from '../types.js';

/** Writes the pixel at `from[i]` to `to[o]`. Where the picture covers only a share of it, the rest is `background`. */
export type FinishPixel = (i: number, o: number, covered: number, background: Color) => void;

/**
 * The CPU's twin of shaders/smooth/finish.frag: clamps the filters' overshoot, cuts the picture's antialiased outline
 * against the background, and returns to straight alpha. If it `encodes`, the background is given in linear light too.
 */
export function pixelFinisher(
  from: Float32Array,
  to: Raster['data'],
  channels: number,
  encodes: boolean,
  minAlpha: number,
  bias = 0,
): FinishPixel {
  const full = fullValue({ data: to });
  const colors = channels > 2 ? 3 : 1;
  // Bytes round themselves, and the wider array would cut off.
  const half = full === 65_535 ? 0.5 : 0;
  const nudge = full === 1 ? 0 : bias + half;
  return (i, o, covered, background) => {
    const filteredAlpha = colors < channels ? from[i + colors]! : 1;
    const ownAlpha = clamp(filteredAlpha, 0, 1);
    // Colour shrinks with an alpha that overshoots, so that the hue stays.
    const shrink = 1 / Math.max(filteredAlpha, 1);
    const backgroundAlpha = (1 - covered) * background[3];
    const alpha = covered * ownAlpha + backgroundAlpha;
    const unpremultiply = alpha < minAlpha ? 0 : full / alpha;
    for (let channel = 0; channel < colors; channel++) {
      const own = from[i + channel]! * shrink;
      const inGamut = full === 1 ? own : clamp(own, 0, ownAlpha);
      const level = (covered * inGamut + backgroundAlpha * background[channel]!) * unpremultiply;
      to[o + channel] = (encodes ? full * encodeSrgb(level / full) : level) + nudge;
    }
    if (colors < channels) to[o + colors] = alpha * full + nudge;
  };
}
