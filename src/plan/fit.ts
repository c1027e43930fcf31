import type { Point } from '../types.js';
import { byAxis, SIDES } from './geometry/axis.js';
import { clamp, cornersOf, type Box } from './geometry/box.js';
import { invert, transform, type Matrix } from './geometry/matrix.js';
import { regionOf } from './geometry/region.js';
import { FLOAT_ERROR } from './output-size.js';

/** Takes the largest picture to one pixel, at any angle. */
export const SMALLEST_SCALE = 1 / 131_072;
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

/**
 * The move that comes nearest to `wish` and keeps a view inside the source that covers it. The boxes and `rotation` are as for
 * `fittedScale`, and the move is along the source's axes.
 */
export function slideWithin(source: Box, output: Box, rotation: Matrix, scale: number, wish: Point): Point {
  const view = cornersOf(output).map((corner) => transform(invert(rotation), corner));
  return byAxis((axis) => {
    const room = Math.max(source[SIDES[axis]] / 2 - Math.max(...view.map((corner) => corner[axis])) / scale, 0);
    return clamp(wish[axis], -room, room);
  });
}
