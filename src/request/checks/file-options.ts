import type { Tagging } from '../../files/metadata/change.js';
import type { BlobOptions } from '../../types.js';
import { checkChoice, mustBe } from './values.js';

export const FILE_OPTION_NAMES = ['type', 'quality', 'metadata', 'animated', 'lossless', 'density'];

/** What JFIF can hold. */
const MOST_DENSITY = 65_535;

export interface FileOptions extends Tagging {
  /** A MIME type in lower case, or `'source'`. */
  type: string;
  quality: number | undefined;
  animated: boolean;
  lossless: boolean | 'auto';
}

export function resolveFileOptions({
  lossless = false,
  type = lossless ? 'source' : 'image/png',
  quality,
  metadata = 'strip',
  animated = false,
  density,
}: BlobOptions = {}): FileOptions {
  if (typeof type !== 'string')
    throw mustBe('invalid-option', 'type', "a MIME type, such as 'image/png', or 'source'", type);
  if (quality !== undefined && !(Number.isFinite(quality) && quality >= 0 && quality <= 1)) {
    throw mustBe('invalid-option', 'quality', 'a number from 0 to 1', quality);
  }
  if (
    density !== undefined &&
    density !== 'scaled' &&
    !(Number.isFinite(density) && density >= 1 && density <= MOST_DENSITY)
  )
    throw mustBe('invalid-option', 'density', "pixels an inch from 1 to 65,535, or 'scaled'", density);
  if (typeof animated !== 'boolean') throw mustBe('invalid-option', 'animated', 'true or false', animated);
  if (typeof lossless !== 'boolean' && lossless !== 'auto')
    throw mustBe('invalid-option', 'lossless', "'auto', true or false", lossless);
  const options = { type: type.toLowerCase(), quality, animated, lossless, density };
  if (lossless === true && !mayGive('image/jpeg', options))
    throw mustBe('invalid-option', 'type', "'image/jpeg' with lossless: true, or left out", type);
  if (lossless === true && quality !== undefined)
    throw mustBe('invalid-option', 'quality', 'left out with lossless: true, which encodes nothing', quality);
  if (lossless === true && animated)
    throw mustBe('invalid-option', 'animated', 'left out with lossless: true, as a JPEG has one frame', animated);
  if (animated && !mayGive('image/png', options))
    throw mustBe(
      'invalid-option',
      'type',
      "'image/png' with animated: true, the one animation that can be written",
      type,
    );
  return { ...options, metadata: checkChoice('invalid-option', 'metadata', metadata, ['strip', 'keep']) };
}

export function mayGive(mimeType: string, { type }: Pick<FileOptions, 'type'>): boolean {
  return type === mimeType || type === 'source';
}
