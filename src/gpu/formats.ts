import { RotationError } from '../errors.js';
import type { TextureSource } from '../types.js';

export type Format = NonNullable<TextureSource['format']>;

/** The three constants that `texImage2D` takes, by name: there is no WebGL to ask at import time. */
export interface Storage {
  internal: 'RGBA8' | 'RGBA16I' | 'RGBA16F' | 'RGBA32F';
  layout: 'RGBA' | 'RGBA_INTEGER';
  type: 'UNSIGNED_BYTE' | 'SHORT' | 'HALF_FLOAT' | 'FLOAT';
}

interface FormatTraits {
  storage: Storage;
  /** What smooth passes keep between them. */
  scratch: Storage;
  /** Any one of these makes the format renderable. None is needed when the list is empty. */
  extensions: string[];
  /** As a GLSL literal. Overshoot stops here, short of infinity. */
  largestFloat?: string;
}

const HALF: Storage = { internal: 'RGBA16F', layout: 'RGBA', type: 'HALF_FLOAT' };
const SINGLE: Storage = { internal: 'RGBA32F', layout: 'RGBA', type: 'FLOAT' };

export const FORMATS: Record<Format, FormatTraits> = {
  rgba8: {
    storage: { internal: 'RGBA8', layout: 'RGBA', type: 'UNSIGNED_BYTE' },
    scratch: { internal: 'RGBA16I', layout: 'RGBA_INTEGER', type: 'SHORT' },
    extensions: [],
  },
  rgba16f: {
    storage: HALF,
    scratch: HALF,
    extensions: ['EXT_color_buffer_float', 'EXT_color_buffer_half_float'],
    largestFloat: '65504.0',
  },
  rgba32f: { storage: SINGLE, scratch: SINGLE, extensions: ['EXT_color_buffer_float'], largestFloat: '3.4e38' },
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
