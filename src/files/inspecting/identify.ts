import { sourceError, type RotationError } from '../../errors.js';
import type { Bytes } from '../../formats/bytes.js';
import { readExif, type Exif } from '../../formats/exif.js';
import { readGif } from '../../formats/gif.js';
import type { Header, Tags } from '../../formats/header.js';
import { readHeifTags } from '../../formats/heif.js';
import { readJpeg } from '../../formats/jpeg.js';
import { readPng } from '../../formats/png.js';
import { readWebp } from '../../formats/webp.js';
import { isSoundProfile } from './colors.js';
import { isParsed, kindOf, readBytes, type FileKind, type ParsedKind } from './file-kind.js';

const READERS: Record<ParsedKind, (file: Bytes) => Header & { bytes?: Bytes }> = {
  PNG: readPng,
  JPEG: readJpeg,
  GIF: readGif,
  WebP: readWebp,
};

/** The tags and the orientation of a source file, which the saved file may need. */
export interface Origin {
  tags: Tags;
  /** `tags.exif`, parsed. */
  exif: Exif | undefined;
  /** The orientation that opening the file applies. */
  applied: number;
  /** The orientation that it leaves, though some readers honour it. */
  pending: number;
  /** Whether opening it has converted its values, so that its colour tags no longer apply. */
  isConverted: boolean;
}

export const NO_ORIGIN: Origin = { tags: {}, exif: undefined, applied: 1, pending: 1, isConverted: false };

export interface ImageFile extends Origin {
  blob: Blob;
  kind: FileKind | undefined;
  /** The parsed header. Only PNG, JPEG, WebP and GIF have one. */
  parsed: (Header & { bytes: Bytes }) | undefined;
}

/** Damaged tags are left out. */
export async function identify(blob: Blob): Promise<ImageFile> {
  if (blob.size === 0) throw sourceError('an empty file. Pass an image.');
  const kind = await kindOf(blob);
  const reader = isParsed(kind) ? READERS[kind] : undefined;
  const isHeif = kind === 'AVIF' || kind === 'HEIC';
  if (!reader && !isHeif) return { ...NO_ORIGIN, blob, kind, parsed: undefined };

  const bytes = await readBytes(blob);
  const parsed = reader ? { bytes, ...reader(bytes) } : undefined;
  const tags = parsed?.tags ?? readHeifTags(bytes);
  const exif = readExif(tags.exif);
  if (tags.icc && !isSoundProfile(tags.icc)) tags.icc = undefined;
  if (!tags.density || tags.density.isRatio) tags.density = exif?.density ?? tags.density;
  // A file has the one orientation that Chromium and Firefox show. In AVIF and HEIC, the tag only repeats what their boxes say.
  const orientation = parsed?.hasLateExif ? 1 : (exif?.orientation ?? 1);
  const [applied, pending] = kind === 'WebP' ? [1, orientation] : [orientation, 1];
  return { blob, kind, parsed, tags, exif, applied, pending, isConverted: false };
}

export function cutShortError(kind: FileKind | undefined): RotationError {
  return sourceError(`a ${kind} file that is cut short: its end is missing. Get it again from where it came.`);
}
