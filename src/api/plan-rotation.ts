import type { RotateOptions, RotationPlan, Size, Transform } from '../types.js';
import { resolveLayout, toPlan } from './planning/layout.js';
import { resolveOptions } from './checks/options.js';
import { checkSize } from './checks/values.js';

/** Works out a rotation's output size and point mappings, without touching a pixel. `degrees` may be a matrix. */
export function planRotation(source: Size, degrees: number | Transform, options?: RotateOptions): RotationPlan {
  return toPlan(resolveLayout(checkSize('invalid-source', 'source', source), degrees, resolveOptions(options)));
}
