import { orient, type Source } from '../../gpu/endpoints.js';
import type { Format } from '../../gpu/gl/formats.js';
import { boxOf, contains, type Box } from '../../plan/geometry/box.js';
import { chain, translation } from '../../plan/geometry/matrix.js';
import { classOf } from '../../platform/class-of.js';
import type { Point, Size, TextureSource } from '../../types.js';
import { checkChoice, checkPoint, checkSize, isObject, mustBe } from './values.js';

const ORIGINS = ['top-left', 'bottom-left'] as const;
const ALPHAS = ['straight', 'premultiplied'] as const;
const FORMAT_NAMES = ['rgba8', 'srgb8', 'rgba16f', 'rgba32f'] as const;

export interface HostSource extends Source {
  textureSize: Size;
  origin: (typeof ORIGINS)[number];
  alpha: (typeof ALPHAS)[number];
  version: unknown;
}

export function resolveTextureSource(source: TextureSource): HostSource {
  if (!isObject(source) || classOf(source) === 'WebGLTexture') {
    throw mustBe('invalid-source', 'source', '{ texture, width, height }', source);
  }
  const { texture, origin = 'top-left', alpha = 'straight', format = 'rgba8', rect, version } = source;
  const textureSize = checkSize('invalid-source', 'source', source);
  const texels = rect === undefined ? boxOf(textureSize) : checkRect(rect, textureSize);
  return {
    texture,
    textureSize,
    version,
    origin: checkChoice('invalid-source', 'source.origin', origin, ORIGINS),
    alpha: checkChoice('invalid-source', 'source.alpha', alpha, ALPHAS),
    format:
      checkChoice('invalid-source', 'source.format', format, FORMAT_NAMES) === 'srgb8' ? 'rgba8' : (format as Format),
    isSrgb: format === 'srgb8',
    premultiplied: alpha === 'premultiplied',
    isPremultipliedAsLight: alpha === 'premultiplied' && format === 'srgb8',
    mayGlow: alpha === 'premultiplied',
    held: boxOf(texels),
    toTexels: chain(orient(origin, texels), translation(texels)),
  };
}

function checkRect(rect: Box, { width, height }: Size): Box {
  const size = checkSize('invalid-source', 'source.rect', rect);
  const box = { x: rect.x, y: rect.y, ...size };
  if (Number.isInteger(box.x) && Number.isInteger(box.y) && contains(boxOf({ width, height }), box)) return box;
  throw mustBe('invalid-source', 'source.rect', `whole texels inside the ${width}×${height} texture`, rect);
}

/** No framebuffer is larger than the device's limit, and a viewport may not lie further out. */
export function checkPlacement(at: Point | undefined, maxSide: number): Point {
  if (at === undefined) return { x: 0, y: 0 };
  const { x, y } = checkPoint('at', at);
  if ([x, y].every((texel) => Number.isInteger(texel) && Math.abs(texel) <= maxSide)) return { x, y };
  throw mustBe('invalid-option', 'at', `whole texels within ${maxSide} of the target's corner`, at);
}
