import copy from '../../shaders/common/copy.frag?raw';
import { contains, transformBox } from '../plan/geometry/box.js';
import { chain, invert, rounded } from '../plan/geometry/matrix.js';
import { regionOf } from '../plan/geometry/region.js';
import type { Rotation } from '../plan/rotation.js';
import type { Source, Target } from './endpoints.js';
import { Painter } from './gl/painter.js';
import type { Program } from './gl/programs.js';
import { fillBackground, sourceDefines, targetDefines, toMat3 } from './uniforms.js';

// The one pass of a multiple of 90°, whatever the filter.

export function compileCopy({ programs }: Painter, source: Source, target: Target): Program {
  return programs.get(copy, { ...sourceDefines(source), ...targetDefines(source, target) });
}

export function drawCopy(
  painter: Painter,
  program: Program,
  { layout, background }: Rotation,
  source: Source,
  target: Target,
): void {
  // The matrix may hold a rest of the angle that is too small to shear.
  const toOutput = rounded(layout.matrix);
  const landing = transformBox(toOutput, source.held);
  if (!contains(landing, target.box)) fillBackground(painter, target, background);
  painter.paint(program, target, regionOf(landing), {
    pixels: source.texture,
    uniforms: { u_toTexels: toMat3(chain(invert(target.toFragments), invert(toOutput), source.toTexels)) },
  });
}
