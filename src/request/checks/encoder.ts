import { readBlockedError, type RotationError } from '../../errors.js';
import { canEncode, tooLargeToEncode } from '../../files/browser-codecs/browser-encoder.js';
import { canvasReadbackIsExact } from '../../platform/canvas.js';
import type { Size } from '../../types.js';
import { mustBe } from './values.js';

/** Past these, Chromium crops the picture without a word. */
const MAX_SIDES: Record<string, number> = { 'image/jpeg': 65_500, 'image/webp': 16_383 };

/** Why this type cannot be written here, if it cannot. */
export async function refusalToEncode(type: string): Promise<RotationError | undefined> {
  if (type === 'image/png') return undefined;
  if (!(await canEncode(type)))
    return mustBe('invalid-option', 'type', "one that can be encoded here, such as 'image/png'", type);
  return canvasReadbackIsExact() ? undefined : readBlockedError('a canvas', "save as 'image/png', which needs none");
}

export function checkEncodedSize(type: string, size: Size): void {
  if (Math.max(size.width, size.height) > (MAX_SIDES[type] ?? Infinity)) throw tooLargeToEncode(type, size);
}
