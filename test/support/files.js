import { expect } from 'vitest';
import { commands } from 'vitest/browser';
import { shown } from './pictures.js';

export function imageOf(blob) {
  return Object.assign(new Image(), { src: URL.createObjectURL(blob) });
}

export async function shownFile(blob) {
  const image = imageOf(blob);
  await image.decode();
  return shown(image, image.naturalWidth, image.naturalHeight);
}

// sharp makes the files, and reads them.

export const make = async ({ data, ...raw }, ...steps) =>
  new Blob([Uint8Array.from(await commands.sharpMake({ channels: 4, ...raw }, [...data], steps))]);
export async function read(file, options) {
  const facts = await commands.sharpRead([...new Uint8Array(await file.arrayBuffer())], options ?? {});
  return { ...facts, pixels: { ...facts.pixels, data: Uint8Array.from(facts.pixels.data) } };
}

export const near = (color, digits = -0.9) => color.map((level) => expect.closeTo(level, digits));

export const encodes = async (type) =>
  (
    await new OffscreenCanvas(1, 1)
      .getContext('2d')
      .canvas.convertToBlob({ type })
      .catch(() => ({}))
  ).type === type;
