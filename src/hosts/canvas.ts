import { Attachments } from '../drawing/attachments.js';
import { ImageResampler } from '../drawing/resampling/image-resampler.js';
import { Sharpener } from '../drawing/sharpening/sharpener.js';
import type { Show } from '../drawing/sharpening/showing.js';
import { disposedError } from '../errors.js';
import type { Context2d } from '../platform/canvas.js';
import {
  checkContext2d,
  resolveDrawerOptions,
  resolveRedraw,
  type AttachOptions,
  type DrawerOptions,
} from '../request/checks/drawer-options.js';

/**
 * A sharp `drawImage` for 2-D canvases. It draws what the context's own method would, but resampled by three shears, so a
 * reduced image neither shimmers nor blurs. One drawer serves any number of contexts, in a page or a worker.
 *
 * The results of an `<img>` or an `ImageBitmap` are kept, so redrawing a still scene is cheap. A canvas or a video may have
 * changed at any call, so its results are kept only if `versionOf` says that it has not.
 *
 * @throws A `RotationError` with the code `invalid-option` for an unknown or bad option.
 * @example
 * const drawer = new ImageDrawer();
 * function paint(): void {
 *   context.reset();
 *   context.rotate(0.2);
 *   context.drawImage(photo, 0, 0, 360, 240);
 * }
 * drawer.attach(context, { redraw: paint });
 * paint();
 */
export class ImageDrawer {
  readonly #resampler: ImageResampler;
  readonly #sharpener: Sharpener;
  readonly #attachments = new Attachments();
  #isDisposed = false;
  #isDrawing = false;

  /** @throws A `RotationError` with the code `invalid-option` for an unknown or bad option. */
  constructor(options?: DrawerOptions) {
    const { filtering, maxBytes, versionOf } = resolveDrawerOptions(options);
    this.#resampler = new ImageResampler(filtering, maxBytes, versionOf);
    this.#sharpener = new Sharpener(this.#resampler);
  }

  /**
   * Takes the three forms of the context's own `drawImage`, and honours all of the context's state. The picture is sharp at
   * once, however the context is attached.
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
    return this.#draw(context, image, place, undefined);
  }

  /**
   * Sends this one context's own `drawImage` here, until the returned function is called. That is how a library such as Konva
   * or Fabric comes to use the drawer. If a context is attached more than once, the latest call's options hold, and it stays
   * attached until each call is undone.
   *
   * Give `redraw` for a canvas on screen, so that no frame waits for resampling. It may still be called after a detach. Leave it out
   * for an export, which must be sharp at once.
   *
   * @throws A `RotationError` with the code `invalid-option` if `context` is no 2-D context or an option is bad, or `disposed` after `dispose`.
   */
  attach(context: CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D, options?: AttachOptions): () => void;
  /** The same with no options. This form can be given to `map` or `forEach`. */
  attach(context: CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D): () => void;
  attach(context: Context2d, options?: AttachOptions): () => void {
    this.#checkUse(context);
    const redraw = resolveRedraw(options);
    return this.#attachments.add(context, (image, ...place) => {
      if (redraw) this.#draw(context, image, place, redraw);
      // Through the public method, which a subclass may override.
      else this.drawImage(context, image as CanvasImageSource, ...(place as number[]));
    });
  }

  /** Detaches every context, and frees all that was kept and the WebGL context. No `redraw` is called after this. */
  dispose(): void {
    this.#isDisposed = true;
    this.#attachments.dispose();
    this.#sharpener.dispose();
    this.#resampler.dispose();
  }

  #draw(context: Context2d, image: unknown, place: unknown[], redraw: AttachOptions['redraw']): boolean {
    this.#checkUse(context);
    // An app's own wrapper of the context's method sends our calls back here.
    if (this.#isDrawing) {
      this.#attachments.nativeOf(context).call(context, image, ...place);
      return false;
    }
    const original = this.#attachments.originalOf(context);
    const show: Show = (canvas, transform, ...numbers) => {
      context.save();
      try {
        context.setTransform(...transform);
        original.call(context, canvas, ...numbers);
      } finally {
        context.restore();
      }
    };
    this.#isDrawing = true;
    try {
      const isOurs = this.#sharpener.draw(context, image, place.map(asBrowserReads), show, redraw);
      if (!isOurs) original.call(context, image, ...place);
      return isOurs;
    } finally {
      this.#isDrawing = false;
    }
  }

  #checkUse(context: Context2d): void {
    if (this.#isDisposed) throw disposedError('ImageDrawer');
    checkContext2d(context);
  }
}

/** Apps pass the text of attributes and inputs. Anything else that is no number is left to the browser. */
function asBrowserReads(value: unknown): number {
  return typeof value === 'number' || typeof value === 'string' ? Number(value) : NaN;
}
