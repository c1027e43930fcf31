import { allocate } from '../pixels/pixels.js';
import { hasTranslucent } from '../pixels/rgba.js';
import { createContext2d, shrinkCanvas } from '../platform/canvas.js';
import { drawAsShown } from '../sources/browser-source.js';
import type { Pixels, Raster } from '../types.js';

/** Two translucent rows, which show whether a video frame comes out upside down, or with its alpha misread. */
export const PROBE_PICTURE: Pixels = {
  width: 1,
  height: 2,
  data: /* @__PURE__ */ Uint8Array.of(200, 0, 0, 128, 0, 0, 200, 128),
};

/** Whether a frame that was made of `PROBE_PICTURE` shows it. It closes the frame. */
export function showsProbe(frame: VideoFrame): boolean {
  const context = drawAsShown(frame, PROBE_PICTURE, createContext2d(PROBE_PICTURE, { readable: true }));
  frame.close();
  return context.getImageData(0, 0, 1, 2).data.every((value, i) => Math.abs(value - PROBE_PICTURE.data[i]!) < 8);
}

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
