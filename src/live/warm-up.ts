import { canvasTarget } from '../gpu/endpoints.js';
import type { Engine } from '../gpu/engine.js';
import type { FlatSurface } from '../gpu/gl/flat-surface.js';
import { storageOf } from '../gpu/gl/formats.js';
import { needState } from '../gpu/gl/state.js';
import { boxOf, intersection } from '../plan/geometry/box.js';
import type { Rotation } from '../plan/rotation.js';
import type { ResolvedOptions } from '../request/checks/options.js';
import type { HostSource } from '../request/checks/texture-source.js';
import { rotationOfTexture, targetLike } from './texture-rotation.js';

/** Any angle that needs the shears. */
const DEGREES = 5;

/** Enough of a corner to hold both an edge and an interior. */
const CORNER = { x: 0, y: 0, width: 160, height: 160 };

/**
 * Draws into `surface` what frames will draw. A driver commits memory, and finishes compiling a program, only at the first draw that
 * uses it. `upright` is the rotation by 0°.
 */
export function warmUp(
  gl: WebGL2RenderingContext,
  engine: Engine,
  source: HostSource,
  upright: Rotation,
  options: ResolvedOptions,
  surface: FlatSurface,
): void {
  const { output } = upright.layout;
  if (source.format !== 'rgba8') needState(gl, 'floatLayers');
  surface.reshape(output, storageOf(source));
  const { framebuffer } = surface;
  const tilted = rotationOfTexture(source, DEGREES, options);
  for (const rotation of [upright, tilted]) {
    const like = targetLike(source, framebuffer, upright, true);
    const corner = intersection(CORNER, boxOf(output))!;
    // The other kinds of target differ only in their last pass.
    for (const other of [targetLike(source, framebuffer, upright, false), canvasTarget(gl, upright.layout)])
      engine.drawFrame(rotation, source, { ...other, framebuffer, box: corner });
    engine.drawFrame(rotation, source, like);
  }
}
