import { cornersOf, type Box } from './geometry/box.js';
import { invert, transform, type Matrix } from './geometry/matrix.js';
import { regionOf } from './geometry/region.js';
import { FLOAT_ERROR } from './output-size.js';

export const SMALLEST_SCALE = 1 / 1024;
export const LARGEST_SCALE = 1024;

/**
 * The scale of `'contain'` or `'cover'`: 0, infinite or NaN where there is none.
 * `source` and `output` are boxes about the two points that land on each other, and `rotation` takes the axes of the one
 * to those of the other.
 */
export function fittedScale(mode: 'contain' | 'cover', source: Box, output: Box, rotation: Matrix): number {
  return mode === 'contain'
    ? largestInside(output, source, rotation)
    : 1 / largestInside(source, output, invert(rotation));
}

/** The largest factor by which a turned box may grow about (0, 0) with its corners inside `bounds`. */
function largestInside(bounds: Box, box: Box, rotation: Matrix): number {
  const corners = cornersOf(box).map((corner) => transform(rotation, corner));
  const limits = regionOf(bounds).flatMap((side) =>
    corners.map(({ x, y }) => ({ reach: -(side.x * x + side.y * y), space: side.constant })),
  );
  const factor = Math.min(...limits.map(({ reach, space }) => (reach > FLOAT_ERROR ? space / reach : Infinity)));
  // About a point outside the bounds, the box may be out on one side before it is in on the other.
  return limits.every(({ reach, space }) => factor * reach <= space + 1e-6) ? factor : NaN;
}
