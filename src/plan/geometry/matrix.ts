import type { Point, Size } from '../../types.js';

/** An affine map in `setTransform`'s order: x′ = a·x + c·y + e and y′ = b·x + d·y + f. */
export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

export function translation({ x, y }: Point): Matrix {
  return [1, 0, 0, 1, x, y];
}

/** To coordinates counted from `origin`. */
export function relativeTo(origin: Point): Matrix {
  return translation({ x: -origin.x, y: -origin.y });
}

/** Swaps the top and the bottom of an image of this height. */
export function verticalFlip(height: number): Matrix {
  return [1, 0, 0, -1, 0, height];
}

export function horizontalFlip(width: number): Matrix {
  return [-1, 0, 0, 1, width, 0];
}

export function scaling({ x, y }: Point): Matrix {
  return [x, 0, 0, y, 0, 0];
}

/** Turns an image clockwise by 0 to 3 quarters, keeping its top-left corner at (0, 0). */
export function quarterTurn({ width, height }: Size, turns: number): Matrix {
  if (turns === 1) return [0, 1, -1, 0, height, 0];
  if (turns === 2) return [-1, 0, 0, -1, width, height];
  if (turns === 3) return [0, -1, 1, 0, 0, width];
  return IDENTITY;
}

export function turnedSize({ width, height }: Size, turns: number): Size {
  return turns % 2 === 0 ? { width, height } : { width: height, height: width };
}

/** A value for each axis, as the axes lie after so many quarter turns, either way. */
export function turnedAxes({ x, y }: Point, turns: number): Point {
  return turns % 2 === 0 ? { x, y } : { x: y, y: x };
}

export function transform([a, b, c, d, e, f]: Matrix, { x, y }: Point): Point {
  return { x: a * x + c * y + e, y: b * x + d * y + f };
}

/** The map that applies each of these in turn, first to last. */
export function chain(...steps: Matrix[]): Matrix {
  return steps.reduce(([a, b, c, d, e, f], [A, B, C, D, E, F]) => [
    A * a + C * b,
    B * a + D * b,
    A * c + C * d,
    B * c + D * d,
    A * e + C * f + E,
    B * e + D * f + F,
  ]);
}

export function rounded([a, b, c, d, e, f]: Matrix): Matrix {
  return [Math.round(a), Math.round(b), Math.round(c), Math.round(d), Math.round(e), Math.round(f)];
}

export function invert([a, b, c, d, e, f]: Matrix): Matrix {
  const det = a * d - b * c;
  return [d / det, -b / det, -c / det, a / det, (c * f - d * e) / det, (b * e - a * f) / det];
}
