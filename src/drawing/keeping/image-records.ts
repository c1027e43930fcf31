import { is } from '../../platform/class-of.js';
import { isOnGpu } from '../../sources/bitmap-place.js';
import { isResponsive, type BrowserSource } from '../../sources/browser-source.js';
import { watchForFrames } from '../../sources/image-samples.js';
import { hasFrame } from '../../sources/video.js';
import type { Size } from '../../types.js';

/** What is known of the picture that an image holds now. */
export interface ImageRecord {
  /** In pixels of its file, which is what `drawImage` counts in. For a `2x` image, that is twice its natural size. */
  size: Size;
  /** Names this picture in the cache. It is undefined for a live one, which may differ at the next call with no sign of it. */
  id: number | undefined;
  /** Whether it is a raster whose pixels the page may read. It is found out when the picture is first needed. */
  canResample?: boolean;
  /** Whether it is a bitmap that has been found not to lie on the GPU. */
  isInMemory?: boolean;
  /** When it was last drawn, by the cache's clock. */
  drawnAt?: number;
}

export type VersionOf = (image: CanvasImageSource) => unknown;

interface ImageState {
  record?: ImageRecord;
  /** What the app gave for the record's picture. */
  version?: unknown;
  /** The rest is for an `<img>` alone. */
  url?: string;
  /** An element that shows the same file with no density, to learn its size. */
  plain?: HTMLImageElement | undefined;
  hasChanged?: (image: HTMLImageElement) => boolean;
}

/** In pixels. It is as quick to copy a smaller bitmap as to find out where it lies. */
const SMALL_BITMAP = 2 ** 20;

/** Tells when an image holds another picture than it did. It keeps no image alive. */
export class ImageRecords {
  readonly #versionOf: VersionOf | undefined;
  readonly #states = new WeakMap<object, ImageState>();
  /** Setting `src`, even to the same URL, may fetch another file. */
  #observer: MutationObserver | undefined;
  #lastId = 0;

  constructor(versionOf: VersionOf | undefined) {
    this.#versionOf = versionOf;
  }

  /** Returns undefined for what has no picture to give, or is of a kind that is left to the browser. */
  recordOf(image: unknown): ImageRecord | undefined {
    if (is(image, 'HTMLImageElement')) return this.#ofElement(image);
    if (!is(image, 'ImageBitmap', 'HTMLCanvasElement', 'OffscreenCanvas', 'HTMLVideoElement', 'VideoFrame'))
      return undefined;
    const size = sizeOf(image);
    if (!size || !(size.width * size.height > 0)) return undefined;
    const version = is(image, 'ImageBitmap') ? 'fixed' : this.#versionOf?.call(undefined, image);
    if (version === undefined) {
      this.#states.delete(image);
      return { size, id: undefined };
    }
    const isNew = !this.#states.has(image);
    if (isNew) this.#states.set(image, {});
    const record = this.#recordIn(this.#states.get(image)!, size, version);
    if (isNew && is(image, 'ImageBitmap') && size.width * size.height > SMALL_BITMAP)
      void isOnGpu(image).then((isThere) => (record.isInMemory = !isThere));
    return record;
  }

  /**
   * Call it before an image is read. From then on, an `<img>` that may be a stream is checked for a change. To begin at its
   * first draw would make that frame wait for a decode.
   */
  watch(image: BrowserSource): void {
    const state = this.#states.get(image);
    if (state && state.version === undefined && is(image, 'HTMLImageElement'))
      state.hasChanged ??= watchForFrames(image);
  }

  dispose(): void {
    this.#observer?.disconnect();
  }

  #ofElement(image: HTMLImageElement): ImageRecord | undefined {
    const url = image.currentSrc;
    if (!image.complete || image.naturalWidth === 0) return undefined;
    const observer = (this.#observer ??= new MutationObserver(this.#forget));
    this.#forget(observer.takeRecords());

    let state = this.#states.get(image);
    if (state?.url !== url) {
      observer.observe(image, { attributeFilter: ['src', 'srcset', 'crossorigin'] });
      state = { url, plain: isResponsive(image) ? plainCopyOf(image) : undefined };
      this.#states.set(image, state);
    }
    const { complete, naturalWidth: width, naturalHeight: height } = state.plain ?? image;
    if (!complete || width * height === 0) return undefined;
    const record = this.#recordIn(state, { width, height }, this.#versionOf?.call(undefined, image));
    const isLive = state.version === undefined && record.canResample !== false && state.hasChanged?.(image);
    return isLive ? (state.record = { ...record, id: undefined }) : record;
  }

  #recordIn(state: ImageState, size: Size, version: unknown): ImageRecord {
    const { record } = state;
    const isResized = record?.size.width !== size.width || record.size.height !== size.height;
    if (!isResized && Object.is(version, state.version)) return record;
    state.version = version;
    return (state.record = { size, id: ++this.#lastId });
  }

  readonly #forget = (changes: MutationRecord[]): void => {
    for (const { target } of changes) this.#states.delete(target);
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
