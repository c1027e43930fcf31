import { disposedError, RotationError } from '../errors.js';
import { checkContext, contextLostError, createContext, destroyContext } from '../gpu/gl/context.js';
import { CanvasRenderer } from '../live/canvas-renderer.js';
import { createCanvas, hasCanvas } from '../platform/canvas.js';
import { is } from '../platform/class-of.js';
import { resolveOptions } from '../request/checks/options.js';
import { mustBe } from '../request/checks/values.js';
import type { FrameSource, Pixels, RotateOptions, RotationPlan, Transform } from '../types.js';
import type { HTMLCanvasElement, OffscreenCanvas } from '../web-types.js';

/**
 * Keeps a picture on the GPU, and draws it rotated onto a canvas in real time. If the WebGL context is lost and restored, call
 * `setSource` again.
 *
 * @throws A `RotationError` with the code `no-webgl2`, or `invalid-option` if `canvas` is not a canvas.
 * @example
 * const rotator = new Rotator(canvas);
 * rotator.setSource(photo);
 * slider.addEventListener('input', () => rotator.draw(slider.valueAsNumber, { size: 'same', scale: 'cover' }));
 */
export class Rotator {
  /** Where `draw` shows the picture. */
  readonly canvas: HTMLCanvasElement | OffscreenCanvas;
  readonly #gl: WebGL2RenderingContext;
  readonly #ownsCanvas: boolean;
  #renderer: CanvasRenderer | undefined;
  #isDisposed = false;

  /**
   * Takes the canvas's WebGL2 context for itself. Given no canvas, it makes one.
   *
   * @throws A `RotationError` with the code `no-webgl2`, as when the canvas has a 2-D context already.
   */
  constructor(canvas?: HTMLCanvasElement | OffscreenCanvas) {
    if (canvas !== undefined && !is(canvas, 'HTMLCanvasElement', 'OffscreenCanvas')) {
      throw mustBe('invalid-option', 'canvas', 'a <canvas> or an OffscreenCanvas, or left out', canvas);
    }
    if (!hasCanvas()) throw new RotationError('no-webgl2', 'There is no WebGL2 here. Use rotate or rotatePixels.');
    this.#ownsCanvas = canvas === undefined;
    this.canvas = canvas ?? createCanvas();
    this.#gl = createContext(this.canvas);
    this.canvas.addEventListener('webglcontextlost', this.#onContextLost);
  }

  /**
   * Uploads a picture now. Call it again for each frame of a video. A video that knows its size but has no frame yet, as in a
   * `loadeddata` handler, is drawn blank. When its frame comes, the last drawing is made again with it.
   *
   * @throws A `RotationError` with the code `invalid-source`, `too-large` past the device's texture size, `context-lost` or `disposed`.
   */
  setSource(source: FrameSource): void {
    this.#liveRenderer().setSource(source);
  }

  /**
   * Compiles in the background the shaders that these options need at any angle, so that the first `draw` does not stall. If there
   * is no source yet, it prepares for an 8-bit one.
   *
   * @throws Rejects with a `RotationError` whose code is `invalid-option`, `no-webgl2`, `context-lost` or `disposed`.
   */
  async prepare(options?: RotateOptions): Promise<void> {
    await this.#liveRenderer().prepare(resolveOptions(options));
  }

  /**
   * Resizes the canvas to the result, and draws the source rotated clockwise or mapped by a matrix. It does not wait for the GPU.
   *
   * @throws A `RotationError` with the code `invalid-source` before `setSource`, `invalid-angle`, `invalid-option`, `too-large`,
   * `no-webgl2`, `context-lost` or `disposed`. The canvas then keeps its last drawing.
   */
  draw(degrees: number | Transform, options?: RotateOptions): RotationPlan {
    return this.#liveRenderer().draw(degrees, resolveOptions(options));
  }

  /**
   * Reads the last drawing's exact pixels, without blocking. They are an `ImageData`, or floats if the source was floats. If that
   * drawing still waits for a video's first frame, so does this.
   *
   * @throws Rejects with a `RotationError` whose code is `invalid-source` before `draw`, `read-blocked`, `context-lost` or `disposed`.
   */
  async read(): Promise<Pixels> {
    return this.#liveRenderer().read();
  }

  /**
   * Frees its GL objects, and the context too if it made the canvas.
   *
   * A canvas of yours keeps its context, so that it can take a new Rotator. Browsers allow about 16 contexts, and then take an
   * old one away, even if it is in use. So a component that mounts many times must use its canvas again: see docs/toolchains.md.
   */
  dispose(): void {
    this.#isDisposed = true;
    this.canvas.removeEventListener('webglcontextlost', this.#onContextLost);
    this.#renderer?.dispose(disposedError('Rotator'));
    this.#renderer = undefined;
    if (this.#ownsCanvas) destroyContext(this.#gl);
  }

  readonly #onContextLost = (event: Event): void => {
    event.preventDefault(); // Asks the browser to restore it.
    this.#renderer?.dispose(contextLostError());
    this.#renderer = undefined;
  };

  #liveRenderer(): CanvasRenderer {
    if (this.#isDisposed) throw disposedError('Rotator');
    checkContext(this.#gl);
    return (this.#renderer ??= new CanvasRenderer(this.#gl));
  }
}
