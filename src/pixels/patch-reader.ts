import { boxOf, type Box } from '../plan/geometry/box.js';
import type { Raster, Size } from '../types.js';
import { contentOf, pasteChannels, type Content } from './channels.js';
import type { ColorProfile } from './color-profile.js';
import { PatchMemory } from './patch-memory.js';
import { patchOf, type Patch } from './patch.js';
import { encodingOf, type Encoding } from './pixels.js';

/** A picture that is read a piece at a time, so that it is never copied whole. */
export interface PatchReader {
  size: Size;
  encoding: Encoding;
  /** What is known of its pixels, where that is more than its channels say. */
  content?: Content | undefined;
  /** A patch that holds at least this box. It may lie in `memory`, and then lasts until that is used again. */
  read(box: Box, memory: PatchMemory): Promise<Patch>;
  /**
   * For a file that is decoded as it is read: no row above `end` will be read again. It must be called with `Infinity` at last, as
   * it rejects if a row that nobody has read is damaged.
   */
  passRows?: ((end: number) => Promise<void>) | undefined;
  /** For vector art: the same picture, drawn at the size that `enlargementFor` gives. It needs no closing. */
  drawnAt?: (size: Size) => PatchReader;
  /**
   * For a JPEG's planes: the picture after a plain halving of both sides, which is made with no RGBA of the full size. It differs
   * by rounding, and where a colour would have been clipped. It needs no closing.
   */
  halved?: PatchReader | undefined;
  close(): void;
}

export function readerOf(pixels: Raster): PatchReader {
  const patch = patchOf(pixels);
  const { width, height } = patch;
  return { size: { width, height }, encoding: encodingOf(pixels), read: async () => patch, close() {} };
}

export function knownContentOf({ content, encoding }: PatchReader): Content {
  return content ?? contentOf(encoding);
}

/** The same values, taken to be in this profile. */
export function withProfile(reader: PatchReader, profile: ColorProfile | undefined): PatchReader {
  return { ...reader, encoding: { ...reader.encoding, profile } };
}

/** The same picture in other channels, which must hold its content. */
export function inChannels(reader: PatchReader, channels: Encoding['channels']): PatchReader {
  if (channels === reader.encoding.channels) return reader;
  const encoding = { ...reader.encoding, channels };
  return {
    ...reader,
    encoding,
    content: knownContentOf(reader),
    async read(box, memory) {
      const input = await reader.read(box, memory.input);
      const patch = memory.patchFor(box, encoding);
      pasteChannels(patch, input, box);
      return patch;
    },
  };
}

/** All of a small picture. */
export async function readAndClose(reader: PatchReader): Promise<Patch['data']> {
  return (await reader.read(boxOf(reader.size), new PatchMemory()).finally(reader.close)).data;
}
