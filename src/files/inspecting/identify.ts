import { sourceError, type RotationError } from '../../errors.js';
import { textAt, type Bytes } from '../../formats/bytes.js';
import { readExif, type Exif } from '../../formats/exif.js';
import { readGif } from '../../formats/gif.js';
import type { Header, Tags } from '../../formats/header.js';
import { readHeifTags } from '../../formats/heif.js';
import { readJpeg } from '../../formats/jpeg.js';
import { readPng } from '../../formats/png.js';
import { readWebp } from '../../formats/webp.js';
import { isSoundProfile } from './colors.js';

/** Enough to reach the root element of an SVG behind its comments. */
const HEAD_BYTES = 65_536;

/** The first bytes of each format, in the order in which they are tried. */
// oxlint-disable no-control-regex
const SIGNATURES = {
  PNG: /^\x89PNG/,
  JPEG: /^\xff\xd8\xff/,
  GIF: /^GIF8[79]a/,
  WebP: /^RIFF.{4}WEBP/s,
  AVIF: /^.{4}ftyp.{0,36}avi[fs]/s,
  HEIC: /^.{4}ftyp(hei[cxms]|hev[cx]|m[is]f1)/s,
  video: /^.{4}ftyp|^\x1aE\xdf\xa3/s,
  TIFF: /^(II[*+]\0|MM\0[*+])/,
  'JPEG XL': /^\xff\n|^.{4}JXL /s,
  'JPEG 2000': /^.{4}jP {2}/s,
  BMP: /^BM.{4}\0{4}/s,
  Photoshop: /^8BPS/,
  PDF: /^%PDF/,
};

const READERS: Partial<Record<FileKind, (file: Bytes) => Header & { bytes?: Bytes }>> = {
  PNG: readPng,
  JPEG: readJpeg,
  GIF: readGif,
  WebP: readWebp,
};

export type FileKind = keyof typeof SIGNATURES | 'SVG';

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

function read(part: Blob): Promise<Bytes> {
  return part.arrayBuffer().then(
    (buffer) => new Uint8Array(buffer),
    (cause: unknown) =>
      Promise.reject(sourceError(`a file that could not be read (${String(cause)}). Choose it again.`, { cause })),
  );
}

/** Goes by the file's content, whatever its MIME type says. */
export async function kindOf(blob: Blob): Promise<FileKind | undefined> {
  const head = await read(blob.slice(0, HEAD_BYTES));
  const start = textAt(head, 0, 64);
  const text = new TextDecoder().decode(head);
  if (/^\s*</.test(text) && /<(\w{1,40}:)?svg[\s>]/.test(text)) return 'SVG';
  return (Object.keys(SIGNATURES) as (keyof typeof SIGNATURES)[]).find((name) => SIGNATURES[name].test(start));
}

/** Damaged tags are left out. */
export async function identify(blob: Blob): Promise<ImageFile> {
  if (blob.size === 0) throw sourceError('an empty file. Pass an image.');
  const kind = await kindOf(blob);
  const reader = kind && READERS[kind];
  const isHeif = kind === 'AVIF' || kind === 'HEIC';
  if (!reader && !isHeif) return { ...NO_ORIGIN, blob, kind, parsed: undefined };

  const bytes = await read(blob);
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
