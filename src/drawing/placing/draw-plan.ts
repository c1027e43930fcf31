import { croppedTo } from '../../plan/crop.js';
import { limitBrokenBy } from '../../plan/decompose.js';
import { TRANSPARENT_OUTSIDE } from '../../plan/edges.js';
import type { Filtering } from '../../plan/filters/filtering.js';
import { boundsOf, boxOf, cornersOf, grow, intersection, transformBox, type Box } from '../../plan/geometry/box.js';
import { chain, invert, relativeTo, transform, translation, type Matrix } from '../../plan/geometry/matrix.js';
import { layOutMatrix } from '../../plan/matrix-layout.js';
import { rotationOf, type Rotation } from '../../plan/rotation.js';
import type { Point } from '../../types.js';
import { pixelsUnder, type Placement } from './placement.js';

/**
 * A placement, split into a move by whole pixels and the remaining matrix. Results are cached by that matrix, so
 * scrolling reuses them.
 */
export interface DrawPlan extends Placement {
  /** The canvas's pixel from which `matrix` and `box` count. */
  origin: Point;
  /** All the pixels that the picture touches. */
  bounds: Box;
  /** Those of them that have to be computed. */
  box: Box;
  /** Whether the outline is `bounds` itself, with no antialiasing. */
  isSnapped: boolean;
}

/** Steps of a pixel to which a position is rounded, so that noise in an app's arithmetic does not make a new result. */
const SUBPIXELS = 256;

/** In pixels of the source and of the result: further than any filter and its halvings reach. */
const FILTER_REACH = 24;

const SCROLL_MARGIN = 128;

/** In pixels. Two boxes are computed as one only up to this area, which bounds the work of a long scroll. */
const MAX_JOINED_AREA = 2 ** 22;

/** Returns undefined where nothing shows, the browser's own drawing is an exact copy, or the matrix is past the limits. */
export function planDraw(
  { rect, matrix: given }: Placement,
  visible: Box,
  snapsUprightEdges: () => boolean,
): DrawPlan | undefined {
  const [a, b, c, d] = given;
  const [e, f] = [given[4], given[5]].map((move) => Math.round(move * SUBPIXELS) / SUBPIXELS) as [number, number];
  const origin = { x: Math.floor(e), y: Math.floor(f) };
  const matrix: Matrix = [a, b, c, d, e - origin.x, f - origin.y];
  if (limitBrokenBy(matrix) || isCopy(matrix)) return undefined;

  // This uses the matrix before rounding, so that two tiled images agree on the edge that they share.
  const exact = chain(given, relativeTo(origin));
  const corners = cornersOf(rect).map((corner) => transform(exact, corner));
  // A browser that snaps still antialiases a picture that is less than a pixel thick.
  const isThick = Math.min(rect.width * Math.hypot(a, b), rect.height * Math.hypot(c, d)) >= 1;
  const isSnapped = isUpright(matrix) && isThick && snapsUprightEdges();
  const bounds = boundsOf(isSnapped ? corners.map(nearestCorner) : corners);
  const box = intersection(bounds, { ...visible, ...transform(relativeTo(origin), visible) });
  return box && { rect, matrix, origin, bounds, box, isSnapped };
}

/** Plans with the same name give the same pixels wherever their boxes overlap. */
export function nameOfPlan({ rect, matrix, bounds, isSnapped }: DrawPlan): string {
  return [...[rect, matrix, bounds].flatMap(Object.values), isSnapped].join();
}

/**
 * For a picture that crosses the canvas's edge, and has moved out of its `last` result. It takes in that result if it is
 * near, as a background that wraps around needs both, and a margin for the next steps of a scroll.
 */
export function planForScrolling(plan: DrawPlan, last: Box): DrawPlan {
  const both = boundsOf([...cornersOf(plan.box), ...cornersOf(last)]);
  const isNear = both.width * both.height <= MAX_JOINED_AREA;
  return { ...plan, box: intersection(plan.bounds, grow(isNear ? both : plan.box, SCROLL_MARGIN))! };
}

/** The image's pixels that can have a weight in the box. */
export function pixelsThatShow({ rect, matrix, box }: DrawPlan): Box | undefined {
  return intersection(pixelsUnder(rect), grow(transformBox(invert(matrix), grow(box, FILTER_REACH)), FILTER_REACH));
}

/** From the pixels under the plan's rectangle to its box. It is laid out for the whole picture, so that every view of that agrees. */
export function rotationFor({ rect, matrix, bounds, box, isSnapped }: DrawPlan, filtering: Filtering): Rotation {
  const pixels = pixelsUnder(rect);
  const layout = layOutMatrix(boxOf(pixels), chain(translation(pixels), matrix, relativeTo(bounds)), boxOf(bounds));
  const outline = intersection({ ...rect, ...transform(relativeTo(pixels), rect) }, boxOf(pixels));
  const whole = rotationOf({ ...layout, showsNoBackground: isSnapped }, filtering, TRANSPARENT_OUTSIDE, true, outline);
  return croppedTo(whole, { ...box, ...transform(relativeTo(bounds), box) });
}

const isWhole = (term: number): boolean => Math.abs(term - Math.round(term)) < 1e-7;
const isZero = (term: number): boolean => Math.abs(term) < 1e-7;

function isUpright([a, b, c, d]: Matrix): boolean {
  return (isZero(b) && isZero(c)) || (isZero(a) && isZero(d));
}

function isCopy(matrix: Matrix): boolean {
  return isUpright(matrix) && matrix.every((term) => isWhole(term) && Math.abs(term) < 1.5);
}

/** The nudge decides a tie alike for both tiles, whatever their rounding errors. */
function nearestCorner({ x, y }: Point): Point {
  return { x: Math.round(x + 1e-4), y: Math.round(y + 1e-4) };
}
