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

/** The same for a halving on the CPU: as many pixels, in long rows, which are quicker to copy. */
const CPU_PART_READS = { x: 3072, y: 192 };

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
export function pickedIndex({ input, wrap, scale, gridCorner, tie }: Picking, axis: Axis, index: number): number {
  const centre = (index + 0.5 - gridCorner[axis]) / scale[axis];
  return wrappedIndex(Math.floor(centre + tie[axis]), input[SIDES[axis]], wrap);
}

/** The same for each column or row of a box. */
export function picksAlong(picking: Picking, axis: Axis, box: Box): Int32Array {
  return new Int32Array(box[SIDES[axis]]).map((_, n) => pickedIndex(picking, axis, box[axis] + n));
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

/** The input that goes into a box of a halved picture. */
export function readsOf(halving: Halving, box: Box): Box {
  return wrappedBox(halvingTapsOf(halving, box), { size: halving.input, wrap: halving.wrap });
}

/** A share of the work on a step's picture: the pixels of `box` that are made from the input's `reads`. */
export interface Part {
  box: Box;
  reads: Box;
}

/** Cuts the work on a box of a step's picture into parts that each read a bounded piece of the input. */
export function partsOf(resize: Resize, box: Box, onGpu = false): Part[] {
  if (resize.kind === 'halve') {
    const longest = (axis: Axis): number => Math.ceil((onGpu ? PART_READS : CPU_PART_READS[axis]) * resize.scale[axis]);
    const boxes = splitEvenly(box, { width: longest('x'), height: longest('y') });
    return boxes.map((part) => ({ box: part, reads: readsOf(resize, part) }));
  }
  // It is the input that is cut, as an endless picture picks from the same piece in many places.
  const columns = pickedSpans(resize, 'x', box);
  return pickedSpans(resize, 'y', box).flatMap(([y, height]) =>
    columns.map(([x, width]) => ({ box, reads: { x, y, width, height } })),
  );
}

/** Short spans of the input that hold all that a box picks along one axis. */
function pickedSpans(picking: Picking, axis: Axis, box: Box): [start: number, length: number][] {
  const spans: [start: number, length: number][] = [];
  for (const index of picksAlong(picking, axis, box).sort()) {
    const last = spans[spans.length - 1];
    if (last && index - last[0] < PART_READS) last[1] = index + 1 - last[0];
    else spans.push([index, 1]);
  }
  return spans;
}
