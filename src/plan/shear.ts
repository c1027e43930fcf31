import type { Point } from '../types.js';
import { across, type Axis } from './geometry/axis.js';
import { quantize, roundHalfAway } from './geometry/fixed-point.js';
import type { Matrix } from './geometry/matrix.js';
import type { Layout } from './layout.js';
import { firstShearFactor, isUnscaled, stepsOf } from './stretch.js';

/**
 * One pass. It shifts line n (a row, when the axis is x) along the axis by `offset + start + factor·n` pixels, and then
 * takes a pixel every `step`.
 *
 * What `nearest` rounds here decides whether stored images can still be turned back: it must never change.
 */
export interface Shear {
  axis: Axis;
  /** α or β, in fixed point. A scaled β is times the step, as its lines are counted after scaling. The first α takes in a stretch. */
  factor: number;
  /** The shift of line 0 about the centre, in fixed point. */
  start: number;
  /** Whole pixels that only change the origin. They are kept out of the rounding, which is then centred. */
  offset: number;
  /** 1 / scale, in fixed point. */
  step: number;
}

/** Shifts each line by `factor` times its distance from `from`, and takes `from` to `to` along the axis. */
function shearAbout(axis: Axis, exactFactor: number, from: Point, to: Point, step = 1): Shear {
  const factor = quantize(exactFactor);
  const move = step * to[axis] - from[axis] + (1 - step) / 2;
  const offset = Math.trunc(move);
  return { axis, factor, offset, step, start: quantize(factor * (0.5 - from[across(axis)]) + (move - offset)) };
}

/**
 * Paeth's three lines, about the layout's centre. The first scales x as it goes, and the second y. `density` is that of a
 * fine grid, whose rows `addingRows` has made.
 */
export function threeShears(
  { alpha, beta, stretch, from, to, turnsFirst }: Layout,
  density: Point = { x: 1, y: 1 },
): [Shear, Shear, Shear] {
  const steps = stepsOf({ ...stretch, x: stretch.x * density.x, y: stretch.y / density.y });
  // Where the two centres sit differently on their pixel grids, one of the x passes makes up the difference:
  // the last for θ and the first for −θ, so that each pass has its exact opposite on the way back.
  // A first pass that scales is between pixels anyway.
  const x = turnsFirst && isUnscaled(stretch) ? from.x : to.x;
  const afterFirst = { x, y: from.y };
  const afterSecond = { x, y: to.y };
  return [
    shearAbout('x', firstShearFactor(stretch, alpha) / density.y, from, afterFirst, steps.x), // x += α·y
    shearAbout('y', (beta * steps.y) / density.x, afterFirst, afterSecond, steps.y), // y += β·x
    shearAbout('x', alpha * density.x, afterSecond, to, density.x), // x += α·y
  ];
}

/** The pass that makes a fine grid's rows: a shear that only scales. */
export function addingRows({ from }: Layout, density: Point): Shear {
  return shearAbout('y', 0, from, from, quantize(1 / density.y));
}

/** A line's shift without the offset. Exact: no term needs more than a double's 53 bits. */
export function centredShift({ factor, start }: Shear, line: number): number {
  return start + factor * line;
}

export function roundedShift(shear: Shear, line: number): number {
  return shear.offset + roundHalfAway(centredShift(shear, line));
}

/** Where on its line a pixel is taken from, with the input's pixel centres on whole numbers. Exact too. */
export function positionOf(shear: Shear, line: number, pixel: number): number {
  return shear.step * pixel - shear.offset - centredShift(shear, line);
}

/** The same shear on continuous coordinates. */
export function shearMatrix({ axis, factor, start, offset, step }: Shear): Matrix {
  const atZero = (offset + start - factor / 2 - 0.5) / step + 0.5;
  return axis === 'x' ? [1 / step, 0, factor / step, 1, atZero, 0] : [1, factor / step, 0, 1 / step, 0, atZero];
}
