import { byAxis, SIDES } from './geometry/axis.js';
import { boxOf, clamp, contains, grow, NO_SIZE } from './geometry/box.js';
import { chain, invert, relativeTo, transform, translation, turnedAxes } from './geometry/matrix.js';
import type { Wrap } from './geometry/wrap.js';
import { centreOf, type Layout } from './layout.js';
import { lineSpacing } from './stretch.js';

/** Straight RGBA, where 1 is full. */
export type Color = readonly [r: number, g: number, b: number, a: number];

/**
 * What lies past the picture. `background` is blended with it at the outline. `fill` is not: a pixel is picture if its centre
 * is. With the other two the picture is endless.
 */
export type Edges = 'background' | 'fill' | Wrap;

export interface Outside {
  edges: Edges;
  background: Color;
}

export const TRANSPARENT_OUTSIDE: Outside = { edges: 'background', background: [0, 0, 0, 0] };

export function isEndless(edges: Edges): edges is Wrap {
  return edges === 'mirror' || edges === 'clamp';
}

/** What a read past the picture finds. Under an outline that is the edge pixel, so that a long kernel has no edge to ring against. */
export function wrapOf(edges: Edges): Wrap {
  return isEndless(edges) ? edges : 'clamp';
}

/** In pixels. A view that is further from the picture would leave the range in which tiles are planned. */
const FAR = 2 ** 20;

/** In pixels of the output: more than any filter reaches. */
const FILTER_REACH = 256;

/** A layout that shows the same part of an endless picture, from a place near to the picture itself. */
export function broughtNear(layout: Layout, wrap: Wrap): Layout {
  const { source, output, matrix, stretch, turnsBefore, turnBefore, turnAfter } = layout;
  const middle = centreOf(boxOf(output));
  const seen = transform(invert(matrix), middle);
  const nearby = grow(boxOf(source), FAR / Math.max(stretch.x, stretch.y, 1));
  if (contains(nearby, { ...seen, ...NO_SIZE })) return layout;

  const spacing = turnedAxes(lineSpacing(stretch), turnsBefore);
  const near = byAxis((axis) => {
    const side = source[SIDES[axis]];
    if (wrap === 'mirror') {
      const inPeriod = seen[axis] % (2 * side);
      return Math.abs(inPeriod) > side ? inPeriod - 2 * side * Math.sign(inPeriod) : inPeriod;
    }
    const reach = Math.ceil((output.width + output.height + FILTER_REACH) / Math.min(spacing[axis], 1));
    // The fraction stays, so that a copy stays on the grid.
    return clamp(Math.trunc(seen[axis]), -reach, side + reach) + (seen[axis] % 1);
  });
  const [a, b, c, d] = matrix;
  return {
    ...layout,
    from: transform(turnBefore, near),
    to: transform(invert(turnAfter), middle),
    matrix: chain(relativeTo(near), [a, b, c, d, 0, 0], translation(middle)),
  };
}
