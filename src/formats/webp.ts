import type { Size } from '../types.js';
import { bytesOf, join, numberAt, textAt, where, type Bytes } from './bytes.js';
import type { FramePlacement, Header, Tags } from './header.js';
import { fromTiffHeader } from './tiff.js';

const FIRST_CHUNK = 12;

/** The flags in WebP's extended header. */
const FLAGS = { icc: 32, alpha: 16, exif: 8, xmp: 4 };

const littleAt = (bytes: Uint8Array, start: number, length: number): number => numberAt(bytes, start, length, true);

const PICTURE_CHUNKS = ['ALPH', 'VP8 ', 'VP8L'];

interface Chunk {
  name: string;
  body: Bytes;
}

function chunksOf(file: Bytes): Generator<Chunk> {
  return chunksIn(file.subarray(0, 8 + littleAt(file, 4, 4)), FIRST_CHUNK);
}

function* chunksIn(file: Bytes, start: number): Generator<Chunk> {
  while (start + 8 <= file.length) {
    const length = littleAt(file, start + 4, 4);
    yield { name: textAt(file, start, 4), body: file.subarray(start + 8, start + 8 + length) };
    start += 8 + length + (length % 2);
  }
}

export function readWebp(file: Bytes): Header {
  const isCutShort = file.length < 8 + littleAt(file, 4, 4);
  const header: Header = { size: undefined, frames: 0, isCutShort, tags: {} };
  for (const { name, body } of chunksOf(file)) {
    const lossless = littleAt(body, 1, 4);
    if (name === 'VP8X') header.size ??= { width: littleAt(body, 4, 3) + 1, height: littleAt(body, 7, 3) + 1 };
    else if (name === 'VP8 ')
      header.size ??= { width: littleAt(body, 6, 2) & 0x3fff, height: littleAt(body, 8, 2) & 0x3fff };
    else if (name === 'VP8L')
      header.size ??= { width: (lossless & 0x3fff) + 1, height: ((lossless >> 14) & 0x3fff) + 1 };
    else if (name === 'ICCP') header.tags.icc ??= body;
    else if (name === 'EXIF') header.tags.exif ??= fromTiffHeader(body);
    else if (name === 'XMP ') header.tags.xmp ??= body;
    if (['VP8 ', 'VP8L', 'ANMF'].includes(name)) header.frames++;
  }
  // The end may lie in the last frame.
  if (isCutShort && header.frames > 0) header.frames--;
  return header;
}

function chunk(name: string, body: ArrayLike<number> | undefined): Bytes[] {
  return body ? [join([name, bytesOf(body.length, 4, true), body, body.length % 2 ? [0] : []])] : [];
}

/** A file that is still whole, with none of these tags for a browser to apply. A chunk of an unknown name is passed over. */
export function webpWithout(file: Bytes, tags: ('icc' | 'exif')[]): Bytes {
  const copy = file.slice();
  for (const { name, body } of chunksOf(copy)) {
    for (const tag of tags) {
      if (name === 'VP8X') body[0]! &= ~FLAGS[tag];
      if (name === { icc: 'ICCP', exif: 'EXIF' }[tag]) copy.set(join(['JUNK']), body.byteOffset - 8);
    }
  }
  return copy;
}

/** How often an animation plays, where 0 is for ever. */
export function webpPlaysOf(file: Bytes): number {
  const [control] = where(chunksOf(file), ({ name }) => name === 'ANIM');
  return control ? littleAt(control.body, 4, 2) : 0;
}

/** An animation's frames, each as a still file with this profile. */
export function* webpFramesOf(file: Bytes, icc: Bytes | undefined): Generator<FramePlacement & { still: Bytes }> {
  for (const { body } of where(chunksOf(file), ({ name }) => name === 'ANMF')) {
    const [x, y, width, height, milliseconds] = [0, 3, 6, 9, 12].map((at) => littleAt(body, at, 3)) as [
      number,
      number,
      number,
      number,
      number,
    ];
    const box = { x: 2 * x, y: 2 * y, width: width + 1, height: height + 1 };
    const still = webpOf(chunksIn(body, 16), { icc }, box);
    yield { box, milliseconds, blends: !(body[15]! & 2), disposal: body[15]! & 1 ? 'clear' : 'keep', still };
  }
}

/** Puts these tags in place of those that a browser's encoder wrote. WebP has no place for a density but EXIF. */
export function tagWebp(file: Bytes, tags: Tags, size: Size): Bytes {
  return tags.icc || tags.exif || tags.xmp ? webpOf(chunksOf(file), tags, size) : file;
}

/** A still file of the picture among these chunks, which is one or two of them. */
function webpOf(among: Iterable<Chunk>, { icc, exif, xmp }: Tags, { width, height }: Size): Bytes {
  const [first, second] = where(among, ({ name }) => PICTURE_CHUNKS.includes(name));
  const picture = [first ?? [], second ?? []].flat();
  const hasAlpha = picture.some(({ name, body }) => name === 'ALPH' || (name === 'VP8L' && body[4]! & 16));
  const flags = (icc ? FLAGS.icc : 0) | (hasAlpha ? FLAGS.alpha : 0) | (exif ? FLAGS.exif : 0) | (xmp ? FLAGS.xmp : 0);
  const chunks = [
    ...chunk('VP8X', [flags, 0, 0, 0, ...bytesOf(width - 1, 3, true), ...bytesOf(height - 1, 3, true)]),
    ...chunk('ICCP', icc),
    ...picture.flatMap(({ name, body }) => chunk(name, body)),
    ...chunk('EXIF', exif),
    ...chunk('XMP ', xmp),
  ];
  return join([
    'RIFF',
    bytesOf(
      chunks.reduce((sum, { length }) => sum + length, 4),
      4,
      true,
    ),
    'WEBP',
    ...chunks,
  ]);
}
