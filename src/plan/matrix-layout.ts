import type { Point, Size } from '../types.js';
import { decompose, type Decomposition } from './decompose.js';
import { boxOf, grow, landsWithin } from './geometry/box.js';
import { chain, invert, relativeTo, transform, translation, turnedSize, type Matrix } from './geometry/matrix.js';
import { centreOf, isUpright, turnAfterOf, turnBeforeOf, type Layout } from './layout.js';
import { inWholePixels } from './output-size.js';
import { isIdentity } from './stretch.js';

export type MatrixSize = 'expand' | 'same' | Size;

/** In pixels. A position this near to the grid, or to an edge, was meant to be on it. */
const POSITION_NOISE = 1e-7;

/** Lays out a matrix that is within the limits. With `'expand'`, its translation is replaced by one that centres the picture. */
export function layOutMatrix(source: Size, given: Matrix, size: MatrixSize): Layout {
  const parts = decompose(given);
  const isFixed = size !== 'expand';
  const output = size === 'same' ? source : isFixed ? size : boundingSize(source, given, parts);
  const [a, b, c, d] = given;
  const matrix = isFixed
    ? given
    : chain(relativeTo(centreOf(boxOf(source))), [a, b, c, d, 0, 0], translation(centreOf(boxOf(output))));

  const inverse = invert(matrix);
  const turnBefore = turnBeforeOf(source, parts);
  const turnAfter = turnAfterOf(output, parts.turnsAfter);
  const from = onGridIfNear(transform(chain(inverse, turnBefore), centreOf(boxOf(output))));
  const to = transform(invert(turnAfter), centreOf(boxOf(output)));
  const isCopy =
    isUpright(parts) && isIdentity(parts.stretch) && [to.x - from.x, to.y - from.y].every(Number.isInteger);
  const isCovered = landsWithin(grow(boxOf(source), POSITION_NOISE), inverse, boxOf(output));
  return {
    ...parts,
    source,
    output,
    turnBefore,
    turnAfter,
    isFixed,
    needsShears: !isCopy,
    // An upright picture fills its own size, though that is rounded up to whole pixels.
    showsNoBackground: isCovered || (!isFixed && isUpright(parts)),
    from,
    to,
    matrix,
  };
}

function boundingSize({ width, height }: Size, [a, b, c, d]: Matrix, parts: Decomposition): Size {
  const { stretch, turnsBefore, turnsAfter } = parts;
  const exact = {
    width: Math.abs(a) * width + Math.abs(c) * height,
    height: Math.abs(b) * width + Math.abs(d) * height,
  };
  const turned = turnedSize({ width, height }, turnsBefore);
  const upright = turnedSize({ width: turned.width * stretch.x, height: turned.height * stretch.y }, turnsAfter);
  return inWholePixels(exact, upright, !isUpright(parts), 'up');
}

/** The grid is of half pixels, as a picture's centre lies on it. */
function onGridIfNear({ x, y }: Point): Point {
  const snap = (value: number): number => {
    const nearest = Math.round(2 * value) / 2;
    return Math.abs(value - nearest) < POSITION_NOISE ? nearest : value;
  };
  return { x: snap(x), y: snap(y) };
}
