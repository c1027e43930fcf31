import type { Box } from '../plan/geometry/box.js';
import type { Size } from '../types.js';
import type { Bytes } from './bytes.js';

/** Pixels an inch along each axis, or only their ratio. */
export interface Density {
  x: number;
  y: number;
  isRatio: boolean;
}

/** What a file holds besides its pixels. */
export interface Tags {
  icc?: Bytes | undefined;
  density?: Density | undefined;
  /** From its TIFF header on. */
  exif?: Bytes | undefined;
  xmp?: Bytes | undefined;
  /** Photoshop's resources, among which is the IPTC. */
  photoshop?: Bytes | undefined;
  /** A PNG's `cICP` with its `mDCV` and `cLLI`, and its `gAMA` and `cHRM`, by those names. Only a PNG can take them. */
  pngColor?: Record<string, Bytes> | undefined;
  /** A JPEG's. */
  comments?: Bytes[] | undefined;
  /** A PNG's text chunks, whole. */
  pngText?: Bytes[] | undefined;
}

/** What can be learnt of a file without decoding it. */
export interface Header {
  size: Size | undefined;
  /** How many frames it holds whole. */
  frames: number;
  isCutShort: boolean;
  /** Whether a PNG's EXIF follows its pixels, where no reader takes an orientation from it. */
  hasLateExif?: boolean;
  /** Whether the picture that a PNG holds for readers of stills is no frame of its animation. */
  hidesStill?: boolean;
  /** Whether the checksum of a PNG's `tRNS` is wrong. */
  hasDamagedTransparency?: boolean;
  /** What followed the pixels of a JPEG that had no end marker. */
  trailer?: Bytes;
  tags: Tags;
}

/** How one frame of an animation goes onto what the last has left. */
export interface FramePlacement {
  box: Box;
  milliseconds: number;
  /** Whether it is laid over that. Otherwise it replaces its box. */
  blends: boolean;
  /** What becomes of its box afterwards. */
  disposal: 'keep' | 'clear' | 'restore';
}

/** No profile, EXIF block or XMP packet is taken past this, however well it is compressed. */
export const MOST_TAG_BYTES = 2 ** 24;

export function densityOf(x: number, y: number, unitsAnInch: number | undefined): Density | undefined {
  const isValid = x > 0 && y > 0 && x + y < Infinity && (unitsAnInch !== undefined || x !== y);
  return isValid
    ? { x: x * (unitsAnInch ?? 1), y: y * (unitsAnInch ?? 1), isRatio: unitsAnInch === undefined }
    : undefined;
}
