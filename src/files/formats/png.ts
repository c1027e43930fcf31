import { bytesOf, hasText, join, numberAt, textAt, type Bytes } from './bytes.js';
import { densityOf, MOST_TAG_BYTES, type Header, type Tags } from './header.js';
import { inflateWhole, storingDeflater } from './zlib.js';

export const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';

/** The bits of a colour type. Grey has none of them. */
export const HAS_PALETTE = 1;
export const HAS_COLOR = 2;
export const HAS_ALPHA = 4;

const XMP_KEYWORD = 'XML:com.adobe.xmp\0';
const METRES_AN_INCH = 0.0254;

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
  return toLeft <= toUp && toLeft <= toCorner ? left : toUp <= toCorner ? up : corner;
}

let crcTable: Int32Array | undefined;

function crcOf(bytes: Uint8Array): number {
  const table = (crcTable ??= new Int32Array(256).map((_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  }));
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]!) & 255]! ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function pngChunk(name: string, ...body: (ArrayLike<number> | string)[]): Bytes {
  const chunk = join([[0, 0, 0, 0], name, ...body, [0, 0, 0, 0]]);
  chunk.set(bytesOf(chunk.length - 12, 4));
  chunk.set(bytesOf(crcOf(chunk.subarray(4, -4)), 4), chunk.length - 4);
  return chunk;
}

export interface PngChunk {
  name: string;
  body: Bytes;
  /** With its length, name and checksum. */
  whole: Bytes;
}

/** Those that the file holds whole. */
export function* pngChunksOf(file: Bytes): Generator<PngChunk> {
  for (let start = PNG_SIGNATURE.length, name = ''; name !== 'IEND';) {
    const end = start + 12 + numberAt(file, start, 4);
    if (end > file.length) return;
    name = textAt(file, start + 4, 4);
    yield { name, body: file.subarray(start + 8, end - 4), whole: file.subarray(start, end) };
    start = end;
  }
}

export function isIntact({ whole }: PngChunk): boolean {
  return crcOf(whole.subarray(4, -4)) === numberAt(whole, whole.length - 4, 4);
}

export function pngLayoutOf(file: Bytes): PngLayout {
  return { depth: file[24] ?? 0, colorType: file[25] ?? 0 };
}

export function readPng(file: Bytes): Header {
  const size = hasText(file, 12, 'IHDR') ? { width: numberAt(file, 16, 4), height: numberAt(file, 20, 4) } : undefined;
  const [tags, pngColor, pngText]: [Tags, Record<string, Bytes>, Bytes[]] = [{}, {}, []];
  const seen = new Set<string>();
  let frames = 0;
  for (const chunk of pngChunksOf(file)) {
    const { name, body } = chunk;
    if (name === 'fcTL' && seen.has('acTL')) frames++;
    const isText = ['tEXt', 'zTXt', 'iTXt'].includes(name);
    const kind = name === 'iTXt' && hasText(body, 0, XMP_KEYWORD) ? 'XMP' : name;
    // These hold another copy of the EXIF or the XMP, which would be out of date.
    if (
      isText &&
      kind === name &&
      !hasText(body, 0, 'Raw profile type') &&
      !/^(exif|tiff|XML):/.test(textAt(body, 0, 5)) &&
      isIntact(chunk)
    )
      pngText.push(chunk.whole);
    // Only the first of a kind counts, so that no file has us inflate more than twice.
    if (seen.has(kind) || (name !== 'IDAT' && !isIntact(chunk))) continue;
    seen.add(kind);
    if (kind === 'XMP') tags.xmp = xmpIn(body);
    else if (name === 'eXIf') tags.exif = body;
    else if (name === 'pHYs')
      tags.density = densityOf(numberAt(body, 0, 4), numberAt(body, 4, 4), body[8] ? METRES_AN_INCH : undefined);
    else if (seen.has('IDAT')) continue;
    else if (name === 'iCCP') tags.icc = inflateWhole(body.subarray(body.indexOf(0) + 2), MOST_TAG_BYTES);
    else if (body.length === { cICP: 4, gAMA: 4, cHRM: 32 }[name]) pngColor[name] = body;
  }
  // With this chunk, those two only say sRGB again, roughly.
  if (seen.has('sRGB')) for (const name of ['gAMA', 'cHRM']) delete pngColor[name];
  if (Object.keys(pngColor).length > 0) tags.pngColor = pngColor;
  // One frame that hides the default image is an animation too.
  const least = frames > 0 && seen.has('fdAT') ? 2 : 1;
  return { size, frames: Math.max(frames, least), isCutShort: !seen.has('IEND'), tags: { ...tags, pngText } };
}

function xmpIn(body: Bytes): Bytes | undefined {
  const language = XMP_KEYWORD.length + 2;
  const text = body.subarray(body.indexOf(0, body.indexOf(0, language) + 1) + 1);
  return body[XMP_KEYWORD.length] ? inflateWhole(text, MOST_TAG_BYTES) : text;
}

/** The chunks that come before the palette and the pixels. */
export function pngTagChunks({ icc, density, exif, xmp, pngColor = {}, pngText = [] }: Tags): Bytes[] {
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
  return chunks.concat(pngText);
}
