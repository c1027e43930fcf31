import { hasCode } from '../errors.js';
import { ownSource, type Source } from '../gpu/endpoints.js';
import { FlatSurface } from '../gpu/gl/flat-surface.js';
import { enableFormat, formatFor, FORMATS } from '../gpu/gl/formats.js';
import { MipLevels } from '../gpu/mip-levels.js';
import { encodingOf, isPixels, SRGB_BYTES, type Encoding } from '../pixels/pixels.js';
import { boxOf } from '../plan/geometry/box.js';
import { createContext2d, shrinkCanvas, type Canvas, type Context2d } from '../platform/canvas.js';
import { is } from '../platform/class-of.js';
import type { FrameSource, Size } from '../types.js';
import { drawAsShown, isVideo, unreadableError, uploadsAsShown, type BrowserSource } from './browser-source.js';
import { bitmapSupport } from './stored-bytes.js';
import { VideoTrial } from './video-trial.js';

export type Upload = Source & { size: Size; encoding: Encoding };

/** A Rotator's source on the GPU. Two textures take turns, so that a new frame leaves the last one drawn intact. */
export class SourceTextures {
  readonly #gl: WebGL2RenderingContext;
  readonly #surfaces: FlatSurface[] = [];
  /** Of the latest source. */
  readonly #levels: MipLevels;
  readonly #videoTrial: VideoTrial;
  /** Kept between video frames. The browser runs it on the GPU where it can. */
  #videoCanvas: Context2d | undefined;
  #bitmapsSurviveDrawing = false;
  #uploadedSrc: string | undefined;

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    this.#levels = new MipLevels(gl);
    this.#videoTrial = new VideoTrial(gl);
  }

  upload(source: FrameSource, size: Size, inUse: WebGLTexture | undefined): Upload {
    const encoding = isPixels(source) ? encodingOf(source) : SRGB_BYTES;
    const format = formatFor(encoding);
    enableFormat(this.#gl, format);

    const { storage } = FORMATS[format];
    const index = inUse && this.#surfaces[0]?.texture === inUse ? 1 : 0;
    const held = this.#surfaces[index];
    // Another size takes another texture, so that a refusal leaves the last source as it was.
    // A new image also takes another texture, as WebGL lets us check an allocation but not a write.
    const isNewImage = is(source, 'HTMLImageElement') && source.currentSrc !== this.#uploadedSrc;
    const surface = held?.has(size, storage) && !isNewImage ? held : new FlatSurface(this.#gl);
    try {
      if (isPixels(source)) surface.replace(size, storage, source.data);
      else this.#uploadFromBrowser(surface, source, size);
      // More frames are coming, so all their memory is taken now.
      if (!inUse && isVideo(source)) (this.#surfaces[1] ??= new FlatSurface(this.#gl)).reshape(size, storage);
    } catch (error) {
      if (surface !== held) surface.dispose();
      throw error;
    }
    if (surface !== held) held?.dispose();
    this.#surfaces[index] = surface;
    this.#levels.contents.length = 0;
    // Copies of a video's frame are of no use to the next, so only what shows is halved.
    const levels = isVideo(source) ? undefined : this.#levels;
    return { ...ownSource(surface.texture, boxOf(size), format), levels, size, encoding };
  }

  dispose(): void {
    for (const owned of [...this.#surfaces, this.#levels, this.#videoTrial]) owned.dispose();
    if (this.#videoCanvas) shrinkCanvas(this.#videoCanvas.canvas);
  }

  /** False if WebGL refuses it without a word, as Chromium does an SVG with no size of its own. */
  #uploadDirectly(surface: FlatSurface, source: BrowserSource, size: Size): boolean {
    try {
      surface.replace(size, FORMATS.rgba8.storage, source);
    } catch (error) {
      if (hasCode(error, 'too-large')) return false;
      throw error;
    }
    if (is(source, 'HTMLImageElement')) this.#uploadedSrc = source.currentSrc;
    return true;
  }

  #drawPrecisely(source: BrowserSource, size: Size): Canvas {
    const draw = (picture: BrowserSource): Canvas =>
      drawAsShown(picture, size, createContext2d(size, { precise: true })).canvas;
    if (!is(source, 'ImageBitmap') || this.#bitmapsSurviveDrawing) return draw(source);
    // Until the browser has shown that drawing leaves a caller's bitmap as it is, a copy is drawn.
    void bitmapSupport().then(({ survivesDrawing }) => (this.#bitmapsSurviveDrawing = survivesDrawing));
    const copy = cloneOf(source);
    try {
      return draw(copy ?? source);
    } finally {
      copy?.close();
    }
  }

  #uploadShown(surface: FlatSurface, source: BrowserSource, size: Size): void {
    if (uploadsAsShown(source, size) && this.#uploadDirectly(surface, source, size)) return;
    const canvas = isVideo(source)
      ? (this.#videoCanvas = drawAsShown(source, size, this.#videoCanvas)).canvas
      : this.#drawPrecisely(source, size);
    surface.replace(size, FORMATS.rgba8.storage, canvas);
    if (!isVideo(source)) shrinkCanvas(canvas);
  }

  #uploadFromBrowser(surface: FlatSurface, source: BrowserSource, size: Size): void {
    const asShown = (): void => this.#uploadShown(surface, source, size);
    try {
      if (isVideo(source)) this.#videoTrial.upload(surface, source, size, asShown);
      else asShown();
    } catch (error) {
      this.#videoCanvas = undefined; // A canvas stays tainted for good.
      throw unreadableError(error);
    }
  }
}

/** Returns undefined for a cross-origin bitmap, or where there is no `structuredClone`. */
function cloneOf(bitmap: ImageBitmap): ImageBitmap | undefined {
  try {
    return structuredClone(bitmap);
  } catch {
    return undefined;
  }
}
