import { disposedError, RotationError } from '../errors.js';
import { Device } from '../gpu/device.js';
import { canvasTarget } from '../gpu/endpoints.js';
import {
  checkContext,
  contextLostError,
  createContext,
  destroyContext,
  setCanvasColorSpace,
} from '../gpu/gl/context.js';
import { FlatSurface } from '../gpu/gl/flat-surface.js';
import { FORMATS } from '../gpu/gl/formats.js';
import { readOnce } from '../gpu/gl/read-buffer.js';
import { selfTestsOfAnimation } from '../gpu/self-test.js';
import { createRaster, isPixels, SRGB_BYTES, toResult } from '../pixels/pixels.js';
import { boxOf } from '../plan/geometry/box.js';
import { IDENTITY } from '../plan/geometry/matrix.js';
import type { Rotation } from '../plan/rotation.js';
import { createCanvas, hasCanvas, resizeCanvas } from '../platform/canvas.js';
import { is } from '../platform/class-of.js';
import { allOf } from '../platform/timing.js';
import { SourceTextures, type Upload } from '../sources/source-textures.js';
import { isBetweenFrames, isFramePending, waitForFrame, type FrameWait } from '../sources/video.js';
import type { FrameSource, Pixels, RotateOptions, RotationPlan, Transform } from '../types.js';
import type { HTMLCanvasElement, OffscreenCanvas } from '../web-types.js';
import { checkBrowserSource } from '../request/checks/browser-source.js';
import { checkFits } from '../request/checks/device.js';
import { toPlan } from '../request/planning/layout.js';
import { resolveOptions, type ResolvedOptions } from '../request/checks/options.js';
import { checkPixels } from '../request/checks/pixels.js';
import { resolveRotation } from '../request/planning/rotation.js';
import { resolveTransform } from '../request/checks/transform.js';
import { mustBe } from '../request/checks/values.js';

interface Drawing {
  rotation: Rotation;
  source: Upload;
}

/** All that goes when the context is lost. */
interface Resources {
  device: Device;
  textures: SourceTextures;
  source?: Upload;
  /** The element that `source` came from, whose last frame stands while it seeks. */
  video?: HTMLVideoElement | undefined;
  drawing?: Drawing;
  /** While `source` is a blank that stands in for the frame that `video` has yet to give. */
  pending?: PendingFrame | undefined;
}

interface PendingFrame {
  frameWait: FrameWait;
  /** Repeats the last `draw` that was made of the blank. */
  redraw?: () => void;
}

/** A stand-in source for `prepare` before `setSource`. Only its format matters. */
const NO_SOURCE = /* @__PURE__ */ (() => {
  const size = { width: 1, height: 1 };
  return {
    format: 'rgba8',
    premultiplied: false,
    held: boxOf(size),
    toTexels: IDENTITY,
    size,
    encoding: SRGB_BYTES,
  } as Upload;
})();

