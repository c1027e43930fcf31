import copy from '../../shaders/common/copy.frag?raw';
import { isEndless } from '../plan/edges.js';
import { contains, transformBox } from '../plan/geometry/box.js';
import { chain, invert, rounded } from '../plan/geometry/matrix.js';
import { regionOf } from '../plan/geometry/region.js';
import type { Rotation } from '../plan/rotation.js';
import { nearestCopy, type Source, type Target } from './endpoints.js';
import { Painter } from './gl/painter.js';
import type { Program } from './gl/programs.js';
import { fillBackground, sourceDefines, targetDefines, texelBounds, toMat3, wrapDefines } from './uniforms.js';

// The one pass of a multiple of 90°, whatever the filter.

export function compileCopy({ programs }: Painter, { edges }: Rotation, source: Source, target: Target): Program {
  const endless = isEndless(edges) ? { ENDLESS: 1, ...wrapDefines(edges) } : {};
  return programs.get(copy, { ...sourceDefines(source), ...targetDefines(source, target), ...endless });
}

export function drawCopy(
  painter: Painter,
  program: Program,
  { layout, background, edges, wrapping }: Rotation,
  source: Source,
  target: Target,
): void {
  // The matrix may hold a rest of the angle that is too small to shear.
  const toOutput = rounded(layout.matrix);
  const landing = isEndless(edges) ? target.box : transformBox(toOutput, source.held);
  if (!contains(landing, target.box)) fillBackground(painter, target, background);
  const near = nearestCopy(source, wrapping, transformBox(invert(toOutput), target.box));
  const toTexels = chain(invert(target.toFragments), invert(toOutput), near.toTexels);
  painter.paint(program, target, regionOf(landing), {
    pixels: source.texture,
    uniforms: { u_toTexels: toMat3(toTexels), u_bounds: texelBounds(near) },
  });
}
