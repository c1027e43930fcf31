import { createContext2d, type Context2d } from '../platform/canvas.js';
import { areEqual } from '../platform/known-bytes.js';
import type { Size } from '../types.js';

// What only the pixels of an `<img>` can tell, found from a few samples of it.

const SAMPLES = { width: 24, height: 24 };

/** URLs that name a still image. Checking for a change costs a read-back, so it is skipped for these. */
const FILE_URL = /^(blob|data):|^[^?#]*\.(png|jpe?g|webp|avif)($|[?#])/i;

let sampler: Context2d | undefined;

/**
 * A camera's MJPEG stream changes an `<img>` with no event and no change of URL. This returns a function that says whether the
 * image has ever changed since now.
 */
export function watchForFrames(image: HTMLImageElement): (image: HTMLImageElement) => boolean {
  const first = FILE_URL.test(image.currentSrc) ? undefined : samplesOf(image);
  let isLive = false;
  return (again) => (isLive ||= !!first && !areEqual(first, samplesOf(again) ?? []));
}

/** Whether `drawImage(image, x, y)` draws it at this size. WebKit halves a `2x` image, but only while that is on the page. */
export function isDrawnAt(image: HTMLImageElement, size: Size): boolean {
  return areEqual(samplesOf(image, size, false) ?? [], samplesOf(image, size) ?? []);
}

/** Returns undefined if the page may not read the image. */
function samplesOf(
  image: HTMLImageElement,
  { width, height }: Size = SAMPLES,
  givesSize = true,
): Uint8ClampedArray | undefined {
  sampler ??= createContext2d(SAMPLES, { readable: true });
  try {
    // At this quality Chromium keeps a tiny mip level to draw from. At any lower one it needs the whole image, and decodes that
    // again whenever a few large photos have pushed it out.
    sampler.imageSmoothingQuality = 'medium';
    sampler.setTransform(SAMPLES.width / width, 0, 0, SAMPLES.height / height, 0, 0);
    sampler.clearRect(0, 0, width, height);
    if (givesSize) sampler.drawImage(image, 0, 0, width, height);
    else sampler.drawImage(image, 0, 0);
    return sampler.getImageData(0, 0, SAMPLES.width, SAMPLES.height).data;
  } catch {
    sampler = undefined; // A canvas stays tainted for good.
    return undefined;
  }
}
