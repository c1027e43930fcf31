import { RotationError } from '../errors.js';
import { Device } from '../gpu/device.js';
import { canvasTarget, ownSource, ownTarget } from '../gpu/endpoints.js';
import { checkContext, contextLostError, setCanvasColorSpace } from '../gpu/gl/context.js';
import { withSurfaces } from '../gpu/gl/flat-surface.js';
import { FORMATS } from '../gpu/gl/formats.js';
import { readOnce } from '../gpu/gl/read-buffer.js';
import { selfTestsOfAnimation } from '../gpu/self-test.js';
import { createRaster, isPixels, SRGB_BYTES, toResult } from '../pixels/pixels.js';
import { boxOf } from '../plan/geometry/box.js';
import type { Rotation } from '../plan/rotation.js';
import { resizeCanvas } from '../platform/canvas.js';
import { is } from '../platform/class-of.js';
import { allOf } from '../platform/timing.js';
import { checkBrowserSource } from '../request/checks/browser-source.js';
import { resolveOptions, type ResolvedOptions } from '../request/checks/options.js';
import { checkPixels } from '../request/checks/pixels.js';
import { resolveTransform } from '../request/checks/transform.js';
import { checkFits } from '../request/checks/values.js';
import { toPlan } from '../request/planning/layout.js';
import { resolveRotation } from '../request/planning/rotation.js';
import { SourceTextures, type Upload } from '../sources/source-textures.js';
import { isBetweenFrames, isFramePending, waitForFrame, type FrameWait } from '../sources/video.js';
import type { FrameSource, Pixels, RotationPlan, Transform } from '../types.js';

interface Drawing {
  rotation: Rotation;
  source: Upload;
}

interface PendingFrame {
  frameWait: FrameWait;
  /** Repeats the last `draw` that was made of the blank. */
  redraw?: () => void;
}

/** A stand-in source for `prepare` before `setSource`. Only its format matters. */
function noSource(): Upload {
  const size = { width: 1, height: 1 };
  return { ...ownSource({}, boxOf(size)), size, encoding: SRGB_BYTES };
}

function blankFrameOf({ videoWidth: width, videoHeight: height }: HTMLVideoElement): Pixels {
  return createRaster({ width, height }, SRGB_BYTES) as Pixels;
}

/** Does the work of `Rotator`, whose methods say what these do, and of a stream on the GPU. It ends with its context's loss. */
export class CanvasRenderer {
  readonly device: Device;
  readonly #textures: SourceTextures;
  #source: Upload | undefined;
  /** The element that the source came from, whose last frame stands while it seeks. */
  #video: HTMLVideoElement | undefined;
  #drawing: Drawing | undefined;
  /** While the source is a blank that stands in for the frame that the video has yet to give. */
  #pending: PendingFrame | undefined;
  /** What the calls that are still waiting reject with, once this is disposed of. */
  #ending: Error | undefined;

  constructor(gl: WebGL2RenderingContext) {
    this.device = new Device(gl);
    this.#textures = new SourceTextures(gl);
  }

