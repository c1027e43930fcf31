import { srgbCurve } from '../pixels/srgb.js';
import type { Light } from '../plan/filters/filtering.js';
import { ALPHA_TOLERANCE, SLACK_ABOVE, SLACK_BELOW } from '../plan/filters/limiter.js';
import { transformBox } from '../plan/geometry/box.js';
import { FIXED_ONE } from '../plan/geometry/fixed-point.js';
import { transform, type Matrix } from '../plan/geometry/matrix.js';
import type { Color, Edges } from '../plan/edges.js';
import { centredShift, type Shear } from '../plan/shear.js';
import type { Point } from '../types.js';
import type { Source, Target } from './endpoints.js';
import { FORMATS, type Format } from './gl/formats.js';
import { Painter, type Destination } from './gl/painter.js';
import type { Uniforms } from './gl/program.js';
import type { Defines } from './gl/shaders.js';

// The host's geometry in the forms that the shaders declare.

/** A shear's α or β, and the uniforms of shaders/common/line-shift.glsl, whose line 0 is `firstLine`. */
export function shearUniforms(shear: Shear, firstLine: number): Uniforms {
  const start = centredShift(shear, firstLine);
  const wholeFactor = Math.trunc(shear.factor);
  return {
    [shear.axis === 'x' ? 'u_alpha' : 'u_beta']: (shear.factor - wholeFactor) * FIXED_ONE,
    u_wholeFactor: wholeFactor,
    u_start: start,
    u_startFraction: fixedFraction(start),
  };
}

export function fixedFraction(value: number): number {
  return (value - Math.floor(value)) * FIXED_ONE;
}

/** The uniforms of shaders/common/target.glsl, for scratch that starts at `corner` of the destination's frame. */
export function targetUniforms({ toFragments }: Destination, corner: Point): Uniforms {
  const { x, y } = transform(toFragments, corner);
  const isTransposed = toFragments[0] === 0;
  return { u_transposed: Number(isTransposed), u_corner: isTransposed ? [y - 0.5, x - 0.5] : [x - 0.5, y - 0.5] };
}

export function toMat3([a, b, c, d, e, f]: Matrix): number[] {
  return [a, b, 0, c, d, 0, e, f, 1];
}

/** What `wrappedInto` takes in shaders/common/wrap.glsl. */
export function texelBounds({ held, toTexels }: Source): number[] {
  const { x, y, width, height } = transformBox(toTexels, held);
  return [x, y, width, height];
}

/** A straight colour, with the kind of alpha that a texture or target has. */
export function colorFor({ premultiplied }: { premultiplied: boolean }, [r, g, b, a]: Color): number[] {
  return premultiplied ? [r * a, g * a, b * a, a] : [r, g, b, a];
}

/** Floats are clamped before they are premultiplied: a page's compositor may do anything with colour above alpha. */
export function clampsColor({ format }: Source, { isBounded }: Target): boolean {
  return format !== 'rgba8' && isBounded === true;
}

/** The define of shaders/common/srgb.glsl for a pass that reads the source. */
export function sourceDefines({ isSrgb }: Source): Defines {
  return { SRGB_SOURCE: isSrgb ? 1 : undefined };
}

/** The define of shaders/common/wrap.glsl for a pass that reads a picture past its edges. */
export function wrapDefines(edges: Edges): Defines {
  return { MIRRORED: edges === 'mirror' ? 1 : undefined };
}

/** The defines of shaders/common/alpha.glsl and srgb.glsl for a pass that moves pixels into the target. */
export function targetDefines(source: Source, target: Target): Defines {
  return {
    PREMULTIPLY: Number(target.premultiplied) - Number(source.premultiplied),
    SRGB_TARGET: target.isSrgb ? 1 : undefined,
    CLAMP_COLOR: target.premultiplied && clampsColor(source, target) ? 1 : undefined,
  };
}

/** The defines of shaders/smooth/light.glsl, for a pass that reads the source, or writes a target with this kind of alpha. */
export function curveDefines(light: Light, source: Source, { premultiplied }: Source | Target = source): Defines {
  if (light === 'stored' || source.format !== 'rgba8') return {};
  return { CURVE: 1, UNDER_ALPHA: premultiplied && !source.isPremultipliedAsLight };
}

/** The defines of shaders/smooth/limiter.glsl. */
export function limiterDefines(light: Light, slack = 1): Defines {
  if (light === 'stored') return {};
  return { LINEAR_LIGHT: 1, SLACK_BELOW: slack * SLACK_BELOW, SLACK_ABOVE: slack * SLACK_ABOVE, ALPHA_TOLERANCE };
}

/** The defines of shaders/smooth/missing.glsl. */
export function floatDefines(format: Format, { marksMissing, isBounded }: Partial<Target> = {}): Defines {
  const [least, most, missing] = FORMATS[format].range?.map((value) => `(${value.toExponential(9)})`) ?? [];
  const nan = 'uintBitsToFloat(0x7fc00000u)';
  return {
    LEAST_FLOAT: least,
    LARGEST_FLOAT: most,
    MISSING: missing,
    MISSING_RESULT: missing && (marksMissing ? missing : isBounded ? '0.0' : nan),
  };
}

export function fillBackground(painter: Painter, target: Target, background: Color): void {
  const color = colorFor(target, background);
  // The twin of `forTarget` in shaders/common/srgb.glsl.
  painter.fill(
    target,
    color.map((value, channel) => (target.isSrgb && channel < 3 ? srgbCurve(Math.round(255 * value) / 255) : value)),
  );
}
