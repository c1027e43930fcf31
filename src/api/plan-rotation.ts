import { resolveOptions } from '../request/checks/options.js';
import { checkSize } from '../request/checks/values.js';
import { resolveLayout, toPlan } from '../request/planning/layout.js';
import type { RotateOptions, RotationPlan, Size, Transform } from '../types.js';

/**
 * Works out a rotation's output size and point mappings, without touching a pixel. `degrees` may be a matrix.
 *
 * @throws A `RotationError` with the code `invalid-source`, `invalid-angle`, `invalid-option` or `too-large`.
 * @example
 * const plan = planRotation({ width: 640, height: 480 }, 30, { size: 'crop' });
 * const eye = plan.toOutput({ x: 300, y: 180 });
 */
export function planRotation(source: Size, degrees: number | Transform, options?: RotateOptions): RotationPlan {
  return toPlan(resolveLayout(checkSize('invalid-source', 'source', source), degrees, resolveOptions(options)));
}
