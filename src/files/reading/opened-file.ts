import type { PngForm } from '../../formats/png.js';
import type { PatchReader } from '../../pixels/patch-reader.js';
import type { Size } from '../../types.js';
import type { Origin } from '../inspecting/identify.js';
import type { YieldToPage } from '../png-codec/png-decoder.js';
import type { Purpose } from './route.js';

// What every route takes, and what it gives.

export interface DecodeOptions extends Purpose {
  /** Is called with the size in the file's header, and throws if that is past the limits. */
  onSize(size: Size): void;
  yieldToPage: YieldToPage;
}

export interface OpenedFile {
  /** RGBA, if it is of a file. */
  reader: PatchReader;
  /** The same picture in a PNG's own channels. Closing either closes both. */
  own?: PatchReader;
  origin: Origin;
  /** How a PNG of it should store its pixels, where that can hold them. */
  pngForm?: PngForm | undefined;
  /** An indexed PNG's indices, if it is going to a PNG with its colours unchanged. See png-indices.ts. */
  indices?: PatchReader | undefined;
}
