import { sourceError } from '../../errors.js';
import { is } from '../../platform/class-of.js';
import type { BrowserSource } from '../../sources/browser-source.js';
import { naturalSize } from '../../sources/image.js';
import { shownSizeOf } from '../../sources/video-frame.js';
import { hasFrame } from '../../sources/video.js';
import type { Size } from '../../types.js';
import { checkSize, unknownSourceError } from './values.js';

function shownSize(source: BrowserSource): Size {
  if (is(source, 'HTMLImageElement')) {
    if (!source.complete) throw sourceError('an <img> that is still loading. Await img.decode() first.');
    const size = naturalSize(source);
    if (size) return size;
    throw sourceError('a broken <img>: it has no src, or failed to load or to decode. Check its src.');
  }
  if (is(source, 'HTMLVideoElement')) {
    if (hasFrame(source)) return { width: source.videoWidth, height: source.videoHeight };
    throw sourceError("a <video> with no frame yet. Wait for its 'loadeddata' event or requestVideoFrameCallback.");
  }
  if (is(source, 'VideoFrame')) {
    if (source.codedWidth === 0) throw sourceError('a closed VideoFrame. Close it afterwards, or pass a clone().');
    return shownSizeOf(source);
  }
  if (is(source, 'ImageBitmap') && source.width === 0) throw sourceError('a closed ImageBitmap. Close it afterwards.');
  if (is(source, 'ImageBitmap', 'HTMLCanvasElement', 'OffscreenCanvas')) return source;
  const expected =
    '{ width, height, data }, an <img>, a canvas, a <video>, an ImageBitmap, a VideoFrame or, for rotate, a Blob';
  throw unknownSourceError(expected, source);
}

/** The size at which the browser shows the source. Refuses one that has no picture to give. */
export function checkBrowserSource(source: BrowserSource): Size {
  return checkSize('invalid-source', 'source', shownSize(source));
}
