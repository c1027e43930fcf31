import { sourceError } from '../../errors.js';
import { textAt, type Bytes } from '../../formats/bytes.js';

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

export type FileKind = keyof typeof SIGNATURES | 'SVG';

/** The kinds whose header the library reads by itself. */
const PARSED = ['PNG', 'JPEG', 'GIF', 'WebP'] as const;

export type ParsedKind = (typeof PARSED)[number];

export function isParsed(kind: FileKind | undefined): kind is ParsedKind {
  return PARSED.includes(kind as ParsedKind);
}

export function readBytes(part: Blob): Promise<Bytes> {
  return part.arrayBuffer().then(
    (buffer) => new Uint8Array(buffer),
    (cause: unknown) =>
      Promise.reject(sourceError(`a file that could not be read (${String(cause)}). Choose it again.`, { cause })),
  );
}

/** Goes by the file's content, whatever its MIME type says. */
export async function kindOf(blob: Blob): Promise<FileKind | undefined> {
  const head = await readBytes(blob.slice(0, HEAD_BYTES));
  const start = textAt(head, 0, 64);
  const text = new TextDecoder().decode(head);
  if (/^\s*</.test(text) && /<(\w{1,40}:)?svg[\s>]/.test(text)) return 'SVG';
  return (Object.keys(SIGNATURES) as (keyof typeof SIGNATURES)[]).find((name) => SIGNATURES[name].test(start));
}
