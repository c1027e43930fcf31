import { depthIn, type Region } from '../plan/geometry/region.js';
import { LEAST_TILT } from '../plan/rotation.js';

// The CPU's twin of shaders/smooth/coverage.glsl.

/**
 * The share of a pixel that lies outside one straight edge, from its centre's depth inside that edge.
 * Seen along the edge, a square pixel is a trapezoid with ramps `narrow` wide, and this is its integral.
 */
function shareOutside({ x, y }: Region[number], depth: number): number {
  const wide = Math.max(Math.abs(x), Math.abs(y));
  const narrow = Math.max(Math.min(Math.abs(x), Math.abs(y)), LEAST_TILT);
  const overhang = (wide + narrow) / 2 - Math.abs(depth);
  const ramp = Math.min(overhang, narrow);
  const smallerPart = overhang > 0 ? (overhang - ramp + (ramp * ramp) / (2 * narrow)) / wide : 0;
  return depth > 0 ? smallerPart : 1 - smallerPart;
}

/**
 * How much of pixel (x, y) a parallelogram covers: exact along its edges, and close at its corners.
 * `edges` are its left, right, top and bottom, with unit normals.
 */
export function coverage(edges: Region, x: number, y: number): number {
  const centre = { x: x + 0.5, y: y + 0.5 };
  const outside = (side: number): number => shareOutside(edges[side]!, depthIn(edges[side]!, centre));
  return (1 - outside(0) - outside(1)) * (1 - outside(2) - outside(3));
}
