import { RotationError } from '../errors.js';
import type { Patch } from '../pixels/patch.js';
import type { Box } from '../plan/geometry/box.js';
import {
  createContext2d,
  resizeCanvas,
  shrinkCanvas,
  type Context2d,
  type ContextSettings,
} from '../platform/canvas.js';
import { is } from '../platform/class-of.js';
import type { FrameSource, Pixels, Size } from '../types.js';
import { isRgb, showsAsStored } from './video-frame.js';

/** A picture that the browser holds. */
export type BrowserSource = Exclude<FrameSource, Pixels>;

/** Turns the browser's refusal to give up a source's pixels into ours. */
export function unreadableError(cause: unknown): RotationError {
  if (cause instanceof RotationError) return cause;
  const message =
    (cause as Error | undefined)?.name === 'SecurityError'
      ? 'source is cross-origin, or a canvas tainted by something that is. Serve the file with a CORS header ' +
        '(Access-Control-Allow-Origin), and set crossOrigin = "anonymous" before src.'
      : `The browser could not read source (${String(cause)}). Check that it holds a picture.`;
  return new RotationError('invalid-source', message, { cause });
}

export function isVideo(source: unknown): source is HTMLVideoElement | VideoFrame {
  return is(source, 'HTMLVideoElement', 'VideoFrame');
}

/**
 * Whether `texImage2D` is sure to give what `drawImage` shows. For other video that needs a `VideoTrial`. For an SVG
 * it takes the element's size, and for an ImageBitmap it hides whether alpha is premultiplied.
 */
export function uploadsAsShown(source: BrowserSource, { width, height }: Size): boolean {
  if (is(source, 'VideoFrame')) return isRgb(source) && showsAsStored(source);
  if (is(source, 'HTMLImageElement')) {
    return source.width === width && source.height === height && source.naturalWidth === width && !isResponsive(source);
  }
  return is(source, 'HTMLCanvasElement', 'OffscreenCanvas');
}

/**
 * Only `drawImage` shows every source rightly in every browser: a video's visible part, its pixels' shape and its
 * rotation, an SVG with no size of its own, and an image from a `srcset`.
 */
export function drawAsShown(source: BrowserSource, size: Size, context = createContext2d(size)): Context2d {
  resizeCanvas(context.canvas, size);
  context.clearRect(0, 0, size.width, size.height);
  context.drawImage(source, 0, 0, size.width, size.height);
  return context;
}

/** The pixels that `draw` leaves on a new canvas of the box's size. */
export function readDrawing(box: Box, settings: ContextSettings, draw: (context: Context2d) => void): Patch {
  const context = createContext2d(box, settings);
  try {
    draw(context);
    return { ...box, channels: 4, data: context.getImageData(0, 0, box.width, box.height).data };
  } catch (error) {
    throw unreadableError(error);
  } finally {
    shrinkCanvas(context.canvas);
  }
}

/** Whether the browser chose its file from several. Its natural size then need not be that file's. */
export function isResponsive(image: HTMLImageElement): boolean {
  return image.srcset !== '' || image.currentSrc !== image.src || image.parentElement?.localName === 'picture';
}

/** Whether the browser has a picture of this element to draw. */
export function isDrawable(element: HTMLImageElement | HTMLVideoElement): boolean {
  try {
    return createContext2d({ width: 1, height: 1 }).createPattern(element, null) !== null;
  } catch {
    return false;
  }
}

/** Refuses a decode or a capture that is not the size that was stated. Short of memory, browsers hand over less. */
export function checkWhole(bitmap: ImageBitmap, stated: Size): ImageBitmap {
  const { width, height } = bitmap;
  if (width * height >= stated.width * stated.height) return bitmap;
  bitmap.close();
  throw new RotationError(
    'too-large',
    `source is ${stated.width}×${stated.height}, but the browser gave ${width}×${height}, as it does when short of memory. ` +
      'Use a smaller image, or decode it yourself and pass pixels.',
  );
}
