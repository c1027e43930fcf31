import { byAxis, SIDES } from './geometry/axis.js';
import type { Box } from './geometry/box.js';
import { chain, invert, relativeTo, transform } from './geometry/matrix.js';
import { turnAfterOf, type Layout } from './layout.js';
import type { Rotation } from './rotation.js';

/**
 * The same rotation, with a box of its output for the whole. A layout that was made for the box would shear about another
 * centre, and its pixels would differ.
 */
export function croppedTo(rotation: Rotation, box: Box): Rotation {
  const { sourceLayout, layout, overhang } = rotation;
  return {
    ...rotation,
    sourceLayout: croppedLayout(sourceLayout, box),
    layout: croppedLayout(layout, box),
    overhang: overhang && {
      start: byAxis((axis) => (box[axis] === 0 ? overhang.start[axis] : 0)),
      end: byAxis((axis) => (box[axis] + box[SIDES[axis]] === layout.output[SIDES[axis]] ? overhang.end[axis] : 0)),
    },
  };
}

function croppedLayout(layout: Layout, box: Box): Layout {
  const output = { width: box.width, height: box.height };
  const turnAfter = turnAfterOf(output, layout.turnsAfter);
  const to = transform(chain(layout.turnAfter, relativeTo(box), invert(turnAfter)), layout.to);
  return { ...layout, output, turnAfter, to, matrix: chain(layout.matrix, relativeTo(box)) };
}
