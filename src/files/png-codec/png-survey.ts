import type { Bytes } from '../../formats/bytes.js';
import { isGreyProfile } from '../../formats/icc.js';
import { HAS_ALPHA, HAS_COLOR, type PngForm } from '../../formats/png.js';
import type { Content } from '../../pixels/channels.js';
import { fullValue, type Encoding } from '../../pixels/pixels.js';
import { offsetsIn } from '../../pixels/rgba.js';
import type { Raster } from '../../types.js';

/** Returns a function that gives the RGBA of the pixel at an index, as one word. */
export function wordReader(raster: Raster): (i: number) => number {
  const { data } = raster;
  const [, green, blue, alpha] = offsetsIn(raster);
  return (i) => data[i]! | (data[i + green]! << 8) | (data[i + blue]! << 16) | ((alpha ? data[i + alpha]! : 255) << 24);
}

/**
 * Finds out how little a PNG of some rows can store. It looks only for what is not known and could change the answer. Each finding
 * can only go from true to false, so the answer is often settled long before the last row.
 */
export class Survey {
  /** Whether the PNG can go without alpha, and without colour. */
  isOpaque: boolean;
  isGrey: boolean;
  /** Each colour as one word, unless there are too many to gain from. */
  colors: Set<number> | undefined;
  /** Whether the pixels of the form's transparent colour are transparent, and all others opaque. */
  fitsKey: boolean;
  /** A grey profile rules out a palette, and an RGB one a grey colour type. */
  readonly hasGreyProfile: boolean;
  /** The form to keep, if it can hold the pixels. */
  readonly form: PngForm | undefined;
  readonly #known: Content;
  readonly #mostColors: number;

  constructor(depth: Encoding['depth'], known: Content, form: PngForm | undefined, icc: Bytes | undefined) {
    // A form of whole bytes may gain channels, but never loses one.
    const kept = form && !form.palette && form.depth >= 8 ? form.colorType : undefined;
    this.hasGreyProfile = icc !== undefined && isGreyProfile(icc);
    this.isOpaque = !((kept ?? 0) & HAS_ALPHA);
    this.isGrey = !((kept ?? 0) & HAS_COLOR) && (!icc || this.hasGreyProfile);
    this.colors = depth === 8 && kept === undefined ? new Set() : undefined;
    this.fitsKey = form?.key !== undefined;
    this.form = form;
    this.#known = known;
    // More greys than four bits hold take a byte each, with a palette or without.
    this.#mostColors = this.isGrey && known.isGrey && known.isOpaque && !form?.palette ? 16 : 256;
  }

  /** Whether no further row can change what has been found. */
  get isSettled(): boolean {
    return !this.#looksForAlpha && !this.#looksForColor && !this.colors && !this.fitsKey;
  }

  get #looksForAlpha(): boolean {
    return this.isOpaque && !this.#known.isOpaque;
  }

  get #looksForColor(): boolean {
    return this.isGrey && !this.#known.isGrey;
  }

  add(rows: Raster): void {
    const { data, channels } = rows;
    const [, green, blue, alpha = 0] = offsetsIn(rows);
    const [full, wordAt] = [fullValue(rows), wordReader(rows)];
    const every = (test: (i: number) => boolean): boolean => {
      for (let i = 0; i < data.length; i += channels) if (!test(i)) return false;
      return true;
    };
    if (this.#looksForAlpha) this.isOpaque = every((i) => data[i + alpha] === full);
    if (this.#looksForColor) this.isGrey = every((i) => data[i] === data[i + green] && data[i] === data[i + blue]);
    if (this.fitsKey) {
      const [r, g, b] = this.form!.key!.map((sample) => (sample * full) / (2 ** this.form!.depth - 1));
      this.fitsKey = every(
        (i) => data[i + alpha] === (data[i] === r && data[i + green] === g && data[i + blue] === b ? 0 : full),
      );
    }
    for (let i = 0, last = NaN; this.colors && i < data.length; i += channels) {
      const word = wordAt(i);
      if (word !== last && this.colors.add((last = word)).size > this.#mostColors) this.colors = undefined;
    }
  }
}
