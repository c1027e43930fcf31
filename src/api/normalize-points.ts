import { checkPoint, mustBe } from '../request/checks/values.js';
import type { Point } from '../types.js';

/**
 * Shifts points so that the least x and the least y are 0.
 *
 * @throws A `RotationError` with the code `invalid-option` unless `points` is an array of finite points.
 * @example
 * normalizePoints([{ x: -1, y: 2 }, { x: 3, y: 5 }]); // [{ x: 0, y: 0 }, { x: 4, y: 3 }]
 */
export function normalizePoints(points: readonly Point[]): Point[] {
  if (!Array.isArray(points)) throw mustBe('invalid-option', 'points', 'an array of { x, y }', points);
  const checked = Array.from(points, (point: Point, index) => checkPoint(`points[${index}]`, point));
  const left = checked.reduce((least, { x }) => Math.min(least, x), Infinity);
  const top = checked.reduce((least, { y }) => Math.min(least, y), Infinity);
  return checked.map(({ x, y }) => ({ x: x - left, y: y - top }));
}
