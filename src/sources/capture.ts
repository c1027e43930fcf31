import type { PatchReader } from '../pixels/patch-reader.js';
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
import { snapshotOf } from './snapshot.js';

/** Takes what the source shows at this moment. */
export async function capture(
  source: BrowserSource,
  size: Size,
  colorSpace: PredefinedColorSpace,
): Promise<PatchReader> {
  try {
    if (is(source, 'HTMLCanvasElement', 'OffscreenCanvas'))
      return snapshotOf(checkWhole(await createImageBitmap(source), size), colorSpace);
    const isImage = is(source, 'HTMLImageElement');
    if (!isVideo(source)) {
      // An SVG with no size of its own may fail here, and a responsive image may come at another size. Those are drawn.
      const bitmap = await createImageBitmap(source, { premultiplyAlpha: 'none' }).catch(() => undefined);
      if (bitmap?.width === size.width && bitmap.height === size.height)
        return snapshotOf(bitmap, colorSpace, { straight: isImage ? source : bitmap });
      if (bitmap && !(isImage && isResponsive(source))) checkWhole(bitmap, size);
      bitmap?.close();
    }
    const { canvas } = drawAsShown(source, size, createContext2d(size, { colorSpace }));
    return snapshotOf(
      checkWhole(await createImageBitmap(canvas).finally(() => shrinkCanvas(canvas)), size),
      colorSpace,
    );
  } catch (error) {
    throw unreadableError(error);
  }
}
