import { RotationError } from '../errors.js';
import type { TextureSource } from '../types.js';

export type Format = NonNullable<TextureSource['format']>;

/** The constants that `texImage2D` takes, by name: there is no WebGL to ask at import time. */
export interface Storage {
  internal: 'RGBA8' | 'RGBA16F' | 'RGBA32F';
  type: 'UNSIGNED_BYTE' | 'HALF_FLOAT' | 'FLOAT';
}

export type ScratchFormat = 'RGBA16I' | 'RGBA32UI' | 'RGBA16F' | 'RGBA32F';

interface FormatTraits {
  storage: Storage;
  /** What is kept between the passes of the smooth filters, and of `nearest`. */
  scratch: { smooth: ScratchFormat; whole: ScratchFormat };
  /** Any one of these makes the format renderable. None is needed when the list is empty. */
  extensions: string[];
  /** As a GLSL literal. Overshoot stops here, short of infinity. */
  largestFloat?: string;
}

export const FORMATS: Record<Format, FormatTraits> = {
  rgba8: {
    storage: { internal: 'RGBA8', type: 'UNSIGNED_BYTE' },
    scratch: { smooth: 'RGBA16I', whole: 'RGBA32UI' },
    extensions: [],
  },
  rgba16f: {
    storage: { internal: 'RGBA16F', type: 'HALF_FLOAT' },
    scratch: { smooth: 'RGBA16F', whole: 'RGBA16F' },
    extensions: ['EXT_color_buffer_float', 'EXT_color_buffer_half_float'],
    largestFloat: '65504.0',
  },
  rgba32f: {
    storage: { internal: 'RGBA32F', type: 'FLOAT' },
    scratch: { smooth: 'RGBA32F', whole: 'RGBA32F' },
    extensions: ['EXT_color_buffer_float'],
    largestFloat: '3.4e38',
  },
};

export function formatFor({ float }: { float: boolean }): Format {
  return float ? 'rgba32f' : 'rgba8';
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
