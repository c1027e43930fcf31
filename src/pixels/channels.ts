import type { Box } from '../plan/geometry/box.js';
import type { Raster } from '../types.js';
import { indexIn, pastePatch, unitsOf, type Patch } from './patch.js';
import { fullValue, hasAlpha } from './pixels.js';

/** What a picture's pixels hold, or may hold. */
export interface Content {
  isGrey: boolean;
  isOpaque: boolean;
}

export function contentOf(picture: Pick<Raster, 'channels'>): Content {
  return { isGrey: picture.channels < 3, isOpaque: !hasAlpha(picture) };
}

/** The fewest channels that hold it. */
export function channelsFor({ isGrey, isOpaque }: Content): Raster['channels'] {
  return ((isGrey ? 1 : 3) + (isOpaque ? 0 : 1)) as Raster['channels'];
}

/**
 * `pastePatch` between whole numbers of one depth, in any channels. Grey becomes all three colours, and a new alpha is full. Going
 * the other way, grey is red.
 */
export function pasteChannels(target: Patch, source: Patch, box: Box = source): void {
  if (target.channels === source.channels) return pastePatch(target, source, box);
  const bytes = source.data.BYTES_PER_ELEMENT as 1 | 2;
  const [from, to] = [unitsOf(source.data, bytes), unitsOf(target.data, bytes)];
  for (let y = box.y; y < box.y + box.height; y++) {
    const [i, o] = [indexIn(source, box.x, y), indexIn(target, box.x, y)];
    const row = from.subarray(i, i + source.channels * box.width);
    changeChannels(row, source.channels, to.subarray(o), target.channels, fullValue(source));
  }
}

type Samples = ReturnType<typeof unitsOf>;

/** The same for a run of pixels. */
export function changeChannels(from: Samples, fromStep: number, to: Samples, toStep: number, full: number): void {
  const { length } = from;
  const [green, blue] = fromStep > 2 ? [1, 2] : [0, 0];
  for (let i = 0, o = 0; i < length; i += fromStep, o += toStep) {
    to[o] = from[i]!;
    if (toStep > 2) {
      to[o + 1] = from[i + green]!;
      to[o + 2] = from[i + blue]!;
    }
    if (!(toStep & 1)) to[o + toStep - 1] = fromStep & 1 ? full : from[i + fromStep - 1]!;
  }
}
