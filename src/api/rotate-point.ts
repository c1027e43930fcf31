import { factorsOf, splitAngle } from '../plan/angle.js';
import { quarterTurn, transform } from '../plan/geometry/matrix.js';
import { checkAngle, checkPoint } from '../request/checks/values.js';
import type { Point } from '../types.js';

/**
 * Rotates a point clockwise about (0, 0), by quarter turns and the three shears.
 *
 * @throws A `RotationError` with the code `invalid-angle`, or `invalid-option` for a point that is not finite.
 * @example
 * rotatePoint({ x: 1, y: 0 }, 45); // About { x: 0.707, y: 0.707 }
 */
export function rotatePoint(point: Point, degrees: number): Point {
  checkAngle(degrees);
  const { quarterTurns, rest } = splitAngle(degrees);
  const { alpha, beta } = factorsOf(rest);

  let { x, y } = transform(quarterTurn({ width: 0, height: 0 }, quarterTurns), checkPoint('point', point));
  x += alpha * y;
  y += beta * x;
  x += alpha * y;
  return { x, y };
}