  setSource(source: FrameSource): void {
    const pending = this.#pending;
    const isSameVideo = source === this.#video;
    if (isSameVideo && isBetweenFrames(source)) return;
    const video = is(source, 'HTMLVideoElement') ? source : undefined;
    const isEarly = video !== undefined && isFramePending(video);
    const picture = isEarly ? blankFrameOf(video) : source;

    const size = isPixels(picture) ? checkPixels(picture) : checkBrowserSource(picture);
    checkFits(this.device.engine, 'source', size);
    this.#source = this.#textures.upload(picture, size, this.#drawing?.source.texture);
    // The kept levels are the new source's from now on.
    if (this.#drawing) this.#drawing.source.levels = undefined;
    this.#video = video;
    pending?.frameWait.cancel();
    this.#pending = isEarly ? { frameWait: waitForFrame(video, this.#onFrameReady) } : undefined;
    checkContext(this.device.gl);
    if (isSameVideo) pending?.redraw?.();
  }

  async prepare(options: ResolvedOptions): Promise<void> {
    const { device } = this;
    const source = this.#source ?? noSource();
    const { filter, light, scale, within, background, edges, fillValue } = options;
    // With no source there is no picture to frame, and only whether there is a scale matters. Any fill value takes the same programs.
    const outside = { background, edges, fillValue: fillValue === undefined ? undefined : 0 };
    const framing = this.#source
      ? options
      : { ...resolveOptions({ filter, light, scale: (scale ?? within) && 1 }), ...outside };
    const rotation = resolveRotation(source.size, source.encoding, 0, framing);
    const target = canvasTarget(device.gl, rotation.layout);
    await this.#unlessEnded(device.engine.compileInBackground(() => device.engine.prepare(rotation, source, target)));
    device.runSelfTests(selfTestsOfAnimation(rotation), rotation, source.format, target);
  }

  draw(degrees: number | Transform, options: ResolvedOptions): RotationPlan {
    const [{ gl, engine }, source] = [this.device, this.#source];
    if (!source)
      throw new RotationError(
        'invalid-source',
        'There is no source: call setSource first, and again after a context loss.',
      );
    const rotation = resolveRotation(source.size, source.encoding, degrees, options);
    checkFits(engine, 'The result', rotation.layout.output);

    const sizeBefore = { width: gl.canvas.width, height: gl.canvas.height };
    try {
      this.#show({ rotation, source });
    } catch (error) {
      checkContext(gl);
      resizeCanvas(gl.canvas, sizeBefore);
      if (this.#drawing) this.#show(this.#drawing);
      throw error;
    }
    this.#drawing = { rotation, source };
    if (this.#pending) this.#pending.redraw = this.draw.bind(this, resolveTransform(degrees, options), options);
    return toPlan(rotation.sourceLayout);
  }

  async read(): Promise<Pixels> {
    while (this.#pending?.redraw) await this.#awaitFrame(this.#pending);
    const drawing = this.#drawing;
    if (!drawing) throw new RotationError('invalid-source', 'There is nothing to read: call setSource and draw first.');
    const pixels = createRaster(drawing.rotation.layout.output, drawing.source.encoding);
    const [, reading] = await this.#unlessEnded(allOf([this.device.checkReads(), this.#drawAgain(drawing)]));
    if (!reading) throw contextLostError();
    new Uint8Array(pixels.data.buffer).set(reading);
    return toResult(pixels) as Pixels;
  }

  dispose(reason?: Error): void {
    this.#ending = reason;
    this.#pending?.frameWait.cancel();
    this.#textures.dispose();
    this.device.engine.dispose();
  }

  #unlessEnded<T>(work: Promise<T>): Promise<T> {
    return work.finally(() => {
      if (this.#ending) throw this.#ending;
    });
  }

  readonly #onFrameReady = (): void => {
    try {
      this.setSource(this.#video!);
    } catch {
      // Nobody is there to be told. The frame stays pending, so `read` tries again and reports the error.
    }
  };

  async #awaitFrame(pending: PendingFrame): Promise<void> {
    await this.#unlessEnded(pending.frameWait.ended);
    checkContext(this.device.gl);
    if (this.#pending !== pending) return;
    checkBrowserSource(this.#video!);
    this.setSource(this.#video!);
  }

  #show({ rotation, source }: Drawing): void {
    const { device } = this;
    const { gl } = device;
    const { output } = rotation.layout;
    const { colorSpace } = source.encoding;
    resizeCanvas(gl.canvas, output);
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
  async #drawAgain({ rotation, source }: Drawing): Promise<Uint8Array | undefined> {
    const { gl, engine } = this.device;
    const { output } = rotation.layout;
    const { storage } = FORMATS[source.format];
    return withSurfaces(gl, (surface) => {
      surface.reshape(output, storage);
      engine.draw(rotation, source, ownTarget(surface.framebuffer, output));
      return readOnce(gl, surface.framebuffer, output, storage);
    });
  }
}
