import { checkContext2d, resolveDrawerOptions, type DrawerOptions } from '../api/checks/drawer-options.js';
import { Attachments } from '../drawing/attachments.js';
import { ImageResampler } from '../drawing/image-resampler.js';
import { disposedError } from '../errors.js';
import type { Context2d } from '../platform/canvas.js';

/**
 * A sharp `drawImage` for 2-D canvases. It draws what the context's own method would, but resampled by three shears, so a
 * reduced image neither shimmers nor blurs. One drawer serves any number of contexts, in a page or a worker.
 *
 * The results of an `<img>` or an `ImageBitmap` are kept, so redrawing a still scene is cheap. A canvas or a video is resampled
 * at every call, as it may have changed.
 *
 * @throws A `RotationError` with the code `invalid-option` for an unknown or bad option.
 * @example
 * const drawer = new ImageDrawer();
 * drawer.attach(context);
 * context.rotate(0.2);
 * context.drawImage(photo, 0, 0, 360, 240);
 */
export class ImageDrawer {
  readonly #resampler: ImageResampler;
  readonly #attachments = new Attachments();
  #isDisposed = false;
  #isDrawing = false;

  /** @throws A `RotationError` with the code `invalid-option` for an unknown or bad option. */
  constructor(options?: DrawerOptions) {
    const { filtering, maxBytes } = resolveDrawerOptions(options);
    this.#resampler = new ImageResampler(filtering, maxBytes);
  }

  /**
   * Takes the three forms of the context's own `drawImage`, and honours all of the context's state. It is synchronous.
   *
   * @returns False if it left the call to the browser, as for a cross-origin or vector image, a plain copy, or smoothing
   * that is turned off. The picture is drawn either way.
   * @throws What the browser's own method throws for a bad image or bad arguments. A `RotationError` with the code
   * `invalid-option` if `context` is no 2-D context, or `disposed` after `dispose`.
   */
  drawImage(
    context: CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D,
    image: CanvasImageSource,
    ...place: number[]
  ): boolean {
    this.#checkUse(context);
    // An app's own wrapper of the context's method sends our calls back here.
    if (this.#isDrawing) {
      this.#attachments.nativeOf(context).call(context, image, ...place);
      return false;
    }
    const original = this.#attachments.originalOf(context);
    this.#isDrawing = true;
    try {
      const isResampled = this.#resampler.draw(context, image, place.map(asBrowserReads), (canvas, x, y) =>
        withoutTransform(context, () => original.call(context, canvas, x, y)),
      );
      if (!isResampled) original.call(context, image, ...place);
      return isResampled;
    } finally {
      this.#isDrawing = false;
    }
  }

  /**
   * Sends this one context's own `drawImage` here, until the returned function is called. That is how a library such as Konva
   * or Fabric comes to use the drawer. If a context is attached more than once, it stays so until each call is undone.
   *
   * @throws A `RotationError` with the code `invalid-option` if `context` is no 2-D context, or `disposed` after `dispose`.
   */
  attach(context: CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D): () => void {
    this.#checkUse(context);
    return this.#attachments.add(
      context,
      (image, ...place) => void this.drawImage(context, image as CanvasImageSource, ...(place as number[])),
    );
  }

  /** Detaches every context, and frees all that was kept and the WebGL context. */
  dispose(): void {
    this.#isDisposed = true;
    this.#attachments.dispose();
    this.#resampler.dispose();
  }

  #checkUse(context: Context2d): void {
    if (this.#isDisposed) throw disposedError('ImageDrawer');
    checkContext2d(context);
  }
}

function withoutTransform(context: Context2d, draw: () => void): void {
  context.save();
  try {
    context.resetTransform();
    draw();
  } finally {
    context.restore();
  }
}

/** Apps pass the text of attributes and inputs. Anything else that is no number is left to the browser. */
function asBrowserReads(value: unknown): number {
  return typeof value === 'number' || typeof value === 'string' ? Number(value) : NaN;
}
