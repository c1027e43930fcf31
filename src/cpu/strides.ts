import type { Box } from '../plan/geometry/box.js';
import { transform, type Matrix } from '../plan/geometry/matrix.js';

/** Indexes a patch through a quarter turn: pixel (x, y) starts at `origin + x·stepX + y·stepY`. */
export interface Strides {
  origin: number;
  stepX: number;
  stepY: number;
}

/** Counts in any unit, of which a pixel takes `units`, from `start`. */
export function stridesOf(patch: Box, toPatchFrame: Matrix, units: number, start = 0): Strides {
  const indexOf = (x: number, y: number): number => {
    const centre = transform(toPatchFrame, { x: x + 0.5, y: y + 0.5 });
    return units * ((centre.y - 0.5 - patch.y) * patch.width + centre.x - 0.5 - patch.x);
  };
  const origin = indexOf(0, 0);
  return { origin: start + origin, stepX: (indexOf(1, 0) - origin) | 0, stepY: (indexOf(0, 1) - origin) | 0 };
}
