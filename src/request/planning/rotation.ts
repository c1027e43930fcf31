import type { Encoding } from '../../pixels/pixels.js';
import { rotationOf, type Rotation } from '../../plan/rotation.js';
import type { Size, Transform } from '../../types.js';
import type { ResolvedOptions } from '../checks/options.js';
import { resolveLayout } from './layout.js';
import { resolveOutside } from './outside.js';

/** The last checks, which need the source's size and encoding. What comes out is trusted from here on. */
export function resolveRotation(
  source: Size,
  encoding: Encoding,
  degrees: number | Transform,
  options: ResolvedOptions,
): Rotation {
  const layout = resolveLayout(source, degrees, options);
  const mayZoom = (options.scale ?? options.within) !== undefined || typeof degrees !== 'number';
  return rotationOf(layout, options, resolveOutside(options, encoding), mayZoom);
}
