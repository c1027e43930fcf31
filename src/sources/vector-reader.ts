import { PROFILES } from '../pixels/color-profile.js';
import { convertingReader } from '../pixels/convert-colors.js';
import type { PatchReader } from '../pixels/patch-reader.js';
import { createPatch, pastePatch, type Patch } from '../pixels/patch.js';
import { createRaster, SRGB_BYTES } from '../pixels/pixels.js';
import { intersection, splitBox, type Box } from '../plan/geometry/box.js';
import { hasWideCanvas, SAFE_CANVAS } from '../platform/canvas.js';
import type { Size } from '../types.js';
import { readDrawing } from './browser-source.js';

/** Reads an SVG of the size `own` as it is drawn at `size`. Nobody else may change `image`. */
export function vectorReader(
  image: HTMLImageElement,
  own: Size,
  size: Size,
  colorSpace: PredefinedColorSpace,
): PatchReader {
  return readerIn(colorSpace, size, (box) => drawVector(image, own, size, box, colorSpace));
}

/** The same for a caller's `<img>`, which may change once the call returns. So the box that `shows` is drawn now, and the rest is empty. */
export function captureVector(
  image: HTMLImageElement,
  own: Size,
  size: Size,
  shows: Box,
  colorSpace: PredefinedColorSpace,
): PatchReader {
  const drawn = { ...createRaster(shows, SRGB_BYTES), ...shows };
  for (const piece of splitBox(shows, SAFE_CANVAS)) pastePatch(drawn, drawVector(image, own, size, piece, colorSpace));
  return readerIn(colorSpace, size, (box) => {
    const [patch, held] = [createPatch(box, drawn), intersection(box, drawn)];
    if (held) pastePatch(patch, drawn, held);
    return patch;
  });
}

function readerIn(colorSpace: PredefinedColorSpace, size: Size, read: (box: Box) => Patch): PatchReader {
  const encoding = { ...SRGB_BYTES, colorSpace: drawable(colorSpace) };
  const reader = { size, encoding, read: async (box: Box) => read(box), close() {} };
  return encoding.colorSpace === colorSpace ? reader : convertingReader(reader, PROFILES.srgb, colorSpace);
}

function drawable(colorSpace: PredefinedColorSpace): PredefinedColorSpace {
  return hasWideCanvas() ? colorSpace : 'srgb';
}

function drawVector(image: HTMLImageElement, own: Size, size: Size, box: Box, colorSpace: PredefinedColorSpace): Patch {
  return readDrawing(box, { readable: true, colorSpace: drawable(colorSpace) }, (context) => {
    context.setTransform(size.width / own.width, 0, 0, size.height / own.height, -box.x, -box.y);
    context.drawImage(image, 0, 0, own.width, own.height);
  });
}
