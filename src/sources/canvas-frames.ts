import { createContext2d, shrinkCanvas, type Canvas, type Context2d } from '../platform/canvas.js';
import type { Pixels } from '../types.js';
import { drawAsShown } from './browser-source.js';

/**
 * A test picture of two translucent rows. It shows whether a video frame comes out upside down, or is premultiplied
 * twice.
 */
export const PROBE_PICTURE: Pixels = {
  width: 1,
  height: 2,
  data: /* @__PURE__ */ Uint8Array.of(255, 0, 0, 128, 0, 0, 255, 128),
};

/** Makes video frames of what a WebGL canvas shows. WebKitGTK's own come out upside down, and those of a 2-D canvas do not. */
export class CanvasFrames {
  readonly #canvas: Canvas;
  readonly #fallbackCanvas: Context2d | undefined;

  /** The canvas must be showing `PROBE_PICTURE`. */
  constructor(canvas: Canvas) {
    this.#canvas = canvas;
    const frame = new VideoFrame(canvas, { timestamp: 0 });
    const { data } = drawAsShown(frame, PROBE_PICTURE, createContext2d(PROBE_PICTURE, { readable: true })).getImageData(
      0,
      0,
      1,
      2,
    );
    frame.close();
    const isTrue = data.every((value, i) => Math.abs(value - PROBE_PICTURE.data[i]!) < 8);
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
