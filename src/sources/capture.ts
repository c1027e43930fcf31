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

/** A bitmap of our own, as `snapshotOf` takes it. */
export interface Capture {
  bitmap: ImageBitmap;
  /** The same picture with its bytes never premultiplied, where there is one. */
  straight?: HTMLImageElement | ImageBitmap;
}

/** Takes what the source shows at this moment. */
export async function capture(source: BrowserSource, size: Size, colorSpace: PredefinedColorSpace): Promise<Capture> {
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
