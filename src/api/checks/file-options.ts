import type { FileOptions } from '../../files/writing/write-file.js';
import type { BlobOptions } from '../../types.js';
import { checkChoice, mustBe } from './values.js';

/** Browsers' own defaults differ, and go up to 1. */
const DEFAULT_QUALITIES: Record<string, number> = { 'image/jpeg': 0.92, 'image/webp': 0.85 };

export const FILE_OPTION_NAMES = ['type', 'quality', 'metadata', 'animated', 'lossless'];

export function resolveFileOptions({
  lossless = false,
  type = lossless ? 'image/jpeg' : 'image/png',
  quality,
  metadata = 'strip',
  animated = false,
}: BlobOptions = {}): FileOptions & { animated: boolean; lossless: boolean } {
  if (typeof type !== 'string') throw mustBe('invalid-option', 'type', "a MIME type, such as 'image/png'", type);
  if (quality !== undefined && !(Number.isFinite(quality) && quality >= 0 && quality <= 1)) {
    throw mustBe('invalid-option', 'quality', 'a number from 0 to 1', quality);
  }
  if (typeof animated !== 'boolean') throw mustBe('invalid-option', 'animated', 'true or false', animated);
  if (typeof lossless !== 'boolean') throw mustBe('invalid-option', 'lossless', 'true or false', lossless);
  const mimeType = type.toLowerCase();
  if (lossless && mimeType !== 'image/jpeg')
    throw mustBe('invalid-option', 'type', "'image/jpeg' with lossless: true, or left out", type);
  if (lossless && quality !== undefined)
    throw mustBe('invalid-option', 'quality', 'left out with lossless: true, which encodes nothing', quality);
  if (lossless && animated)
    throw mustBe('invalid-option', 'animated', 'left out with lossless: true, as a JPEG has one frame', animated);
  if (animated && mimeType !== 'image/png')
    throw mustBe(
      'invalid-option',
      'type',
      "'image/png' with animated: true, the one animation that can be written",
      type,
    );
  return {
    type: mimeType,
    quality: quality ?? DEFAULT_QUALITIES[mimeType],
    metadata: checkChoice('invalid-option', 'metadata', metadata, ['strip', 'keep']),
    animated,
    lossless,
  };
}
