import { clamp } from '../plan/geometry/box.js';
import { chain, invert } from '../plan/geometry/matrix.js';
import type { Layout } from '../plan/layout.js';
import type { Source, Target } from './endpoints.js';
import type { Inputs } from './gl/painter.js';
import { texelBounds, toMat3 } from './uniforms.js';

// The host's side of shaders/smooth/glow.glsl.

/** In texels. It bounds the search under a steep skew. */
const LONGEST_REACH = 8;

/** Floats and sRGB targets are not clamped to their alpha anyway, and a straight target cannot hold a glow. */
export function looksForGlow({ mayGlow, format }: Source, { premultiplied, isSrgb }: Target): boolean {
  return mayGlow === true && format === 'rgba8' && premultiplied && !isSrgb;
}

/** `source` is what the shears read. */
export function glowInputs({ matrix }: Layout, source: Source, target: Target): Omit<Inputs, 'pixels'> {
  const toTexels = chain(invert(target.toFragments), invert(matrix), source.toTexels);
  const [a, b, c, d] = toTexels;
  // Just past a filter's main lobe, which a reduction widens.
  const reach = (step: number): number => clamp(Math.round(step) + 1, 2, LONGEST_REACH);
  return {
    table: source.texture,
    uniforms: {
      u_toGlowTexels: toMat3(toTexels),
      u_glowBounds: texelBounds(source),
      u_glowReach: [reach(Math.hypot(a, c)), reach(Math.hypot(b, d))],
    },
  };
}
