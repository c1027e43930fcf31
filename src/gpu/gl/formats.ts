import { RotationError } from '../../errors.js';
import type { Encoding } from '../../pixels/pixels.js';
import type { PingPong } from '../../plan/tiling.js';
import type { Size } from '../../types.js';

/** What the passes work on. An sRGB texture's stored values are bytes like any others. */
export type Format = 'rgba8' | 'rgba16f' | 'rgba32f';

/** The constants that `texImage2D` takes, by name: there is no WebGL to ask at import time. */
export interface TextureStorage {
  internal: 'RGBA8' | 'SRGB8_ALPHA8' | 'RGBA16F' | 'RGBA32F' | 'RGBA32UI';
  channels: 'RGBA' | 'RGBA_INTEGER';
  type: 'UNSIGNED_BYTE' | 'HALF_FLOAT' | 'FLOAT' | 'UNSIGNED_INT';
}

const SRGB_STORAGE: TextureStorage = { internal: 'SRGB8_ALPHA8', channels: 'RGBA', type: 'UNSIGNED_BYTE' };

/**
 * Stores floats as their bits. Every device can render to this format, so a framebuffer's status can check its
 * allocation.
 */
export const WORDS: TextureStorage = { internal: 'RGBA32UI', channels: 'RGBA_INTEGER', type: 'UNSIGNED_INT' };

/** How pixels are kept between passes. */
export interface ScratchFormat {
  internal: 'RGBA8' | 'RGBA16I' | 'RGBA32I' | 'RGBA32UI' | 'RGBA16F' | 'RGBA32F';
  /** WebGL2 guarantees four draw buffers. */
  layers: 1 | 2 | 4;
  /** The block of pixels that one fragment writes to them. */
  groups: PingPong<Size>;
}

/** For the smooth filters, whose neighbours along a line share their reads: see shaders/smooth/groups.glsl. */
function alongLines(internal: ScratchFormat['internal'], length: number): ScratchFormat {
  return { internal, layers: 4, groups: { ping: { width: length, height: 1 }, pong: { width: 1, height: length } } };
}

function pixelByPixel(internal: ScratchFormat['internal']): ScratchFormat {
  const pixel = { width: 1, height: 1 };
  return { internal, layers: 1, groups: { ping: pixel, pong: pixel } };
}

/** For `nearest`: see shaders/nearest/stacks.glsl. */
export const PACKED_STACKS: ScratchFormat = {
  internal: 'RGBA32UI',
  layers: 2,
  groups: { ping: { width: 2, height: 4 }, pong: { width: 1, height: 8 } },
};

/** Stands for NaN, of which GLSL promises nothing. A float that no filter makes, and that no convention uses. */
export const MISSING_MARK = -3.4011625398628456e38;

export const LARGEST_HALF_FLOAT = 65_504;

export type Family = 'nearest' | 'smooth';

interface FormatTraits {
  storage: TextureStorage;
  /**
   * Scratch formats, with the widest first. All give the same bytes. The narrower ones are fallbacks for faulty
   * drivers, and for older phones, whose fragments can write only 256 bits.
   */
  scratch: Record<Family, ScratchFormat[]>;
  /** Any one of these makes the format renderable. None is needed when the list is empty. */
  extensions: string[];
  /** For floats: overshoot stops at the first two, short of infinity, and the third marks missing data between passes. */
  range?: readonly [least: number, most: number, missing: number];
}

export const FORMATS: Record<Format, FormatTraits> = {
  rgba8: {
    storage: { internal: 'RGBA8', channels: 'RGBA', type: 'UNSIGNED_BYTE' },
    scratch: {
      nearest: [PACKED_STACKS, /* @__PURE__ */ pixelByPixel('RGBA8')],
      smooth: [/* @__PURE__ */ alongLines('RGBA32I', 8), /* @__PURE__ */ alongLines('RGBA16I', 4)],
    },
    extensions: [],
  },
  rgba16f: {
    storage: { internal: 'RGBA16F', channels: 'RGBA', type: 'HALF_FLOAT' },
    scratch: { nearest: [/* @__PURE__ */ pixelByPixel('RGBA16F')], smooth: [/* @__PURE__ */ alongLines('RGBA16F', 4)] },
    extensions: ['EXT_color_buffer_float', 'EXT_color_buffer_half_float'],
    range: [-65_472, LARGEST_HALF_FLOAT, -LARGEST_HALF_FLOAT],
  },
  rgba32f: {
    storage: { internal: 'RGBA32F', channels: 'RGBA', type: 'FLOAT' },
    scratch: { nearest: [/* @__PURE__ */ pixelByPixel('RGBA32F')], smooth: [/* @__PURE__ */ alongLines('RGBA32F', 4)] },
    extensions: ['EXT_color_buffer_float'],
    range: [-3.4e38, 3.4e38, MISSING_MARK],
  },
};

export function storageOf({ format, isSrgb }: { format: Format; isSrgb?: boolean }): TextureStorage {
  return isSrgb ? SRGB_STORAGE : FORMATS[format].storage;
}

export function formatFor({ depth }: Encoding): Format {
  return depth === 8 ? 'rgba8' : 'rgba32f';
}

export function enableFormat(gl: WebGL2RenderingContext, format: Format): void {
  const { extensions } = FORMATS[format];
  if (extensions.length === 0 || extensions.some((name) => gl.getExtension(name))) return;
  throw new RotationError(
    'no-webgl2',
    `format '${format}' needs ${extensions.join(' or ')}, which this device lacks. ` +
      'Use 8-bit data, or rotate floats on the CPU with rotatePixels.',
  );
}
