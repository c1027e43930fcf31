import { createContext2d, shrinkCanvas, type Canvas, type Context2d } from '../platform/canvas.js';
import type { Pixels } from '../types.js';
import { drawAsShown } from '../sources/browser-source.js';

/**
 * A test picture of two translucent rows. It shows whether a video frame comes out upside down, or with its alpha
 * misread.
 */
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

/** Makes video frames of what a WebGL canvas shows. WebKitGTK's own come out upside down, and those of a 2-D canvas do not. */
export class CanvasFrames {
  readonly #canvas: Canvas;
  readonly #fallbackCanvas: Context2d | undefined;

  /** The canvas must be showing `PROBE_PICTURE`. */
  constructor(canvas: Canvas) {
    this.#canvas = canvas;
    const isTrue = showsProbe(new VideoFrame(canvas, { timestamp: 0 }));
    this.#fallbackCanvas = isTrue ? undefined : createContext2d(PROBE_PICTURE);
  }

  take(init: VideoFrameInit): VideoFrame {
    const canvas = this.#canvas;
    return new VideoFrame(
      this.#fallbackCanvas ? drawAsShown(canvas, canvas, this.#fallbackCanvas).canvas : canvas,
      init,
    );
  }

  dispose(): void {
    if (this.#fallbackCanvas) shrinkCanvas(this.#fallbackCanvas.canvas);
  }
}
