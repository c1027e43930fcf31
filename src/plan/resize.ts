import type { Point, Size } from '../types.js';
import type { Light } from './filters/filtering.js';
import { EVEN_TAPS, ODD_TAPS } from './filters/halving.js';
import { byAxis, SIDES, type Axis } from './geometry/axis.js';
import { splitEvenly, type Box } from './geometry/box.js';
import { quantize } from './geometry/fixed-point.js';
import {
  chain,
  IDENTITY,
  invert,
  scaling,
  transform,
  translation,
  turnedAxes,
  type Matrix,
} from './geometry/matrix.js';
import { wrappedBox, wrappedIndex, type Wrap } from './geometry/wrap.js';
import { turnBeforeOf, type Layout } from './layout.js';

/** The same picture in another number of pixels. */
export interface Rescaled {
  size: Size;
  /** Along each axis of the source. */
  scale: Point;
  /** Where the original's corner lands. */
  corner: Point;
}

/** A smooth filter halves a picture until its shears can scale it the rest of the way. A halving may leave one axis as it is. */
export interface Halving extends Rescaled {
  kind: 'halve';
  input: Size;
  /** What its taps find past the input's edges. */
  wrap: Wrap;
  light: Light;
}

/** `nearest` scales by picking whole pixels. */
export interface Picking extends Rescaled {
  kind: 'pick';
  input: Size;
  /** What is picked past the input's edges. */
  wrap: Wrap;
  /** Where the input's corner lies on the grid whose centres pick. `corner` is where the shears take it to be. */
  gridCorner: Point;
  /** Added to a position in the input, to decide a pick that falls on the border between two pixels. */
  tie: Point;
}

/** A step that makes an ordinary picture of another size, for the shears to read in place of the source. */
export type Resize = Halving | Picking;

/** The side of the input that one part of a step reads, at most. */
const PART_READS = 768;

/** From the source's frame to that of the last step's picture. */
export function resizeMatrix(steps: Rescaled[]): Matrix {
  return chain(IDENTITY, ...steps.flatMap(({ scale, corner }) => [scaling(scale), translation(corner)]));
}

/** The same layout, as it goes on from the resized picture. */
export function layoutAfter(steps: Rescaled[], layout: Layout): Layout {
  if (steps.length === 0) return layout;
  const source = steps[steps.length - 1]!.size;
  const toResized = resizeMatrix(steps);
  const turnBefore = turnBeforeOf(source, layout);
  const from = transform(chain(invert(layout.turnBefore), toResized, turnBefore), layout.from);
  const done = turnedAxes({ x: toResized[0], y: toResized[3] }, layout.turnsBefore);
  const { x, y, skew } = layout.stretch;
  return {
    ...layout,
    source,
    turnBefore,
    stretch: { x: x / done.x, y: y / done.y, skew: skew / done.y },
    from: { x: quantize(from.x), y: quantize(from.y) },
    matrix: chain(invert(toResized), layout.matrix),
  };
}

/** The input's column or row that is picked for this one. */
export function pickedIndex(picking: Picking, axis: Axis, index: number): number {
  return wrappedIndex(unwrappedPick(picking, axis, index), picking.input[SIDES[axis]], picking.wrap);
}

function unwrappedPick({ scale, gridCorner, tie }: Picking, axis: Axis, index: number): number {
  return Math.floor((index + 0.5 - gridCorner[axis]) / scale[axis] + tie[axis]);
}

/** How many of the input's columns or rows a halving weighs for one: 1 if it leaves this axis, and 7 for an odd side. */
export function halvingTaps({ scale }: Halving, axis: Axis): number {
  return scale[axis] === 1 ? 1 : scale[axis] < 0.5 ? ODD_TAPS : EVEN_TAPS;
}

/** The first of those taps. It may lie past the edge. The whole pixels of `corner` are a margin. */
function firstHalvingTap({ scale, corner }: Halving, axis: Axis, index: number): number {
  return scale[axis] === 1 ? index : 2 * (index - Math.floor(corner[axis])) + 1 - EVEN_TAPS / 2;
}

/** All the taps of a box of a halved picture. */
export function halvingTapsOf(halving: Halving, box: Box): Box {
  const first = byAxis((axis) => firstHalvingTap(halving, axis, box[axis]));
  const last = byAxis((axis) => firstHalvingTap(halving, axis, box[axis] + box[SIDES[axis]] - 1));
  return {
    ...first,
    width: last.x + halvingTaps(halving, 'x') - first.x,
    height: last.y + halvingTaps(halving, 'y') - first.y,
  };
}

/** The input that goes into a box of a step's picture. */
export function readsOf(resize: Resize, box: Box): Box {
  const reach = resize.kind === 'halve' ? halvingTapsOf(resize, box) : pickedSpan(resize, box);
  return wrappedBox(reach, { size: resize.input, wrap: resize.wrap });
}

function pickedSpan(picking: Picking, box: Box): Box {
  const first = byAxis((axis) => unwrappedPick(picking, axis, box[axis]));
  const last = byAxis((axis) => unwrappedPick(picking, axis, box[axis] + box[SIDES[axis]] - 1));
  return { ...first, width: last.x + 1 - first.x, height: last.y + 1 - first.y };
}

/** Cuts a box of a step's picture into parts that each read a bounded piece of the input. */
export function partsOf({ scale, input }: Resize, box: Box): Box[] {
  const longest = (axis: Axis): number =>
    input[SIDES[axis]] <= PART_READS ? PART_READS : Math.ceil(PART_READS * Math.min(scale[axis], 1));
  return splitEvenly(box, { width: longest('x'), height: longest('y') });
}
