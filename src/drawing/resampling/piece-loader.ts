import { atLeast, holds, type Box } from '../../plan/geometry/box.js';
import { createContext2d, resizeCanvas, shrinkCanvas, type Context2d } from '../../platform/canvas.js';
import { is } from '../../platform/class-of.js';
import { isVideo, type BrowserSource } from '../../sources/browser-source.js';
import type { Size } from '../../types.js';
import type { Piece, Resampler } from './resampler.js';

/** The part of an image that is resampled. */
export interface Crop {
  image: BrowserSource;
  /** As its record has it. */
  size: Size;
  pixels: Box;
  colorSpace: PredefinedColorSpace;
}

/** Reads boxes of a crop. Only `drawImage` gives every kind of image as the target would get it, in its orientation and its colours. */
export class PieceLoader {
  readonly #crop: Crop;
  readonly #resampler: Resampler;
  #picture: Context2d | undefined;
  #copy: Context2d | undefined;

  constructor(crop: Crop, resampler: Resampler) {
    this.#crop = crop;
    this.#resampler = resampler;
  }

  /** The box counts from the crop's corner. */
  load(box: Box): Piece {
    const { pixels, colorSpace } = this.#crop;
    const picture = (this.#picture ??= this.#createContext(box));
    // It only grows, as each change of size takes new memory.
    resizeCanvas(picture.canvas, atLeast(box, picture.canvas));
    picture.clearRect(0, 0, picture.canvas.width, picture.canvas.height);
    if (this.#needsCopy(box)) picture.drawImage(this.#copyOfCrop().canvas, -box.x, -box.y);
    else this.#drawImage(picture, pixels.x + box.x, pixels.y + box.y);
    return this.#resampler.load(picture, box, colorSpace);
  }

  dispose(): void {
    for (const context of [this.#picture, this.#copy]) if (context) shrinkCanvas(context.canvas);
  }

  /**
   * Whether the image must be drawn only once. Each draw converts all of a video's frame, and may find the next one. It also
   * brings all of a canvas back from the GPU.
   */
  #needsCopy(box: Box): boolean {
    const { image, pixels } = this.#crop;
    if (holds(box, pixels)) return false;
    return isVideo(image) || (this.#resampler.readsBack && is(image, 'HTMLCanvasElement', 'OffscreenCanvas'));
  }

  #copyOfCrop(): Context2d {
    const { pixels } = this.#crop;
    if (!this.#copy) this.#drawImage((this.#copy = this.#createContext(pixels)), pixels.x, pixels.y);
    return this.#copy;
  }

  #drawImage(context: Context2d, x: number, y: number): void {
    const { image, size } = this.#crop;
    context.drawImage(image, -x, -y, size.width, size.height);
  }

  #createContext(size: Size): Context2d {
    return createContext2d(size, { colorSpace: this.#crop.colorSpace, readable: this.#resampler.readsBack });
  }
}
