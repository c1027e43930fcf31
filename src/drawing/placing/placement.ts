import { boundsOf, boxOf, intersection, type Box } from '../../plan/geometry/box.js';
import { chain, relativeTo, scaling, translation, type Matrix } from '../../plan/geometry/matrix.js';
import type { Size } from '../../types.js';

/** Where a call of `drawImage` puts an image. */
export interface Placement {
  /** The part that is drawn, in the image's own pixels. It lies inside the image, and may be fractional. */
  rect: Box;
  /** From the image's own pixels to the canvas's. */
  matrix: Matrix;
}

/** In pixels. An edge this near to a whole one was meant to be on it, and must not take in an atlas's next row. */
const EDGE_NOISE = 1e-4;

/** Follows the HTML specification's steps for the numbers of `drawImage`. Returns undefined where the browser draws nothing or throws. */
export function placementOf(place: readonly number[], size: Size, transform: Matrix): Placement | undefined {
  if (![2, 4, 8].includes(place.length) || !place.every(Number.isFinite)) return undefined;
  const source = place.length === 8 ? rectOf(place, size) : boxOf(size);
  const destination = rectOf(place.length === 8 ? place.slice(4) : place, size);
  // Clipping the source leaves the mapping as it is, which clips the destination in proportion.
  const rect = intersection(source, boxOf(size));
  const scale = { x: destination.width / source.width, y: destination.height / source.height };
  const matrix = chain(relativeTo(source), scaling(scale), translation(destination), transform);
  return rect && matrix.every(Number.isFinite) ? { rect, matrix } : undefined;
}

/** The whole pixels that a rectangle touches. No other pixel of the image goes into the result. */
export function pixelsUnder({ x, y, width, height }: Box): Box {
  return boundsOf([
    { x: x + EDGE_NOISE, y: y + EDGE_NOISE },
    { x: x + width - EDGE_NOISE, y: y + height - EDGE_NOISE },
  ]);
}

/** A negative side extends the other way, and does not mirror the image. */
function rectOf(numbers: readonly number[], size: Size): Box {
  const [x = 0, y = 0, width = size.width, height = size.height] = numbers;
  return { x: Math.min(x, x + width), y: Math.min(y, y + height), width: Math.abs(width), height: Math.abs(height) };
}
