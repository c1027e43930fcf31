import { readBlockedError } from '../errors.js';
import type { PatchMemory } from '../pixels/patch-memory.js';
import type { Patch } from '../pixels/patch.js';
import { SRGB_BYTES } from '../pixels/pixels.js';
import { boxOf } from '../plan/geometry/box.js';
import { canvasReadbackIsExact } from '../platform/canvas.js';
import { drawAsShown, readDrawing } from '../sources/browser-source.js';
import { shownSizeOf, showsAsStored } from '../sources/video-frame.js';
import { planarFormatOf } from './planes.js';

/**
 * A larger frame is converted in software, as a canvas on a software renderer takes several times as long as the turn. Chromium
 * does not interpolate the chroma then.
 */
const MOST_PIXELS_ON_GPU = 256 ** 2;

function isLarge(frame: VideoFrame): boolean {
  return frame.displayWidth * frame.displayHeight > MOST_PIXELS_ON_GPU;
}

/** A frame as it is displayed, in sRGB. If it is to be `opaque`, that is on black. */
export function shownPixels(frame: VideoFrame, opaque = false): Patch {
  if (!canvasReadbackIsExact()) throw readBlockedError('a canvas', 'pass a frame whose planes can be read');
  const size = shownSizeOf(frame);
  return readDrawing(boxOf(size), { readable: isLarge(frame), opaque }, (context) => drawAsShown(frame, size, context));
}

/** The same with no canvas and no new memory. Returns undefined unless the browser converts this frame so. */
export async function convertedPixels(frame: VideoFrame, memory: PatchMemory): Promise<Patch | undefined> {
  if (!isLarge(frame) || planarFormatOf(frame.format)?.hasAlpha !== false || !showsAsStored(frame)) return undefined;
  const patch = memory.patchFor(boxOf(shownSizeOf(frame)), SRGB_BYTES);
  const layout = await frame.copyTo(patch.data, { format: 'RGBA' }).catch(() => undefined);
  // A browser that does not know the option copies the planes.
  return layout?.length === 1 ? patch : undefined;
}
