import type { Size } from '../types.js';
import { isDrawable } from './browser-source.js';

/** What CSS gives a picture that has no size of its own. */
const DEFAULT_SIZE = { width: 300, height: 150 };

/** Removing `src` fires no event, so an image that is waited for is also looked at this often. */
const POLL_MS = 100;

/**
 * The image's natural size, or undefined if it is broken. Some browsers give an SVG with no size of its own a size of
 * zero, as they do a broken image.
 */
export function naturalSize(image: HTMLImageElement): Size | undefined {
  const { naturalWidth: width, naturalHeight: height } = image;
  if (width > 0 && height > 0) return { width, height };
  return image.currentSrc && isDrawable(image)
    ? { width: width || DEFAULT_SIZE.width, height: height || DEFAULT_SIZE.height }
    : undefined;
}

/** Waits until an `<img>` has loaded or failed, and gives an element that shows the same. */
export function whenLoaded(image: HTMLImageElement): Promise<HTMLImageElement> {
  // A lazy image that is out of sight would never start.
  const loading = image.loading === 'lazy' ? eagerCopy(image) : image;
  return new Promise((resolve) => {
    const settle = (event?: Event): void => {
      if (!event && !image.complete) return;
      clearInterval(timer);
      for (const type of ['load', 'error']) loading.removeEventListener(type, settle);
      resolve(image.complete ? image : loading);
    };
    const timer = setInterval(() => settle(), POLL_MS);
    for (const type of ['load', 'error']) loading.addEventListener(type, settle);
  });
}

/** A copy that chooses the same file: among the same `<source>`s, and for the same width on the page. */
function eagerCopy(image: HTMLImageElement): HTMLImageElement {
  const parent = image.parentElement;
  const isInPicture = parent?.localName === 'picture';
  const originals = isInPicture ? Array.from(parent.children) : [image];
  const copies = originals.map((original) => {
    const copy = original.cloneNode() as Element;
    for (const name of ['onload', 'onerror']) copy.removeAttribute(name);
    if (/^auto\b/i.test(copy.getAttribute('sizes') ?? '') && image.clientWidth > 0)
      copy.setAttribute('sizes', `${image.clientWidth}px`);
    return copy;
  });
  if (isInPicture) image.ownerDocument.createElement('picture').append(...copies);
  return Object.assign(copies[originals.indexOf(image)] as HTMLImageElement, { loading: 'eager' });
}

/** An `<img>` of a file, which has loaded or failed. */
export async function loadImage(blob: Blob): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = URL.createObjectURL(blob);
  await whenLoaded(image);
  URL.revokeObjectURL(image.src);
  return image;
}
