import { readBlockedError, sourceError } from '../../errors.js';
import { numberAt, where, type Bytes } from '../../formats/bytes.js';
import { bodyOf, isIntact, pngChunksOf } from '../../formats/png.js';
import { PROFILES } from '../../pixels/color-profile.js';
import { colorConverter } from '../../pixels/convert-colors.js';
import { inChannels, type PatchReader } from '../../pixels/patch-reader.js';
import { pastePatch, patchOf, rowsOf, type Patch } from '../../pixels/patch.js';
import { createRaster, encodingOf, hasAlpha, type Encoding } from '../../pixels/pixels.js';
import { stripReader } from '../../pixels/strip-reader.js';
import { boxOf, contains } from '../../plan/geometry/box.js';
import { canvasReadbackIsExact } from '../../platform/canvas.js';
import type { Size } from '../../types.js';
import { hasBrowserDecoder } from '../browser-codecs/browser-decoder.js';
import { composeFrames, type FramePart } from './compose-frames.js';
import { cutShortError, type ImageFile } from '../inspecting/identify.js';
import type { DecodeOptions, OpenedFile } from './opened-file.js';
import { uprightReader } from '../inspecting/orientation.js';
import { damagedPng, PngDecoder, type YieldToPage } from '../png-codec/png-decoder.js';
import { readerOfColors } from '../png-codec/png-indices.js';
import type { Route } from './route.js';

// The two routes on which we decode a PNG ourselves.

const DISPOSALS = ['keep', 'clear', 'restore'] as const;

/** Colours are converted so many rows at a time. */
const CONVERTED_ROWS = 64;

/** A PNG's values, as `stripReader` takes them. A strip may have more channels than `encoding`. */
interface StoredPng {
  size: Size;
  encoding: Encoding;
  stripRows: number;
  fill(strip: Patch): Promise<void>;
}

/** Opens a still, or the first frame of an animation. */
export async function openPng(
  file: ImageFile,
  route: Route,
  { outputType, yieldToPage }: DecodeOptions,
): Promise<OpenedFile> {
  const { bytes, size, isCutShort, hidesStill } = file.parsed!;
  const { name, profile, colorSpace, origin } = route;
  if (!size || size.width * size.height === 0) throw damagedPng('its header is wrong');
  const [data] = where(pngChunksOf(bytes), (chunk) => chunk.name === 'IDAT');
  if (!data && isCutShort) throw cutShortError('PNG');

  const keepsForm = outputType === 'image/png' && (name === 'png-carried' || profile === PROFILES[colorSpace]);
  // A frame is composed in colours.
  const keepsIndices = keepsForm && !hidesStill;
  const decoder = new PngDecoder(bytes, outputType === 'image/png', keepsIndices);
  const firstFrame =
    hidesStill && (await composeFrames(size, () => pngFramesOf(bytes, size, decoder, yieldToPage)).next()).value;
  const stored: StoredPng = firstFrame
    ? storedFrame(firstFrame.pixels)
    : {
        size,
        encoding: decoder.encoding,
        stripRows: decoder.stripRowsOf(size),
        fill: decoder.open(size, data?.start ?? bytes.length, yieldToPage),
      };
  const values = readerOfPng(stored, route, yieldToPage);
  const palette = keepsIndices ? decoder.form.palette : undefined;
  const own = palette ? readerOfColors(values, palette, decoder.content) : values;
  return {
    reader: inChannels(own, 4),
    own,
    origin,
    pngForm: keepsForm ? decoder.form : undefined,
    indices: palette && inChannels(values, 2),
  };
}

/** How often an animation plays, where 0 is for ever. */
export function pngPlaysOf(bytes: Bytes): number {
  const [control] = where(pngChunksOf(bytes), ({ name }) => name === 'acTL');
  if (!control || !isIntact(bytes, control)) throw damagedPng('a checksum of its animation is wrong');
  return numberAt(bodyOf(bytes, control), 4, 4);
}

export async function* pngFramesOf(
  bytes: Bytes,
  size: Size,
  decoder: PngDecoder,
  yieldToPage: YieldToPage,
): AsyncGenerator<FramePart> {
  for (const chunk of where(pngChunksOf(bytes), ({ name }) => name === 'fcTL')) {
    if (!isIntact(bytes, chunk)) throw damagedPng('a checksum of its animation is wrong');
    const field = (start: number, length = 4): number => numberAt(bodyOf(bytes, chunk), start, length);
    const box = { width: field(4), height: field(8), x: field(12), y: field(16) };
    if (box.width * box.height === 0 || !contains(boxOf(size), box))
      throw damagedPng('a frame lies outside the picture');
    const fill = decoder.open(box, chunk.end, yieldToPage);
    const pixels = patchOf(createRaster(box, { ...decoder.encoding, channels: 4 }));
    await fill(pixels);
    yield {
      patch: { ...pixels, ...box },
      milliseconds: (1000 * field(20, 2)) / (field(22, 2) || 100),
      disposal: DISPOSALS[field(24, 1)] ?? 'keep',
      blends: field(25, 1) > 0,
    };
  }
}

/** A frame that has been composed. */
export function storedFrame(pixels: Patch): StoredPng {
  const { width, height } = pixels;
  const fill = async (strip: Patch): Promise<void> => pastePatch(strip, pixels, strip);
  return { size: { width, height }, encoding: encodingOf(pixels), stripRows: CONVERTED_ROWS, fill };
}

/** Takes a PNG's values the rest of their route, and reads them upright. */
export function readerOfPng(
  { size, encoding, stripRows, fill }: StoredPng,
  { name, profile, colorSpace, origin }: Route,
  yieldToPage: YieldToPage,
): PatchReader {
  const readerIn = (changes: Partial<Encoding>, fillStrip = fill): PatchReader =>
    uprightReader(stripReader(size, { ...encoding, ...changes }, stripRows, fillStrip), origin.applied);
  if (name === 'png-carried') return readerIn({ profile });
  if (!profile) {
    if (hasBrowserDecoder() && !canvasReadbackIsExact())
      throw readBlockedError('a canvas', 'convert this PNG to sRGB first');
    throw sourceError(
      'a PNG with a colour profile that cannot be converted here. Convert it to sRGB first, or rotate it into another PNG with no coloured background.',
    );
  }
  if (profile === PROFILES[colorSpace]) return readerIn({ colorSpace });
  const convert = colorConverter(profile, colorSpace, 2 ** encoding.depth - 1);
  const converted = readerIn({ colorSpace, channels: 4 }, async (strip) => {
    await fill(strip);
    for (let y = strip.y, end = y + strip.height; y < end; y += CONVERTED_ROWS) {
      await yieldToPage();
      convert(rowsOf(strip, y, Math.min(CONVERTED_ROWS, end - y)).data as Uint8ClampedArray | Uint16Array);
    }
  });
  return { ...converted, content: { isGrey: false, isOpaque: !hasAlpha(encoding) } };
}
