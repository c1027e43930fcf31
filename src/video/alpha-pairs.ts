import { createPatch, type Patch } from '../pixels/patch.js';
import { fullValue } from '../pixels/pixels.js';
import type { Point } from '../types.js';

// A plane is turned together with its alpha, so that what transparent pixels hide does not bleed into the rest.

/** A raster of two channels: the plane, and the mean alpha under each of its samples. `most` is what an opaque pixel holds. */
export function pairedWithAlpha(plane: Patch, sampling: Point, alpha: Patch, most: number): Patch {
  const pairs = createPatch(plane, { ...plane, channels: 2 });
  const scale = fullValue(plane) / most / 4;
  for (let y = 0, i = 0; y < plane.height; y++) {
    const upper = y * sampling.y * alpha.width;
    const lower = (Math.min((y + 1) * sampling.y, alpha.height) - 1) * alpha.width;
    for (let x = 0; x < plane.width; x++, i++) {
      const left = x * sampling.x;
      const right = Math.min(left + sampling.x, alpha.width) - 1;
      const sum =
        alpha.data[upper + left]! + alpha.data[upper + right]! + alpha.data[lower + left]! + alpha.data[lower + right]!;
      pairs.data[2 * i] = plane.data[i]!;
      pairs.data[2 * i + 1] = Math.round(sum * scale);
    }
  }
  return pairs;
}

/** Takes the first channel. A filter leaves a zero where there is no alpha, which would be green. That becomes `hidden`, if given. */
export function takeSamples({ data }: Patch, plane: Patch, hidden: number | undefined): void {
  for (let i = 0; i < plane.data.length; i++) plane.data[i] = data[2 * i + 1] ? data[2 * i]! : (hidden ?? data[2 * i]!);
}

export function takeAlpha(pairs: Patch, alpha: Patch, most: number): void {
  const scale = most / fullValue(pairs);
  for (let i = 0; i < alpha.data.length; i++) alpha.data[i] = Math.round(pairs.data[2 * i + 1]! * scale);
}
