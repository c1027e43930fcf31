import { byAxis, SIDES } from '../plan/geometry/axis.js';
import { boxOf, transformBox, type Box } from '../plan/geometry/box.js';
import { chain, IDENTITY, invert, relativeTo, verticalFlip, type Matrix } from '../plan/geometry/matrix.js';
import type { Wrapping } from '../plan/geometry/wrap.js';
import type { Layout } from '../plan/layout.js';
import type { Size, TextureSource } from '../types.js';
import { canvasIsPremultiplied } from './gl/context.js';
import type { Format } from './gl/formats.js';
import type { Destination } from './gl/painter.js';
import type { MipLevels } from './mip-levels.js';

/** What the engine reads. */
export interface Source {
  texture: WebGLTexture;
  format: Format;
  premultiplied: boolean;
  /** The part of the picture that the texture holds, in the source frame. */
  held: Box;
  /** From the source frame to texels. */
  toTexels: Matrix;
  /** Whether the GPU decodes sRGB as it reads. The passes undo that, and work on the stored values as for any bytes. */
  isSrgb?: boolean;
  /** Whether it was premultiplied as light and then encoded, as blending into an sRGB texture does. */
  isPremultipliedAsLight?: boolean;
  /** Whether its colour may lie above its alpha, as that of a host's premultiplied texture may. */
  mayGlow?: boolean;
  /** The halved copies that are kept for a texture which does not change. */
  levels?: MipLevels | undefined;
}

/** What the engine writes. Its frame is the output's. */
export interface Target extends Destination {
  premultiplied: boolean;
  /** Whether it holds only 0 to 1, as most canvases do, though the source be floats. */
  isBounded?: boolean;
  /**
   * Whether sRGB bytes are decoded to linear values before they are written, as the target encodes them again or holds
   * floats.
   */
  isSrgb?: boolean;
  /** Whether missing data is left as its mark, for the host to make NaN. */
  marksMissing?: boolean;
  /** Whether `box` is all of the framebuffer, whose old pixels are then of no use. */
  isWhole?: boolean;
}

/** A texture of our own, with straight alpha, whose corner holds this box of a picture. */
export function ownSource(texture: WebGLTexture, held: Box, format: Format = 'rgba8'): Source {
  return { texture, format, premultiplied: false, held, toTexels: relativeTo(held) };
}

/** A framebuffer of our own, with straight alpha, that takes all of a result. */
export function ownTarget(framebuffer: WebGLFramebuffer, size: Size): Target {
  return { framebuffer, premultiplied: false, box: boxOf(size), toFragments: IDENTITY };
}

/** The canvas shows row 0 at the bottom. */
export function canvasTarget(gl: WebGL2RenderingContext, { output }: Layout): Target {
  const toFragments = verticalFlip(output.height);
  const isBounded = (gl as { drawingBufferFormat?: GLenum }).drawingBufferFormat !== gl.RGBA16F;
  return { framebuffer: null, isBounded, toFragments, box: boxOf(output), premultiplied: canvasIsPremultiplied(gl) };
}

/**
 * A mirrored picture repeats, and a shader counts from the corner of `held`. This gives the copy of the picture that lies
 * nearest to `reach`, which keeps the shader's numbers small. Its texture may hold only the part that is read.
 */
export function nearestCopy(source: Source, wrapping: Wrapping | undefined, reach: Box): Source {
  if (wrapping?.wrap !== 'mirror') return source;
  const { size } = wrapping;
  const corner = byAxis((axis) => 2 * size[SIDES[axis]] * Math.round(reach[axis] / (2 * size[SIDES[axis]])));
  return { ...source, held: { ...boxOf(size), ...corner }, toTexels: chain(relativeTo(corner), source.toTexels) };
}

/** The source as the first pass sees it, which is how the turn before the shears costs nothing. */
export function inUnshearedFrame(source: Source, { turnBefore }: Layout): Source {
  return {
    ...source,
    held: transformBox(turnBefore, source.held),
    toTexels: chain(invert(turnBefore), source.toTexels),
  };
}

/** A box of the target as the last pass sees it, which is how the turn after the shears costs nothing. */
export function inShearedFrame(target: Target, box: Box, { turnAfter }: Layout): Target {
  return { ...target, box: transformBox(invert(turnAfter), box), toFragments: chain(turnAfter, target.toFragments) };
}

/** From a picture's frame, where y runs down, to texels. */
export function orient(origin: TextureSource['origin'], { height }: Size): Matrix {
  return origin === 'bottom-left' ? verticalFlip(height) : IDENTITY;
}
