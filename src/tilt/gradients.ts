import type { Axis } from '../plan/geometry/axis.js';
import type { Grey } from './grey.js';

/**
 * A picture's strongest changes of brightness across lines that run along one axis. Positions count from the middle, and a line that
 * leans clockwise has a rising `across`.
 */
export interface Gradients {
  along: Int32Array;
  across: Int32Array;
  /** Signed, up to `FULL_WEIGHT`. */
  weights: Int8Array;
  /** The picture's side along the lines, and the other one. */
  length: number;
  breadth: number;
}

/** Stronger gradients count for no more, so that a rule or a shadow cannot outweigh faint text. */
export const FULL_WEIGHT = 32;

/** Neighbours say much the same, so only one pixel in so many is looked at, as on a chessboard. */
export const STRIDE = 2;

/** About this share of those is kept. Being a share, it suits dark, faint and inverted pages alike. */
const KEPT_SHARE = 0.08;
const SAMPLES = 8000;

/** As shares of a side. A scanner's border lies so near to it, and is level for at least so long. */
const [BORDER_DEPTH, BORDER_LENGTH] = [0.2, 0.6];

/** A line of text is shorter than this, and has its opposite edge within so much. */
const [LONGEST_LINE, TALLEST_LINE] = [0.95, 0.015];

/** `'print'` leaves out the steps between wide areas, such as a sheet's edge. One of those can outscore many lines that are curved. */
export type Marks = 'print' | 'all';

export function gradientsOf(grey: Grey, axis: Axis, marks: Marks): Gradients {
  const { width, height, data } = grey;
  const [gap, length, breadth] = axis === 'x' ? [width, width, height] : [1, height, width];
  const reach = Math.ceil(TALLEST_LINE * breadth);
  const { least, full } = rangeOf(grey, gap);
  // No picture has more that pass, unless its pattern has fooled the samples.
  const room = Math.ceil((2 * KEPT_SHARE * data.length) / STRIDE) + 64;
  const [along, across, weights] = [new Int32Array(room), new Int32Array(room), new Int8Array(room)];
  const [middleX, middleY] = [width >> 1, height >> 1];
  let count = 0;
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1 + (y % STRIDE), i = y * width + x; x < width - 1 && count < room; x += STRIDE, i += STRIDE) {
      const gradient = data[i + gap]! - data[i - gap]!;
      // Missing data fails this too.
      if (!(Math.abs(gradient) > least)) continue;
      const row = axis === 'x' ? y : x;
      if (marks === 'print' && isStep(data, i, gap, Math.min(reach, row, breadth - 1 - row))) continue;
      along[count] = axis === 'x' ? x - middleX : middleY - y;
      across[count] = axis === 'x' ? y - middleY : x - middleX;
      weights[count++] = Math.round(FULL_WEIGHT * Math.max(-1, Math.min(gradient / full, 1)));
    }
  }
  const found = {
    along: along.subarray(0, count),
    across: across.subarray(0, count),
    weights: weights.subarray(0, count),
    length,
    breadth,
  };
  dropBorder(found);
  return found;
}

/** Whether the brightness stays on its side of the edge at `i`, for `reach` pixels both ways. Ink has another edge that near. */
function isStep(data: Float32Array, i: number, gap: number, reach: number): boolean {
  const middle = (data[i + gap]! + data[i - gap]!) / 2;
  const toBright = data[i + gap]! > middle ? gap : -gap;
  for (let n = 2; n <= reach; n++)
    if (data[i + n * toBright]! < middle || data[i - n * toBright]! > middle) return false;
  return true;
}

/** The size of gradient that is kept, and the one that has the full weight. */
function rangeOf({ data, noise }: Grey, gap: number): { least: number; full: number } {
  const span = Math.max(data.length - 2 * gap, 0);
  // The golden ratio spreads the samples evenly, and keeps in step with no pattern.
  const sizes = new Float32Array(Math.min(SAMPLES, span))
    .map((_, n) => {
      const i = gap + Math.floor(((n * 0.618_033_988_749_895) % 1) * span);
      return Math.abs(data[i + gap]! - data[i - gap]!) || 0;
    })
    .sort();
  // Just under the sample, as a picture of two tones has only one size.
  const least = Math.max(0.999 * (sizes[Math.floor((1 - KEPT_SHARE) * sizes.length)] ?? 0), noise);
  const kept = sizes.filter((size) => size > least);
  return { least, full: kept[kept.length >> 1] ?? least };
}

/** A border is level, however the page leans. */
function dropBorder({ across, weights, length, breadth }: Gradients): void {
  const [covers, middle, reach] = [new Float32Array(breadth), breadth >> 1, Math.ceil(TALLEST_LINE * breadth)];
  for (let n = 0; n < across.length; n++) covers[across[n]! + middle]! += (Math.sign(weights[n]!) * STRIDE) / length;
  const isBorder = Array.from(covers, (cover, row) => {
    if (Math.abs(row - middle) < (0.5 - BORDER_DEPTH) * breadth || Math.abs(cover) < BORDER_LENGTH) return false;
    const isOpposite = (other: number): boolean => other / cover < -0.5;
    return (
      Math.abs(cover) > LONGEST_LINE || !covers.subarray(Math.max(row - reach, 0), row + reach + 1).some(isOpposite)
    );
  });
  for (let n = 0; n < across.length; n++) if (isBorder[across[n]! + middle]) weights[n] = 0;
}
