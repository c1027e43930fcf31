import { RUN, type ScaledKernel } from '../plan/filters/scaled-kernel.js';
import { across } from '../plan/geometry/axis.js';
import { positionOf } from '../plan/shear.js';
import type { Program } from './gl/programs.js';
import { firstCentreIn, type ShearShader } from './shear-pass.js';
import { fixedFraction } from './uniforms.js';

/** The shader of shaders/smooth/scaled-shear.frag. */
export function scalingShear(
  program: Program,
  { phases, window, lead, starts, ends, longestLobe }: ScaledKernel,
  weights: WebGLTexture,
): ShearShader {
  return {
    program,
    weights,
    uniformsFor({ shear, box }, held) {
      const { axis, factor, step } = shear;
      const position = positionOf(shear, box[across(axis)], box[axis]);
      const firstRead = firstCentreIn(held, box);
      firstRead[axis] = position - lead + 0.5 - held[axis];
      return {
        ...(axis === 'x' ? { u_alpha: factor } : { u_beta: factor / step }),
        u_step: step,
        u_firstRead: [firstRead.x, firstRead.y],
        u_fractions: [position, -factor, RUN * step].map(fixedFraction),
        u_phases: phases,
        u_longestLobe: longestLobe,
        u_taps: [2 * Math.ceil(ends[3]! / 2), 2 * Math.floor(starts[4]! / 2), window],
      };
    },
  };
}
