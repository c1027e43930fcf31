import { allocate } from '../pixels/pixels.js';
import { hasTranslucent } from '../pixels/rgba.js';
import { createContext2d, shrinkCanvas } from '../platform/canvas.js';
import type { Pixels, Raster } from '../types.js';
import { PROBE_PICTURE, showsProbe } from './canvas-frames.js';

let takesStraightAlpha: boolean | undefined;

function ofBytes({ width, height, data }: Pixels | Raster, init: { timestamp: number }): VideoFrame {
  return new VideoFrame(data, { ...init, format: 'RGBA', codedWidth: width, codedHeight: height });
}

/**
 * Firefox takes a frame's own bytes to be premultiplied, so there translucent ones go through a canvas. Chromium has the
 * opposite fault with a canvas in software.
 */
export function frameOfPixels(pixels: Raster, init: { timestamp: number }): VideoFrame {
  takesStraightAlpha ??= showsProbe(ofBytes(PROBE_PICTURE, init));
  return allocate(pixels, () => {
    if (takesStraightAlpha || !hasTranslucent(pixels.data)) return ofBytes(pixels, init);
    const context = createContext2d(pixels, { readable: true });
    context.putImageData(new ImageData(pixels.data as ImageDataArray, pixels.width), 0, 0);
    const frame = new VideoFrame(context.canvas, init);
    shrinkCanvas(context.canvas);
    return frame;
  });
}
