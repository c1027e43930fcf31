import { is } from '../platform/class-of.js';
import { isResponsive, type BrowserSource } from '../sources/browser-source.js';
import { watchForFrames } from '../sources/image-samples.js';
import { hasFrame } from '../sources/video.js';
import type { Size } from '../types.js';

/** What is known of the picture that an image holds now. */
export interface ImageRecord {
  /** In pixels of its file, which is what `drawImage` counts in. For a `2x` image, that is twice its natural size. */
  size: Size;
  /** Names this picture in the cache. It is undefined for a canvas, a video or a camera's stream, which may differ at the next call. */
  id: number | undefined;
  /** Whether it is a raster whose pixels the page may read. It is found out when the picture is first needed. */
  canResample?: boolean;
  /** The key of its last result, which tells a picture in motion from a still one. */
  lastResult?: string;
}

interface ElementState {
  url: string;
  /** An element that shows the same file with no density, to learn its size. */
  plain: HTMLImageElement | undefined;
  isLive: ((image: HTMLImageElement) => boolean) | undefined;
  record?: ImageRecord;
}

/** Tells when an image holds another picture than it did. It keeps no image alive. */
export class ImageRecords {
  readonly #bitmaps = new WeakMap<ImageBitmap, ImageRecord>();
  readonly #elements = new WeakMap<Node, ElementState>();
  /** Setting `src`, even to the same URL, may fetch another file. */
  #observer: MutationObserver | undefined;
  #lastId = 0;

  /** Returns undefined for what has no picture to give, or is of a kind that is left to the browser. */
  recordOf(image: unknown): ImageRecord | undefined {
    if (is(image, 'HTMLImageElement')) return this.#ofElement(image);
    const size =
      is(image, 'ImageBitmap', 'HTMLCanvasElement', 'OffscreenCanvas', 'HTMLVideoElement', 'VideoFrame') &&
      sizeOf(image);
    if (!size || !(size.width * size.height > 0)) return undefined;
    if (!is(image, 'ImageBitmap')) return { size, id: undefined };
    if (!this.#bitmaps.has(image)) this.#bitmaps.set(image, { size, id: ++this.#lastId });
    return this.#bitmaps.get(image);
  }

  dispose(): void {
    this.#observer?.disconnect();
  }

  #ofElement(image: HTMLImageElement): ImageRecord | undefined {
    const url = image.currentSrc;
    if (!image.complete || image.naturalWidth === 0) return undefined;
    const observer = (this.#observer ??= new MutationObserver(this.#forget));
    this.#forget(observer.takeRecords());

    let state = this.#elements.get(image);
    if (state?.url !== url) {
      observer.observe(image, { attributeFilter: ['src', 'srcset', 'crossorigin'] });
      state = { url, plain: isResponsive(image) ? plainCopyOf(image) : undefined, isLive: watchForFrames(image) };
      this.#elements.set(image, state);
    }
    const { complete, naturalWidth: width, naturalHeight: height } = state.plain ?? image;
    if (!complete || width * height === 0) return undefined;
    const size = { width, height };
    const record = (state.record ??= { size, id: ++this.#lastId });
    if (record.canResample !== false && state.isLive?.(image)) Object.assign(record, { size, id: undefined });
    return record;
  }

  readonly #forget = (changes: MutationRecord[]): void => {
    for (const { target } of changes) this.#elements.delete(target);
  };
}

function sizeOf(image: Exclude<BrowserSource, HTMLImageElement>): Size | undefined {
  if (is(image, 'VideoFrame')) return { width: image.displayWidth, height: image.displayHeight };
  if (!is(image, 'HTMLVideoElement')) return { width: image.width, height: image.height };
  return hasFrame(image) ? { width: image.videoWidth, height: image.videoHeight } : undefined;
}

/** A file that the document has loaded already is there at once. */
function plainCopyOf({ ownerDocument, crossOrigin, referrerPolicy, currentSrc }: HTMLImageElement): HTMLImageElement {
  return Object.assign(ownerDocument.createElement('img'), { crossOrigin, referrerPolicy, src: currentSrc });
}
