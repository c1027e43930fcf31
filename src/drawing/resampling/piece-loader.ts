import { atLeast, contains, type Box } from '../../plan/geometry/box.js';
import {
  createContext2d,
  fitsCanvas,
  resizeCanvas,
  shrinkCanvas,
  tryReadableContext,
  type Context2d,
} from '../../platform/canvas.js';
import { is } from '../../platform/class-of.js';
import { isVideo, type BrowserSource } from '../../sources/browser-source.js';
import type { ImageRecord } from '../keeping/image-records.js';
import type { Piece, Resampler } from './resampler.js';

/** The part of an image that is resampled. */
export interface Crop {
  image: BrowserSource;
  record: ImageRecord;
  pixels: Box;
  colorSpace: PredefinedColorSpace;
}

/** A canvas that shows a box of the crop at its top left. */
interface Copy {
  context: Context2d;
  box: Box;
}

/**
 * Reads boxes of a crop, which count from its corner. Only `drawImage` gives every kind of image as the target would get it, in its
 * orientation and its colours.
 */
export class PieceLoader {
  readonly #crop: Crop;
  readonly #resampler: Resampler;
  readonly #allBoxes: () => Box;
  #picture: Context2d | undefined;
  /** It is null if none is needed, or there is no room for one. */
  #copy: Copy | null | undefined;

  /** `allBoxes` gives the bounds of all that may be loaded. */
  constructor(crop: Crop, resampler: Resampler, allBoxes: () => Box) {
    this.#crop = crop;
    this.#resampler = resampler;
    this.#allBoxes = allBoxes;
  }

  load(box: Box): Piece {
    const { colorSpace } = this.#crop;
    const picture = (this.#picture ??= createContext2d(box, { colorSpace, readable: this.#resampler.readsBack }));
    // It only grows, as each change of size takes new memory.
    resizeCanvas(picture.canvas, atLeast(box, picture.canvas));
    picture.clearRect(0, 0, picture.canvas.width, picture.canvas.height);
    if (this.#copy === undefined) this.#copy = this.#isCostlyToDraw() ? this.#copyBeyond(box) : null;
    const copy = this.#copy;
    if (copy) picture.drawImage(copy.context.canvas, copy.box.x - box.x, copy.box.y - box.y);
    else this.#drawImage(picture, box);
    return this.#resampler.load(picture, box, colorSpace);
  }

  dispose(): void {
    for (const context of [this.#picture, this.#copy?.context]) if (context) shrinkCanvas(context.canvas);
  }

  /** Each draw converts all of a video's frame, and may find the next one. It also brings all of a picture back from the GPU. */
  #isCostlyToDraw(): boolean {
    const { image, record } = this.#crop;
    return isVideo(image) || (this.#resampler.readsBack && !is(image, 'HTMLImageElement') && !record.isInMemory);
  }

  #copyBeyond(first: Box): Copy | null {
    const [{ colorSpace }, box] = [this.#crop, this.#allBoxes()];
    if (contains(first, box) || !fitsCanvas(box)) return null;
    const context = (this.#resampler.readsBack ? tryReadableContext : createContext2d)(box, { colorSpace });
    if (context) this.#drawImage(context, box);
    return context ? { context, box } : null;
  }

  #drawImage(context: Context2d, box: Box): void {
    const { image, record, pixels } = this.#crop;
    context.drawImage(image, -(pixels.x + box.x), -(pixels.y + box.y), record.size.width, record.size.height);
  }
}
