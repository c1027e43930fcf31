import { readBlockedError, sourceError } from '../../errors.js';
import { numberAt, where, type Bytes } from '../../formats/bytes.js';
import { bodyOf, isIntact, pngChunksOf } from '../../formats/png.js';
import { PROFILES } from '../../pixels/color-profile.js';
import { colorConverter } from '../../pixels/convert-colors.js';
import { readerOf, withProfile, type PatchReader } from '../../pixels/patch-reader.js';
import { fullValue } from '../../pixels/pixels.js';
import { boxOf, contains } from '../../plan/geometry/box.js';
import { canvasReadbackIsExact } from '../../platform/canvas.js';
import type { Size } from '../../types.js';
import { hasBrowserDecoder } from '../browser-codecs/browser-decoder.js';
import { composeFrames, type FramePart } from './compose-frames.js';
import { cutShortError, type ImageFile } from '../inspecting/identify.js';
import type { DecodeOptions, OpenedFile } from './opened-file.js';
import { uprightReader } from '../inspecting/orientation.js';
import { damagedPng, PngDecoder, type PngPixels, type YieldToPage } from '../png-codec/png-decoder.js';
import { readerOfColors } from '../png-codec/png-indices.js';
import type { Route } from './route.js';

// The two routes on which we decode a PNG ourselves.

const DISPOSALS = ['keep', 'clear', 'restore'] as const;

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
  const pixels = hidesStill
    ? (await composeFrames(size, () => pngFramesOf(bytes, size, decoder, yieldToPage)).next()).value!.pixels
    : await decoder.decode(size, data?.start ?? bytes.length, yieldToPage);
  const reader = await readerOfPng(pixels as PngPixels, route, yieldToPage);
  const palette = keepsIndices ? decoder.form.palette : undefined;
  return {
    reader: palette ? readerOfColors(reader, palette) : reader,
    origin,
    pngForm: keepsForm ? decoder.form : undefined,
    indices: palette && reader,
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
    yield {
      patch: { ...box, ...(await decoder.decode(box, chunk.end, yieldToPage)), channels: 4 },
      milliseconds: (1000 * field(20, 2)) / (field(22, 2) || 100),
      disposal: DISPOSALS[field(24, 1)] ?? 'keep',
      blends: field(25, 1) > 0,
    };
  }
}

/** Takes a PNG's values the rest of their route, in place, and reads them upright. */
export async function readerOfPng(
  pixels: PngPixels,
  { name, profile, colorSpace, origin }: Route,
  yieldToPage: YieldToPage,
): Promise<PatchReader> {
  const reader = uprightReader(readerOf({ ...pixels, channels: 4 }), origin.applied);
  if (name === 'png-carried') return withProfile(reader, profile);
  if (!profile) {
    if (hasBrowserDecoder() && !canvasReadbackIsExact())
      throw readBlockedError('a canvas', 'convert this PNG to sRGB first');
    throw sourceError(
      'a PNG with a colour profile that cannot be converted here. Convert it to sRGB first, or rotate it into another PNG with no coloured background.',
    );
  }
  if (profile !== PROFILES[colorSpace]) {
    const { data, width } = pixels;
    const convert = colorConverter(profile, colorSpace, fullValue(pixels));
    for (let start = 0; start < data.length; start += 64 * width) {
      await yieldToPage();
      convert(data.subarray(start, start + 64 * width));
    }
  }
  return { ...reader, encoding: { ...reader.encoding, colorSpace } };
}
