import { hasAlpha, type Encoding } from '../../pixels/pixels.js';
import { rotationOf, type Rotation } from '../../plan/rotation.js';
import type { Size, Transform } from '../../types.js';
import { resolveColor } from './background.js';
import { resolveLayout } from './layout.js';
import type { ResolvedOptions } from '../checks/options.js';

/** The last checks, which need the source's size and colour space. What comes out is trusted from here on. */
export function resolveRotation(
  source: Size,
  encoding: Encoding,
  degrees: number | Transform,
  options: ResolvedOptions,
): Rotation {
  const layout = resolveLayout(source, degrees, options);
  const [r, g, b, a] = resolveColor(options.background, encoding);
  const { depth, channels } = encoding;
  const grey = r === g && g === b ? r : 0.2126 * r + 0.7152 * g + 0.0722 * b;
  // Rounded here, so that every back end and every pass paints the same values.
  const steps = depth === 8 ? 1 : 257;
  const share = (level: number): number => (depth === 32 ? level : Math.round(level * steps) / steps) / 255;
  const [red, green, blue] = channels > 2 ? [r, g, b] : [grey, grey, grey];
  const background = [share(red), share(green), share(blue), hasAlpha(encoding) ? share(a) : 1] as const;
  const mayZoom = (options.scale ?? options.within) !== undefined || typeof degrees !== 'number';
  return rotationOf(layout, options, background, mayZoom);
}
