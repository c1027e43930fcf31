import { readBlockedError } from '../errors.js';
import { PROFILES } from '../pixels/color-profile.js';
import { convertingReader } from '../pixels/convert-colors.js';
import type { PatchReader } from '../pixels/patch-reader.js';
import type { Patch } from '../pixels/patch.js';
import { SRGB_BYTES, type Encoding } from '../pixels/pixels.js';
import type { Box } from '../plan/geometry/box.js';
import { canvasReadbackIsExact, createContext2d, hasWideCanvas, shrinkCanvas } from '../platform/canvas.js';
import type { Size } from '../types.js';
import { unreadableError } from './browser-source.js';
import { bitmapSupport, throughVideoFrame, throughWebGl, type StoredBytes } from './stored-bytes.js';

/** How far, in levels, a canvas's rounding can move a premultiplied channel. */
const CANVAS_ROUNDING = 2;

/**
 * A bitmap of our own, read a box at a time. A 2-D canvas gives the orientation and the colours that the browser
 * shows, but it rounds translucent pixels. So a translucent pixel takes its stored bytes when the two agree.
 */
class Snapshot implements PatchReader {
  readonly size: Size;
  readonly encoding: Encoding;
  readonly #bitmap: ImageBitmap;
  readonly #straight: HTMLImageElement | ImageBitmap | undefined;
  #stored: Promise<StoredBytes | undefined> | undefined;

  constructor(bitmap: ImageBitmap, colorSpace: PredefinedColorSpace, straight?: HTMLImageElement | ImageBitmap) {
    this.size = { width: bitmap.width, height: bitmap.height };
    this.encoding = { ...SRGB_BYTES, colorSpace };
    this.#bitmap = bitmap;
    this.#straight = straight;
  }

  async read(box: Box): Promise<Patch> {
    const data = this.#readShown(box);
    if (this.#straight && !isOpaque(data)) {
      // If the stored bytes cannot be read, at all or at this size, the canvas's pixels are used.
      this.#stored ??= this.#openStored(this.#straight).catch(() => undefined);
      const stored = await (await this.#stored)?.read(box).catch(() => undefined);
      if (stored) restoreTranslucent(data, stored);
    }
    return { ...box, channels: 4, data };
  }

  close(): void {
    void this.#stored?.then((stored) => stored?.close());
    this.#bitmap.close();
  }

  #readShown({ x, y, width, height }: Box): Uint8ClampedArray {
    const context = createContext2d({ width, height }, { readable: true, colorSpace: this.encoding.colorSpace });
    try {
      context.drawImage(this.#bitmap, -x, -y);
      return context.getImageData(0, 0, width, height).data;
    } catch (error) {
      throw unreadableError(error);
    } finally {
      shrinkCanvas(context.canvas);
    }
  }

  async #openStored(straight: HTMLImageElement | ImageBitmap): Promise<StoredBytes> {
    return (await bitmapSupport()).keepsBytes ? throughVideoFrame(this.#bitmap) : throughWebGl(straight, this.size);
  }
}

/** Takes the bitmap over. `straight` is the same picture with its bytes never premultiplied, where there is one. */
export function snapshotOf(
  bitmap: ImageBitmap,
  colorSpace: PredefinedColorSpace,
  straight?: HTMLImageElement | ImageBitmap,
): PatchReader {
  if (!canvasReadbackIsExact()) {
    bitmap.close();
    throw readBlockedError('a canvas', 'pass pixels or a PNG file, which need none');
  }
  if (colorSpace === 'srgb' || hasWideCanvas()) return new Snapshot(bitmap, colorSpace, straight);
  return convertingReader(new Snapshot(bitmap, 'srgb', straight), PROFILES.srgb, colorSpace);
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

function isOpaque(data: Uint8ClampedArray): boolean {
  for (let i = 3; i < data.length; i += 4) if (data[i] !== 255) return false;
  return true;
}
