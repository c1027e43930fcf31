import type { Point } from '../types.js';
import { isEndless, wrapOf, type Edges } from './edges.js';
import { byAxis, SIDES, type Axis } from './geometry/axis.js';
import { boxOf, contains, cornersOf, grow, landsWithin, type Box } from './geometry/box.js';
import { quantize, roundHalfAway } from './geometry/fixed-point.js';
import { invert, transform, turnedAxes, turnedSize } from './geometry/matrix.js';
import { centreOf, isUpright, type Layout } from './layout.js';
import { layoutAfter, type Picking } from './resize.js';
import { roundedShift, threeShears } from './shear.js';
import { isUnscaled } from './stretch.js';

// Which pixels `nearest` picks to scale a picture, before it shears them.

/** In pixels of the source: above a position's float error. */
const TIE = 1e-7;

/** In pixels of the output: how far a fitted picture's corner may be outside it by float error. */
const FIT_NOISE = 1e-6;

/**
 * The correction for the picks' mean error is rounded to this share of a pixel. A smaller correction would only change
 * how a shear rounds its ties, of which there are many at 30°.
 */
const CORRECTION_STEP = 1 / 8;

/** The moves, in pixels, that are tried on a picture thinner than a pixel, which rounding can take out of the frame. */
const NUDGES = [0, 0.5, -0.5, 1, -1];

/** `outline` is the part of the source that is picture. */
export function picksOf(layout: Layout, outline: Box, edges: Edges): Picking[] {
  if (isUnscaled(layout.stretch)) return [];
  return [{ ...bestPicks(layout, outline, edges), wrap: wrapOf(edges) }];
}

function bestPicks(layout: Layout, outline: Box, edges: Edges): Picking {
  const { stretch } = layout;
  // At a whole scale, the result is that of a source that was enlarged beforehand.
  if (Number.isInteger(stretch.x) && Number.isInteger(stretch.y)) return centredPicks(layout, outline);
  const aligned = alignedPicks(layout, outline);
  if (isUpright(layout)) return aligned;

  const best = withoutMeanError(aligned);
  const showsAll = !isEndless(edges) && landsWithin(grow(boxOf(layout.output), FIT_NOISE), layout.matrix, outline);
  if (!showsAll || losesNothing(best, layout)) return best;
  const centred = centredPicks(layout, outline);
  const others = NUDGES.flatMap((y) => NUDGES.map((x) => nudged(centred, { x, y }, layout)));
  return others.find((picking) => losesNothing(picking, layout)) ?? best;
}

/**
 * The fields of a picking that do not depend on where its picks lie. A flipped axis breaks its ties the other way,
 * which keeps the flip exact.
 */
function basisOf({ source, stretch, flip, turnsBefore }: Layout): Omit<Picking, 'size' | 'corner' | 'gridCorner'> {
  const tie = { x: flip === 'horizontal' ? -TIE : TIE, y: flip === 'vertical' ? -TIE : TIE };
  return { kind: 'pick', input: source, wrap: 'clamp', scale: turnedAxes(stretch, turnsBefore), tie };
}

/** Picks on the output's own grid, so that upright each pixel is the one under its centre. They may reach past the outline. */
function alignedPicks(layout: Layout, outline: Box): Picking {
  const basis = basisOf(layout);
  const { scale } = basis;
  const turnBack = invert(layout.turnBefore);
  const [from, to, middle] = [transform(turnBack, layout.from), transform(turnBack, layout.to), centreOf(outline)];
  const onGrid = { ...basis, gridCorner: byAxis((axis) => to[axis] - from[axis] * scale[axis]) };
  // However thin a picture is, it keeps one pick across.
  const reach = byAxis((axis) => Math.max(outline[SIDES[axis]], 1 / scale[axis]) / 2);
  const first = byAxis((axis) => firstPickPast(onGrid, axis, middle[axis] - reach[axis]));
  const count = byAxis((axis) => Math.max(firstPickPast(onGrid, axis, middle[axis] + reach[axis]) - first[axis], 1));
  const corner = byAxis((axis) => onGrid.gridCorner[axis] - first[axis]);
  return { ...basis, size: { width: count.x, height: count.y }, corner, gridCorner: corner };
}

/** Picks that lie wholly within the outline, so that the shears' rounding keeps them in any frame that holds it. */
function centredPicks(layout: Layout, outline: Box): Picking {
  const basis = basisOf(layout);
  const exact = byAxis((axis) => outline[SIDES[axis]] * basis.scale[axis]);
  const count = byAxis((axis) => Math.max(1, Math.floor(exact[axis] + TIE)));
  const corner = byAxis((axis) => (count[axis] - exact[axis]) / 2 - outline[axis] * basis.scale[axis]);
  return { ...basis, size: { width: count.x, height: count.y }, corner, gridCorner: corner };
}

/** Where an edge between two of the source's pixels comes to lie among the picks. */
function firstPickPast({ scale, gridCorner, tie }: Omit<Picking, 'size' | 'corner'>, axis: Axis, edge: number): number {
  return Math.ceil((edge - tie[axis]) * scale[axis] + gridCorner[axis] - 0.5);
}

/** At a simple scale, such as a half, the picks all err to one side. Shears that tilt can make up for that on average. */
function withoutMeanError(picking: Picking): Picking {
  const { input, scale, gridCorner } = picking;
  const corrected = (axis: Axis): number => {
    const edges = input[SIDES[axis]] - 1;
    let error = 0;
    for (let edge = 1; edge <= edges; edge++)
      error += (firstPickPast(picking, axis, edge) - edge * scale[axis] - gridCorner[axis]) / edges;
    return gridCorner[axis] + CORRECTION_STEP * roundHalfAway(quantize(error) / CORRECTION_STEP);
  };
  return { ...picking, corner: byAxis(corrected) };
}

/** `move` is in the unsheared frame, so that a flip goes the way of the mirrored source. */
function nudged(picking: Picking, move: Point, { turnBefore }: Layout): Picking {
  const [a, b, c, d] = invert(turnBefore);
  const inSource = transform([a, b, c, d, 0, 0], move);
  return { ...picking, corner: byAxis((axis) => picking.corner[axis] + inSource[axis]) };
}

/** Whether every pick lands in the output. Whole-pixel shears keep a picture's corners outermost. */
function losesNothing(picking: Picking, layout: Layout): boolean {
  const [first, second, third] = threeShears(layoutAfter([picking], layout));
  const { width, height } = turnedSize(picking.size, layout.turnsBefore);
  const frame = boxOf(turnedSize(layout.output, layout.turnsAfter));
  return cornersOf(boxOf({ width: width - 1, height: height - 1 })).every(({ x, y }) => {
    x += roundedShift(first, y);
    y += roundedShift(second, x);
    x += roundedShift(third, y);
    return contains(frame, { x, y, width: 1, height: 1 });
  });
}
