import type { Box } from '../geometry/box.js';
import { FIXED_ONE } from '../geometry/fixed-point.js';
import type { Matrix } from '../geometry/matrix.js';
import { centredShift, type Shear } from '../geometry/shear.js';
import type { Color } from '../input/color.js';

// The host's geometry in the forms that the shaders declare.

/** The uniforms of shaders/line-shift.glsl, whose line 0 is `firstLine`. */
export function shearUniforms(shear: Shear, firstLine: number): { u_factor: number; u_start: number[] } {
  const shift = centredShift(shear, firstLine);
  const whole = Math.floor(shift);
  return { u_factor: shear.factor * FIXED_ONE, u_start: [whole, (shift - whole) * FIXED_ONE] };
}

export function toMat3([a, b, c, d, e, f]: Matrix): number[] {
  return [a, b, 0, c, d, 0, e, f, 1];
}

/** A box's first and last pixels. */
export function pixelBounds({ x, y, width, height }: Box): number[] {
  return [x, y, x + width - 1, y + height - 1];
}

/** A straight colour, with the kind of alpha that a texture or target has. */
export function colorFor({ premultiplied }: { premultiplied: boolean }, [r, g, b, a]: Color): number[] {
  return premultiplied ? [r * a, g * a, b * a, a] : [r, g, b, a];
}
