import { bytesOf, hasText, join, numberAt, where, without, type Bytes } from './bytes.js';
import { densityOf, MOST_TAG_BYTES, type Header, type Tags } from './header.js';
import { writeRawProfile } from './raw-profiles.js';
import { inflateWhole, storingDeflater } from './zlib.js';

export const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';

/** The bits of a colour type. Grey has none of them. */
export const HAS_PALETTE = 1;
export const HAS_COLOR = 2;
export const HAS_ALPHA = 4;

const XMP_KEYWORD = 'XML:com.adobe.xmp\0';
const METRES_AN_INCH = 0.0254;

const KNOWN_CHUNKS = new Set('IDAT IEND acTL fdAT XMP eXIf pHYs iCCP sRGB cICP mDCV cLLI gAMA cHRM'.split(' '));
const TEXT_CHUNKS = new Set(['tEXt', 'zTXt', 'iTXt']);
const MOST_TEXT_CHUNKS = 1000;
const FRAME_CONTROL_BYTES = 38;

/** How a PNG stores its pixels. */
export interface PngLayout {
  colorType: number;
  depth: number;
}

/** A layout, with what says which colour each sample stands for. */
export interface PngForm extends PngLayout {
  /** For an indexed PNG, each index's RGBA as one word, with red in its lowest byte. */
  palette?: number[] | undefined;
  /** For a PNG with no alpha, the red, green and blue samples of the one colour that is transparent. */
  key?: number[] | undefined;
}

export function samplesOf({ colorType }: PngLayout): number {
  return colorType & HAS_PALETTE ? 1 : (colorType & HAS_COLOR ? 3 : 1) + (colorType & HAS_ALPHA ? 1 : 0);
}

export function rowBytesOf(layout: PngLayout, width: number): number {
  return Math.ceil((width * samplesOf(layout) * layout.depth) / 8);
}

/** Paeth's guess at a byte: the neighbour nearest to left + up − corner. */
export function paethGuess(left: number, up: number, corner: number): number {
  const toLeft = Math.abs(up - corner);
  const toUp = Math.abs(left - corner);
  const toCorner = Math.abs(left + up - 2 * corner);
  // By masks, as noise would mislead a branch half of the time.
  const takesCorner = (toCorner - toUp) >> 31;
  const other = up ^ ((up ^ corner) & takesCorner);
  return left ^ ((left ^ other) & (((toUp - toLeft) | (toCorner - toLeft)) >> 31));
}

let crcTable: Int32Array | undefined;

