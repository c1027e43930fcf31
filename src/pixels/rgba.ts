import { clamp, type Box } from '../plan/geometry/box.js';
import type { Raster } from '../types.js';
import { pasteChannels } from './channels.js';
import type { PatchMemory } from './patch-memory.js';
import { indexIn, type Patch } from './patch.js';
import { depthOf, fullValue, hasAlpha, SRGB_BYTES } from './pixels.js';
import { decodeSrgb, encodeSrgb } from './srgb.js';

/** Where red, green, blue and alpha lie in a pixel. Grey is all three colours. */
export function offsetsIn({ channels }: Raster): [red: 0, green: number, blue: number, alpha: number | undefined] {
  return [0, channels > 2 ? 1 : 0, channels > 2 ? 2 : 0, hasAlpha({ channels }) ? channels - 1 : undefined];
}

/** How RGBA values stand for a picture's own. */
export interface RgbaScale {
  full: number;
  /** Stands for what is not finite, and comes back as NaN. */
  missing?: number;
  /** Whether colours are decoded from sRGB's curve. It needs a `full` of 1. */
  isDecoded?: boolean;
}

/** Writes a box of a patch as RGBA. */
export function widenToRgba(
  patch: Patch,
  box: Box,
  into: Uint8ClampedArray | Float32Array,
  { full, missing, isDecoded }: RgbaScale,
): void {
  const { data, channels } = patch;
  const scale = full / fullValue(patch);
  offsetsIn(patch).forEach((offset, channel) => {
    for (let y = box.y, o = channel; y < box.y + box.height; y++) {
      for (let x = 0, i = indexIn(patch, box.x, y) + (offset ?? 0); x < box.width; x++, i += channels, o += 4) {
        const value = offset === undefined ? full : data[i]! * scale;
        if (isDecoded && channel < 3) into[o] = decodeSrgb(value);
        else into[o] = missing === undefined || Number.isFinite(value) ? value : missing;
      }
    }
  });
}

/** The reverse of `widenToRgba` with a `full` of 1: writes RGBA values into a box of a patch. */
export function narrowFromRgba(
  from: Uint8ClampedArray | Float32Array,
  patch: Patch,
  box: Box,
  { missing, isDecoded }: Omit<RgbaScale, 'full'>,
): void {
  const { data, channels } = patch;
  const most = fullValue(patch);
  for (let channel = 0; channel < channels; channel++) {
    const lane = channels === 2 ? 3 * channel : channel;
    for (let y = box.y, i = lane; y < box.y + box.height; y++) {
      for (let x = 0, o = indexIn(patch, box.x, y) + channel; x < box.width; x++, i += 4, o += channels) {
        const value = isDecoded && lane < 3 ? encodeSrgb(from[i]!) : from[i]!;
        data[o] = most > 1 ? Math.round(clamp(value * most, 0, most)) : value === missing ? NaN : value;
      }
    }
  }
}

/** The patch itself if it is that already, and else a copy in `memory`. */
export function asRgbaBytes(patch: Patch, memory: PatchMemory): Patch {
  if (depthOf(patch) === 8 && patch.channels === 4) return patch;
  const bytes = memory.patchFor(patch, SRGB_BYTES);
  if (depthOf(patch) === 8) pasteChannels(bytes, patch);
  else widenToRgba(patch, patch, bytes.data as Uint8ClampedArray, { full: 255 });
  return bytes;
}

/** Of RGBA bytes. */
export function hasTranslucent(data: ArrayLike<number>): boolean {
  for (let i = 3; i < data.length; i += 4) if (data[i] !== 255) return true;
  return false;
}
