import type { Point } from '../types.js';
import { quantize } from './geometry/fixed-point.js';

/**
 * What a layout does before it rotates: x′ = x·X + skew·Y and y′ = y·Y, where `x` and `y` are positive.
 * An angle with a scale has the same factor on both axes, and no skew.
 */
export interface Stretch extends Point {
  skew: number;
}

export function uniformStretch(scale: number): Stretch {
  return { x: scale, y: scale, skew: 0 };
}

/** Input pixels for each output pixel in the first and the second shear, in fixed point. */
export function stepsOf({ x, y }: Stretch): Point {
  return { x: quantize(1 / x), y: quantize(1 / y) };
}

/** Whether both axes keep their length, whatever the skew. */
export function isUnscaled({ x, y }: Stretch): boolean {
  return x === 1 && y === 1;
}

export function isIdentity(stretch: Stretch): boolean {
  return isUnscaled(stretch) && stretch.skew === 0;
}

/** The square root of the factor by which areas grow. */
export function meanScale({ x, y }: Stretch): number {
  return Math.sqrt(x * y);
}

/** Output pixels between two neighbouring columns, and between two rows, measured at right angles to them. */
export function lineSpacing({ x, y, skew }: Stretch): Point {
  return { x: x / Math.hypot(1, skew / y), y };
}

/** How far the first shear moves each row against the last, in pixels of its input. With an angle, that is α. */
export function firstShearFactor({ x, y, skew }: Stretch, alpha: number): number {
  return alpha * (y / x) + skew / x;
}
