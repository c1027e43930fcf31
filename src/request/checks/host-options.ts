import { RotationError } from '../../errors.js';
import type { RotateOptions } from '../../types.js';
import { resolveOptions, type ResolvedOptions } from './options.js';
import { checkAngle, isObject, mustBe } from './values.js';

/**
 * The options of `RotatePass` and `RotateFilter`: every one but `size` and `within`, as the size is their host's.
 *
 * @example
 * const options: HostOptions = { filter: 'cubic', edges: 'mirror' };
 */
export type HostOptions = Omit<RotateOptions, 'size' | 'within'>;

export function resolveHostOptions(degrees: number, options: HostOptions | undefined): ResolvedOptions {
  checkAngle(degrees);
  const resolved = resolveOptions(options, { defaultSize: 'same' });
  if (resolved.size === 'same') return resolved;
  throw mustBe(
    'invalid-option',
    'size',
    "left out, as it is the host's: frame the picture with scale and center",
    resolved.size,
  );
}

export function checkHostContext(className: string, gl: unknown): WebGL2RenderingContext {
  if (isObject(gl) && typeof gl.texStorage3D === 'function') return gl as unknown as WebGL2RenderingContext;
  throw new RotationError(
    'no-webgl2',
    `${className} needs a WebGLRenderer on WebGL2. It cannot run on WebGPU or WebGL1.`,
  );
}
