import { RotationError } from '../../errors.js';
import type { Size } from '../../types.js';

/** Throws `too-large` unless a picture fits in one texture, as real-time drawing needs. */
export function checkFits({ maxSide }: { maxSide: number }, name: string, { width, height }: Size): void {
  if (width <= maxSide && height <= maxSide) return;
  throw new RotationError(
    'too-large',
    `${name} is ${width}×${height}, past this device's limit of ${maxSide} px a side. ` +
      'Use rotate(), which works in tiles.',
  );
}
