import type { Layout } from '../../plan/layout.js';
import { FLOAT_ERROR } from '../../plan/output-size.js';
import type { Rescaled } from '../../plan/resize.js';
import type { Filter } from '../../types.js';

/** A matrix may enlarge one axis far more than the other. An SVG is drawn at one scale, which is at most this many times the lesser. */
const MOST_EXCESS = 4;

/**
 * The size at which a source has a pixel for each of the output's, if that is larger. It is a whole multiple, as Firefox pads an
 * SVG that is drawn in another shape. `nearest` is asked to show the source's own pixels.
 */
export function enlargementFor({ source, stretch }: Layout, filter: Filter): Rescaled | undefined {
  const scales = [stretch.x, Math.hypot(stretch.y, stretch.skew)];
  const factor = Math.ceil(Math.min(Math.max(...scales), MOST_EXCESS * Math.max(Math.min(...scales), 1)) - FLOAT_ERROR);
  if (filter === 'nearest' || factor <= 1) return undefined;
  const size = { width: factor * source.width, height: factor * source.height };
  return { size, scale: { x: factor, y: factor }, corner: { x: 0, y: 0 } };
}
