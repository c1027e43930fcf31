import type { Point } from '../types.js';
import { byAxis, SIDES, type Axis } from './geometry/axis.js';
import { cornersOf, intersection, type Box } from './geometry/box.js';
import { quantize } from './geometry/fixed-point.js';
import { invert, transform, turnedAxes } from './geometry/matrix.js';
import { isUpright, type Layout } from './layout.js';

// An upright picture fills its own size, though that is rounded up to whole pixels. The outermost pixels then hang over its
// edges, and in a reduction they would show little else than the source's outermost row. So they are tiles of their own, which
// are filtered as if they lay flush with the edge.

/** How far the output reaches past the picture, in its own pixels: at the left and the top, and at the right and the bottom. */
export interface Overhang {
  start: Point;
  end: Point;
}

/** `outline` is the part of the source that is picture. Returns undefined where nothing needs doing. */
export function overhangOf(layout: Layout, outline: Box): Overhang | undefined {
  if (!layout.showsNoBackground || !isUpright(layout)) return undefined;
  const { matrix, output, stretch, turnsAfter } = layout;
  const corners = cornersOf(outline).map((corner) => transform(matrix, corner));
  const gap = (axis: Axis, toEdge: (position: number) => number): number =>
    turnedAxes(stretch, turnsAfter)[axis] < 1 && output[SIDES[axis]] > 1
      ? Math.max(quantize(Math.min(...corners.map((corner) => toEdge(corner[axis])))), 0)
      : 0;
  const start = byAxis((axis) => gap(axis, (position) => position));
  const end = byAxis((axis) => gap(axis, (position) => output[SIDES[axis]] - position));
  return start.x + start.y + end.x + end.y > 0 ? { start, end } : undefined;
}

/** Cuts a box of the output so that the rows and columns which hang over are boxes of their own. */
export function splitAtOverhang(box: Box, { output }: Layout, overhang: Overhang | undefined): Box[] {
  if (!overhang) return [box];
  const spans = (axis: Axis): [start: number, length: number][] => {
    const [side, first, last] = [output[SIDES[axis]], Math.sign(overhang.start[axis]), Math.sign(overhang.end[axis])];
    return [
      [0, first],
      [first, side - first - last],
      [side - last, last],
    ];
  };
  return spans('y').flatMap(([y, height]) =>
    spans('x').flatMap(([x, width]) => intersection(box, { x, y, width, height }) ?? []),
  );
}

/** The layout for one of those boxes, in which the picture has moved out to where the box ends. */
export function flushWith(box: Box, layout: Layout, overhang: Overhang | undefined): Layout {
  if (!overhang) return layout;
  const move = byAxis((axis) => {
    if (box[axis] + box[SIDES[axis]] === 1 && overhang.start[axis] > 0) return -overhang.start[axis];
    return box[axis] === layout.output[SIDES[axis]] - 1 ? overhang.end[axis] : 0;
  });
  const [a, b, c, d] = invert(layout.turnAfter);
  return { ...layout, to: transform([a, b, c, d, layout.to.x, layout.to.y], move) };
}
