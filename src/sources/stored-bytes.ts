import { boxOf, type Box } from '../plan/geometry/box.js';
import { areEqual } from '../platform/known-bytes.js';
import { drawAsShown } from './browser-source.js';

// A 2-D canvas premultiplies, which rounds the colour of faint pixels. These are the ways round it.

/** The bytes that a picture stores, as RGBA. They may skip its orientation and its colour profile, or be premultiplied. */
export interface StoredBytes {
  read(box: Box): Promise<Uint8Array>;
  close(): void;
}

export function throughVideoFrame(bitmap: ImageBitmap): StoredBytes {
  const frame = new VideoFrame(bitmap, { timestamp: 0 });
  return {
    async read(rect) {
      const bytes = new Uint8Array(4 * rect.width * rect.height);
      await frame.copyTo(bytes, { rect });
      if (frame.format === 'BGRA')
        for (let i = 0; i < bytes.length; i += 4) [bytes[i], bytes[i + 2]] = [bytes[i + 2]!, bytes[i]!];
      return bytes;
    },
    close: () => frame.close(),
  };
}

/** A PNG of one pixel, whose colour no premultiplied byte can hold. */
const FAINT_PNG = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR4nGM4mWbKBAAExwFnK8YR2QAAAABJRU5ErkJggg==';
const FAINT_PIXEL = [201, 102, 53, 2];

interface BitmapSupport {
  /** Whether a straight bitmap's bytes can be had through a VideoFrame. WebKit premultiplies every bitmap. */
  keepsBytes: boolean;
  /** Whether they still can once it has been drawn. Firefox premultiplies it then. */
  survivesDrawing: boolean;
}

let support: Promise<BitmapSupport> | undefined;

export function bitmapSupport(): Promise<BitmapSupport> {
  return (support ??= tryBitmap().catch(() => ({ keepsBytes: false, survivesDrawing: false })));
}

async function tryBitmap(): Promise<BitmapSupport> {
  const straight = { premultiplyAlpha: 'none' } as const;
  const size = { width: 1, height: 1 };
  const bitmap = await createImageBitmap(
    new Blob([Uint8Array.from(atob(FAINT_PNG), (char) => char.charCodeAt(0))]),
    straight,
  );
  const isExact = async (): Promise<boolean> => {
    const stored = throughVideoFrame(await createImageBitmap(bitmap, straight));
    return areEqual(await stored.read(boxOf(size)).finally(stored.close), FAINT_PIXEL);
  };
  const keepsBytes = await isExact();
  drawAsShown(bitmap, size);
  return { keepsBytes, survivesDrawing: !keepsBytes || (await isExact()) };
}