function blankFrameOf({ videoWidth: width, videoHeight: height }: HTMLVideoElement): Pixels {
  return createRaster({ width, height }, SRGB_BYTES) as Pixels;
}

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
  #resources: Resources | undefined;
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
    const resources = this.#liveResources();
    const { pending } = resources;
    const isSameVideo = source === resources.video;
    if (isSameVideo && isBetweenFrames(source)) return;
    const video = is(source, 'HTMLVideoElement') ? source : undefined;
    const isEarly = video !== undefined && isFramePending(video);
    const picture = isEarly ? blankFrameOf(video) : source;

    const size = isPixels(picture) ? checkPixels(picture) : checkBrowserSource(picture);
    checkFits(resources.device.engine, 'source', size);
    resources.source = resources.textures.upload(picture, size, resources.drawing?.source.texture);
    resources.video = video;
    pending?.frameWait.cancel();
    resources.pending = isEarly ? { frameWait: waitForFrame(video, this.#onFrameReady) } : undefined;
    checkContext(this.#gl);
    if (isSameVideo) pending?.redraw?.();
  }

  /**
   * Compiles in the background the shaders that these options need at any angle, so that the first `draw` does not stall. If there
   * is no source yet, it prepares for an 8-bit one.
   *
   * @throws Rejects with a `RotationError` whose code is `invalid-option`, `no-webgl2`, `context-lost` or `disposed`.
   */
  async prepare(options?: RotateOptions): Promise<void> {
    const { device, source: uploaded } = this.#liveResources();
    const source = uploaded ?? NO_SOURCE;
    // With no source there is no picture to frame, and only whether there is a scale matters.
    const resolved = resolveOptions(options);
    const { filter, light, scale, within, background, edges, fillValue } = resolved;
    // Any fill value takes the same programs, and the source's type is not known yet.
    const outside = { background, edges, fillValue: fillValue === undefined ? undefined : 0 };
    const framing = uploaded
      ? resolved
      : { ...resolveOptions({ filter, light, scale: (scale ?? within) && 1 }), ...outside };
    const rotation = resolveRotation(source.size, source.encoding, 0, framing);
    const target = canvasTarget(this.#gl, rotation.layout);
    device.engine.prepare(rotation, source, target);
    await device.engine.compileInBackground().finally(() => {
      if (this.#isDisposed) throw disposedError('Rotator');
    });
    if (this.#resources?.device !== device) throw contextLostError();
    device.runSelfTests(selfTestsOfAnimation(rotation), rotation, source.format, target);
  }

  /**
   * Resizes the canvas to the result, and draws the source rotated clockwise or mapped by a matrix. It does not wait for the GPU.
   *
   * @throws A `RotationError` with the code `invalid-source` before `setSource`, `invalid-angle`, `invalid-option`, `too-large`,
   * `no-webgl2`, `context-lost` or `disposed`. The canvas then keeps its last drawing.
   */
  draw(degrees: number | Transform, options?: RotateOptions): RotationPlan {
    return this.#draw(this.#liveResources(), degrees, resolveOptions(options));
  }

  /**
   * Reads the last drawing's exact pixels, without blocking. They are an `ImageData`, or floats if the source was floats. If that
   * drawing still waits for a video's first frame, so does this.
   *
   * @throws Rejects with a `RotationError` whose code is `invalid-source` before `draw`, `read-blocked`, `context-lost` or `disposed`.
   */
  async read(): Promise<Pixels> {
    const resources = this.#liveResources();
    while (resources.pending?.redraw) await this.#awaitFrame(resources, resources.pending);
    const { device, drawing } = resources;
    if (!drawing) throw new RotationError('invalid-source', 'There is nothing to read: call setSource and draw first.');
    const pixels = createRaster(drawing.rotation.layout.output, drawing.source.encoding);
    const [, reading] = await allOf([device.checkReads(), this.#drawAgain(device, drawing)]).finally(() => {
      if (this.#isDisposed) throw disposedError('Rotator');
    });
    if (!reading) throw contextLostError();
    new Uint8Array(pixels.data.buffer).set(reading);
    return toResult(pixels) as Pixels;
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
    this.#resources?.pending?.frameWait.cancel();
    this.#resources?.textures.dispose();
    this.#resources?.device.engine.dispose();
    this.#resources = undefined;
    if (this.#ownsCanvas) destroyContext(this.#gl);
  }

  readonly #onContextLost = (event: Event): void => {
    event.preventDefault(); // Asks the browser to restore it.
    this.#resources?.pending?.frameWait.cancel();
    this.#resources = undefined;
  };

  readonly #onFrameReady = (): void => {
    try {
      this.setSource(this.#resources!.video!);
    } catch {
      // Nobody is there to be told. The frame stays pending, so `read` tries again and reports the error.
    }
  };

  async #awaitFrame(resources: Resources, pending: PendingFrame): Promise<void> {
    await pending.frameWait.ended;
    if (this.#liveResources() !== resources) throw contextLostError();
    if (resources.pending !== pending) return;
    checkBrowserSource(resources.video!);
    this.setSource(resources.video!);
  }

  #draw(resources: Resources, degrees: number | Transform, options: ResolvedOptions): RotationPlan {
    const { device, source, pending } = resources;
    if (!source) {
      throw new RotationError(
        'invalid-source',
        'There is no source: call setSource first, and again after a context loss.',
      );
    }
    const rotation = resolveRotation(source.size, source.encoding, degrees, options);
    checkFits(device.engine, 'The result', rotation.layout.output);

    const sizeBefore = { width: this.canvas.width, height: this.canvas.height };
    try {
      this.#show(device, { rotation, source });
    } catch (error) {
      checkContext(this.#gl);
      resizeCanvas(this.canvas, sizeBefore);
      if (resources.drawing) this.#show(device, resources.drawing);
      throw error;
    }
    resources.drawing = { rotation, source };
    if (pending) pending.redraw = this.#draw.bind(this, resources, resolveTransform(degrees, options), options);
    return toPlan(rotation.sourceLayout);
  }

  #liveResources(): Resources {
    if (this.#isDisposed) throw disposedError('Rotator');
    const gl = this.#gl;
    checkContext(gl);
    return (this.#resources ??= { device: new Device(gl), textures: new SourceTextures(gl) });
  }

  #show(device: Device, { rotation, source }: Drawing): void {
    const gl = this.#gl;
    const { output } = rotation.layout;
    const { colorSpace } = source.encoding;
    resizeCanvas(this.canvas, output);
    setCanvasColorSpace(gl, colorSpace);
    checkContext(gl);
    if (gl.drawingBufferWidth !== output.width || gl.drawingBufferHeight !== output.height) {
      throw new RotationError(
        'too-large',
        `The result is ${output.width}×${output.height}, more than a canvas holds here. Use rotate(), which works in tiles.`,
      );
    }

    const target = canvasTarget(gl, rotation.layout);
    device.runSelfTests(selfTestsOfAnimation(rotation), rotation, source.format, target);
    device.engine.drawFrame(rotation, source, target);
  }

  /** The canvas is premultiplied, which rounds faint pixels, so the drawing is made again without that. */
  async #drawAgain({ engine }: Device, { rotation, source }: Drawing): Promise<Uint8Array | undefined> {
    const { output } = rotation.layout;
    const { storage } = FORMATS[source.format];
    const surface = new FlatSurface(this.#gl);
    try {
      surface.reshape(output, storage);
      const { framebuffer } = surface;
      engine.draw(rotation, source, { framebuffer, toFragments: IDENTITY, box: boxOf(output), premultiplied: false });
      return readOnce(this.#gl, framebuffer, output, storage);
    } finally {
      surface.dispose();
    }
  }
}
