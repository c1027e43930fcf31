import type { Box } from '../plan/geometry/box.js';
import type { Raster, Size } from '../types.js';
import type { ColorProfile } from './color-profile.js';
import { patchOf, type Patch } from './patch.js';
import { encodingOf, type Encoding } from './pixels.js';

/** A picture that is read a piece at a time, so that it is never copied whole. */
export interface PatchReader {
  size: Size;
  encoding: Encoding;
  /** A patch that holds at least this box. */
  read(box: Box): Promise<Patch>;
  /** For vector art: the same picture, drawn at the size that `enlargementFor` gives. It needs no closing. */
  drawnAt?: (size: Size) => PatchReader;
  close(): void;
}

export function readerOf(pixels: Raster): PatchReader {
  const patch = patchOf(pixels);
  const { width, height } = patch;
  return { size: { width, height }, encoding: encodingOf(pixels), read: async () => patch, close() {} };
}

/** The same values, taken to be in this profile. */
export function withProfile(reader: PatchReader, profile: ColorProfile | undefined): PatchReader {
  return {
    size: reader.size,
    encoding: { ...reader.encoding, profile },
    read: (box) => reader.read(box),
    close: () => reader.close(),
  };
}
