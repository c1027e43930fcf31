import { createContext2d, shrinkCanvas } from '../platform/canvas.js';
import { is } from '../platform/class-of.js';
import type { Size } from '../types.js';
import {
  checkWhole,
  drawAsShown,
  isResponsive,
  isVideo,
  unreadableError,
  type BrowserSource,
} from './browser-source.js';
import { showsAsStored } from './video-frame.js';

/** A bitmap of our own, as `snapshotOf` takes it. */
export interface BitmapCapture {
  bitmap: ImageBitmap;
  /** The same picture with its bytes never premultiplied, where there is one. */
  straight?: HTMLImageElement | ImageBitmap;
}

export type Capture = BitmapCapture | { frame: VideoFrame };

/** What a capture holds, which must be closed or transferred. */
export function pictureOf(captured: Capture): ImageBitmap | VideoFrame {
  return 'frame' in captured ? captured.frame : captured.bitmap;
}

/** In pixels. A smaller frame is as quick to draw. */
const LARGE_FRAME = 2 ** 20;

/** Takes what the source shows at this moment. */
export async function capture(source: BrowserSource, size: Size, colorSpace: PredefinedColorSpace): Promise<Capture> {
  if (!is(source, 'VideoFrame') || !hasPlainPlanes(source)) return captureBitmap(source, size, colorSpace);
  // The caller may close its frame before the copy has failed.
  const held = source.clone();
  try {
    return { frame: await copyOf(held) };
  } catch {
    return await captureBitmap(held, size, colorSpace);
  } finally {
    held.close();
  }
}

export async function captureBitmap(
  source: BrowserSource,
  size: Size,
  colorSpace: PredefinedColorSpace,
): Promise<BitmapCapture> {
  try {
    if (is(source, 'HTMLCanvasElement', 'OffscreenCanvas'))
      return { bitmap: checkWhole(await createImageBitmap(source), size) };
    const isImage = is(source, 'HTMLImageElement');
    if (!isVideo(source)) {
      // An SVG with no size of its own may fail here, and a responsive image may come at another size. Those are drawn.
      const bitmap = await createImageBitmap(source, { premultiplyAlpha: 'none' }).catch(() => undefined);
      if (bitmap?.width === size.width && bitmap.height === size.height)
        return { bitmap, straight: isImage ? source : bitmap };
      if (bitmap && !(isImage && isResponsive(source))) checkWhole(bitmap, size);
      bitmap?.close();
    }
    const { canvas } = drawAsShown(source, size, createContext2d(size, { colorSpace }));
    return { bitmap: checkWhole(await createImageBitmap(canvas).finally(() => shrinkCanvas(canvas)), size) };
  } catch (error) {
    throw unreadableError(error);
  }
}

/** A browser stretches the chroma of an odd side, and may know more of a frame's colours than a missing tag says. */
function hasPlainPlanes(frame: VideoFrame): boolean {
  const { format, displayWidth: width, displayHeight: height } = frame;
  const isLargeAndEven = width * height > LARGE_FRAME && width % 2 === 0 && height % 2 === 0;
  const isTagged = !Object.values(frame.colorSpace.toJSON()).includes(null);
  return format === 'I420' && isLargeAndEven && isTagged && showsAsStored(frame);
}

/** A clone would keep its buffer from a camera or a decoder, for as long as the job waits. */
async function copyOf(frame: VideoFrame): Promise<VideoFrame> {
  const { displayWidth: codedWidth, displayHeight: codedHeight } = frame;
  const [planes, colorSpace] = [new ArrayBuffer(frame.allocationSize()), frame.colorSpace.toJSON()];
  await frame.copyTo(planes);
  const init = { format: 'I420' as const, codedWidth, codedHeight, timestamp: 0, colorSpace, transfer: [planes] };
  return new VideoFrame(planes, init);
}
