import { allocate } from '../pixels/pixels.js';
import { createContext2d, shrinkCanvas } from '../platform/canvas.js';
import type { Size } from '../types.js';
import { PROBE_PICTURE, showsProbe } from './canvas-frames.js';

type Rgba = Size & { data: ArrayBufferView };

let takesStraightAlpha: boolean | undefined;

function ofBytes({ width, height, data }: Rgba, init: { timestamp: number }): VideoFrame {
  return new VideoFrame(data, { ...init, format: 'RGBA', codedWidth: width, codedHeight: height });
}

/**
 * Firefox takes a frame's own bytes to be premultiplied, so there they go through a canvas. Chromium has the opposite fault
 * with a canvas in software.
 */
export function frameOfPixels(pixels: Rgba, init: { timestamp: number }): VideoFrame {
  takesStraightAlpha ??= showsProbe(ofBytes(PROBE_PICTURE, init));
  return allocate(pixels, () => {
    if (takesStraightAlpha) return ofBytes(pixels, init);
    const context = createContext2d(pixels, { readable: true });
    context.putImageData(new ImageData(pixels.data as ImageDataArray, pixels.width), 0, 0);
    const frame = new VideoFrame(context.canvas, init);
    shrinkCanvas(context.canvas);
    return frame;
  });
}
