import { orient, type Target } from '../gpu/endpoints.js';
import { LARGEST_HALF_FLOAT } from '../gpu/gl/formats.js';
import { SRGB_BYTES } from '../pixels/pixels.js';
import { boxOf } from '../plan/geometry/box.js';
import type { Rotation } from '../plan/rotation.js';
import type { ResolvedOptions } from '../request/checks/options.js';
import type { HostSource } from '../request/checks/texture-source.js';
import { mustBe } from '../request/checks/values.js';
import { resolveRotation } from '../request/planning/rotation.js';
import type { Transform } from '../types.js';

export function rotationOfTexture(source: HostSource, degrees: number | Transform, options: ResolvedOptions): Rotation {
  const { width, height } = source.held;
  const rotation = resolveRotation(
    { width, height },
    { ...SRGB_BYTES, depth: source.format === 'rgba8' ? 8 : 32 },
    degrees,
    options,
  );
  return rotation.edges === 'fill' ? filledAsStored(rotation, source) : rotation;
}

/** A fill value is in the texture's own terms, whatever its kind of alpha and its range. */
function filledAsStored(rotation: Rotation, { format, premultiplied }: HostSource): Rotation {
  const [value] = rotation.background;
  if (format === 'rgba16f' && !fitsHalfFloat(value))
    throw mustBe('invalid-option', 'fillValue', 'a number that a 16-bit float can hold, such as −2048 or NaN', value);
  return premultiplied ? { ...rotation, background: [1, 1, 1, value] } : rotation;
}

/** A fraction may be rounded. A whole number is a marker that programs compare with, so it must be exact. */
function fitsHalfFloat(value: number): boolean {
  if (!Number.isInteger(value)) return !Number.isFinite(value) || Math.abs(value) < LARGEST_HALF_FLOAT;
  const spacing = 2 ** Math.max(Math.floor(Math.log2(Math.abs(value))) - 10, 0);
  return Math.abs(value) <= LARGEST_HALF_FLOAT && value % spacing === 0;
}

/** A target with the source's origin and kind of alpha. */
export function targetLike(
  { origin, premultiplied, isSrgb }: HostSource,
  framebuffer: WebGLFramebuffer | null,
  { layout }: Rotation,
  takesLinearValues: boolean,
): Target {
  return {
    framebuffer,
    premultiplied,
    isSrgb: isSrgb && takesLinearValues,
    box: boxOf(layout.output),
    toFragments: orient(origin, layout.output),
  };
}