function crcOf(bytes: Uint8Array, start: number, end: number): number {
  const table = (crcTable ??= new Int32Array(256).map((_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  }));
  let crc = -1;
  for (let i = start; i < end; i++) crc = table[(crc ^ bytes[i]!) & 255]! ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function pngChunk(name: string, ...body: (ArrayLike<number> | string)[]): Bytes {
  const chunk = join([[0, 0, 0, 0], name, ...body, [0, 0, 0, 0]]);
  chunk.set(bytesOf(chunk.length - 12, 4));
  chunk.set(bytesOf(crcOf(chunk, 4, chunk.length - 4), 4), chunk.length - 4);
  return chunk;
}

/** Where a chunk lies, with its length, name and checksum. It holds no bytes, as a file may have millions. */
export interface PngChunk {
  name: string;
  start: number;
  end: number;
}

/** The file's chunks, without a last one that is cut short. */
export function* pngChunksOf(file: Bytes, start = PNG_SIGNATURE.length): Generator<PngChunk> {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  for (let name = ''; name !== 'IEND';) {
    const end = start + 12 + (start + 4 > file.length ? 0 : view.getUint32(start));
    if (end > file.length) return;
    name = String.fromCharCode(file[start + 4]!, file[start + 5]!, file[start + 6]!, file[start + 7]!);
    yield { name, start, end };
    start = end;
  }
}

export function bodyOf(file: Bytes, { start, end }: PngChunk): Bytes {
  return file.subarray(start + 8, end - 4);
}

export function isIntact(file: Bytes, { start, end }: PngChunk): boolean {
  return crcOf(file, start + 4, end - 4) === numberAt(file, end - 4, 4);
}

export function pngLayoutOf(file: Bytes): PngLayout {
  return { depth: file[24] ?? 0, colorType: file[25] ?? 0 };
}

export function readPng(file: Bytes): Header {
  const size = hasText(file, 12, 'IHDR') ? { width: numberAt(file, 16, 4), height: numberAt(file, 20, 4) } : undefined;
  // Only the first of a kind counts, so that no file has us inflate more than twice.
  const firsts = new Map<string, PngChunk>();
  const pngText: Bytes[] = [];
  let [frames, isStillAFrame, hasDamagedTransparency] = [0, false, false];
  for (const chunk of pngChunksOf(file)) {
    const { name, start, end } = chunk;
    if (name === 'fcTL' && firsts.has('acTL')) frames++;
    // A damaged chunk of its length may have been the first frame's.
    if (end - start === FRAME_CONTROL_BYTES && !firsts.has('IDAT'))
      isStillAFrame ||= name === 'fcTL' || !isIntact(file, chunk);
    hasDamagedTransparency ||= name === 'tRNS' && !isIntact(file, chunk);
    const isXmp = name === 'iTXt' && end - start > XMP_KEYWORD.length && hasText(file, start + 8, XMP_KEYWORD);
    const kind = isXmp ? 'XMP' : name;
    if (TEXT_CHUNKS.has(kind) && pngText.length < MOST_TEXT_CHUNKS && isIntact(file, chunk))
      pngText.push(file.subarray(start, end));
    if (KNOWN_CHUNKS.has(kind) && !firsts.has(kind) && (name === 'IDAT' || isIntact(file, chunk)))
      firsts.set(kind, chunk);
  }

  const startOf = (kind: string): number => firsts.get(kind)?.start ?? Infinity;
  const isLate = (kind: string): boolean => firsts.has(kind) && startOf(kind) > startOf('IDAT');
  const bodyIn = (kind: string): Bytes | undefined => (firsts.has(kind) ? bodyOf(file, firsts.get(kind)!) : undefined);
  const [xmp, exif, density] = ['XMP', 'eXIf', 'pHYs'].map(bodyIn);
  const icc = isLate('iCCP') ? undefined : bodyIn('iCCP');
  const isSound = ([name, length]: [string, number]): boolean => !isLate(name) && bodyIn(name)?.length === length;
  const colorChunks = Object.entries({
    // The two after it give the light levels of HDR.
    ...(isSound(['cICP', 4]) && { cICP: 4, mDCV: 24, cLLI: 8 }),
    // With an sRGB chunk, these only say sRGB again, roughly.
    ...(!firsts.has('sRGB') && { gAMA: 4, cHRM: 32 }),
  })
    .filter(isSound)
    .map(([name]) => [name, bodyIn(name)!]);
  const hidesStill = frames > 0 && !isStillAFrame && firsts.has('fdAT');
  return {
    size,
    frames: Math.max(frames, 1),
    isCutShort: !firsts.has('IEND'),
    hasLateExif: isLate('eXIf'),
    hidesStill,
    hasDamagedTransparency,
    tags: {
      icc: icc && inflateWhole(icc.subarray(icc.indexOf(0) + 2), MOST_TAG_BYTES),
      pngColor: colorChunks.length > 0 ? Object.fromEntries(colorChunks) : undefined,
      density:
        density && densityOf(numberAt(density, 0, 4), numberAt(density, 4, 4), density[8] ? METRES_AN_INCH : undefined),
      exif,
      xmp: xmp && textIn('iTXt', xmp, MOST_TAG_BYTES),
      pngText,
    },
  };
}

/** What a text chunk holds after its keyword. Returns undefined if that is damaged, or inflates past `most` bytes. */
export function textIn(name: string, body: Bytes, most: number): Bytes | undefined {
  const afterKeyword = body.indexOf(0) + 1;
  if (name === 'tEXt') return body.subarray(afterKeyword);
  if (name === 'zTXt') return inflateWhole(body.subarray(afterKeyword + 1), most);
  const text = body.subarray(body.indexOf(0, body.indexOf(0, afterKeyword + 2) + 1) + 1);
  return body[afterKeyword] ? inflateWhole(text, most) : text;
}

export function pngWithoutExif(file: Bytes): Bytes {
  return without(
    file,
    where(pngChunksOf(file), ({ name }) => name === 'eXIf'),
  );
}

/** The chunks that come before the palette and the pixels. */
export function pngTagChunks({
  icc,
  density,
  exif,
  xmp,
  photoshop,
  comments = [],
  pngColor = {},
  pngText = [],
}: Tags): Bytes[] {
  const chunks = Object.entries(pngColor).map(([name, body]) => pngChunk(name, body));
  if (icc) {
    // Most profiles are under a kilobyte.
    const stream: Uint8Array[] = [];
    const deflater = storingDeflater((bytes) => stream.push(bytes));
    deflater.write(icc);
    deflater.close();
    chunks.push(pngChunk('iCCP', 'ICC profile\0\0', ...stream));
  }
  if (density) {
    const dots = [density.x, density.y].map((each) =>
      bytesOf(Math.round(density.isRatio ? each : each / METRES_AN_INCH), 4),
    );
    chunks.push(pngChunk('pHYs', ...dots, [density.isRatio ? 0 : 1]));
  }
  if (exif) chunks.push(pngChunk('eXIf', exif));
  if (xmp) chunks.push(pngChunk('iTXt', XMP_KEYWORD, [0, 0, 0, 0], xmp));
  if (photoshop) chunks.push(pngChunk('tEXt', writeRawProfile('iptc', photoshop)));
  return chunks.concat(comments.map(commentChunk), pngText);
}

/** A JPEG does not say how its comment is encoded. What is not UTF-8 is taken to be Latin-1. */
function commentChunk(comment: Bytes): Bytes {
  const isUtf8 = !new TextDecoder().decode(comment).includes('\ufffd');
  return isUtf8 ? pngChunk('iTXt', 'Comment\0', [0, 0, 0, 0], comment) : pngChunk('tEXt', 'Comment\0', comment);
}
