import { createContext2d } from '../platform/canvas.js';
import { timeOf } from '../platform/timing.js';

// Chromium reads all of a bitmap back from the GPU each time that any of it is drawn onto a canvas in memory. No property says
// where a bitmap lies. But a crop of it lies in the same place, and is cheap to try.

const CROP_SIDE = 256;
const DRAWS = 16;

/** Those draws take a fifth of this from memory, and three times as long or more from the GPU. */
const SLOW_MS = 1.5;

/** A wrong yes, from a busy machine, costs only a copy. */
export async function isOnGpu(bitmap: ImageBitmap): Promise<boolean> {
  let crop: ImageBitmap | undefined;
  try {
    crop = await createImageBitmap(bitmap, 0, 0, Math.min(bitmap.width, CROP_SIDE), Math.min(bitmap.height, CROP_SIDE));
    const context = createContext2d({ width: 1, height: 1 }, { readable: true });
    const draw = (): void => {
      for (let n = 0; n < DRAWS; n++) {
        context.drawImage(crop!, 0, 0);
        context.getImageData(0, 0, 1, 1);
      }
    };
    return timeOf(draw) > SLOW_MS && timeOf(draw) > SLOW_MS;
  } catch {
    // It is closed or cross-origin, which its reader reports.
    return false;
  } finally {
    crop?.close();
  }
}
