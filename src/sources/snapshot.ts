import { readBlockedError } from '../errors.js';
import { PROFILES } from '../pixels/color-profile.js';
import { convertingReader } from '../pixels/convert-colors.js';
import type { PatchReader } from '../pixels/patch-reader.js';
import { SRGB_BYTES } from '../pixels/pixels.js';
import { hasTranslucent } from '../pixels/rgba.js';
import { atLeast, type Box } from '../plan/geometry/box.js';
import {
  canvasReadbackIsExact,
  createContext2d,
  hasWideCanvas,
  resizeCanvas,
  shrinkCanvas,
  type Context2d,
} from '../platform/canvas.js';
import { BitmapCells } from './bitmap-cells.js';
import { unreadableError } from './browser-source.js';
import type { BitmapCapture } from './capture.js';
import { throughWebGl } from './stored-bytes-by-webgl.js';
import { bitmapSupport, throughVideoFrame, type StoredBytes } from './stored-bytes.js';

/** How far, in levels, a canvas's rounding can move a premultiplied channel. */
const CANVAS_ROUNDING = 2;

/**
 * Reads a bitmap of our own a box at a time, and takes it over. A 2-D canvas gives the orientation and the colours that the browser
 * shows, but it rounds translucent pixels. So a translucent pixel takes its stored bytes when the two agree.
 */
export function snapshotOf(
  captured: BitmapCapture & { isOpaque?: boolean },
  colorSpace: PredefinedColorSpace,
): PatchReader {
  const { bitmap, straight, isOpaque = false } = captured;
  if (!canvasReadbackIsExact()) {
    bitmap.close();
    throw readBlockedError('a canvas', 'pass pixels or a PNG file, which need none');
  }
  if (colorSpace !== 'srgb' && !hasWideCanvas())
    return convertingReader(snapshotOf(captured, 'srgb'), PROFILES.srgb, colorSpace);

  const size = { width: bitmap.width, height: bitmap.height };
  let context: Context2d | undefined;
  let stored: Promise<StoredBytes | undefined> | undefined;
  const cells = new BitmapCells(bitmap, colorSpace);
  const readShown = async (box: Box): Promise<Uint8ClampedArray> => {
    const { x, y, width, height } = box;
    context ??= createContext2d(box, { readable: true, colorSpace, opaque: isOpaque });
    try {
      const under = await cells.under(box);
      // It only grows, as each change of size takes new memory.
      resizeCanvas(context.canvas, atLeast(box, context.canvas));
      if (!isOpaque) context.clearRect(0, 0, width, height);
      for (const { picture, corner } of under) context.drawImage(picture, corner.x - x, corner.y - y);
      return context.getImageData(0, 0, width, height).data;
    } catch (error) {
      throw unreadableError(error);
    }
  };
  return {
    size,
    encoding: { ...SRGB_BYTES, colorSpace },
    content: { isGrey: false, isOpaque },
    async read(box) {
      const data = await readShown(box);
      if (straight && hasTranslucent(data)) {
        // If the stored bytes cannot be read, at all or at this size, the canvas's pixels are used.
        stored ??= bitmapSupport()
          .then(({ keepsBytes }) => (keepsBytes ? throughVideoFrame(bitmap) : throughWebGl(straight, size)))
          .catch(() => undefined);
        const bytes = await (await stored)?.read(box).catch(() => undefined);
        if (bytes) restoreTranslucent(data, bytes);
      }
      return { ...box, channels: 4, data };
    },
    close() {
      void stored?.then((bytes) => bytes?.close());
      if (context) shrinkCanvas(context.canvas);
      cells.close();
      bitmap.close();
    },
  };
}

function restoreTranslucent(shown: Uint8ClampedArray, stored: Uint8Array): void {
  const gapAt = (i: number): number => Math.abs(stored[i]! - shown[i]!);
  for (let i = 0; i < shown.length; i += 4) {
    const alpha = shown[i + 3]!;
    if (alpha === 255 || alpha !== stored[i + 3]) continue;
    if (Math.max(gapAt(i), gapAt(i + 1), gapAt(i + 2)) * alpha > CANVAS_ROUNDING * 255) continue;
    for (let channel = i; channel < i + 3; channel++) shown[channel] = stored[channel]!;
  }
}
