import { RotationError } from '../errors.js';
import { factorsOf, wrapAngle } from '../plan/angle.js';
import { checkAngle } from '../request/checks/values.js';

/**
 * Returns Paeth's factors α = −tan(θ/2) and β = sin θ for the angle as you gave it, with no quarter turns taken out. The rotation
 * is x += α·y, then y += β·x, then x += α·y.
 *
 * @throws A `RotationError` with the code `invalid-angle` for a half turn, where α has no value, or if `degrees` is not finite.
 * @example
 * const { alpha, beta } = shearFactors(45); // About −0.414 and 0.707
 */
export function shearFactors(degrees: number): { alpha: number; beta: number } {
  checkAngle(degrees);
  if (wrapAngle(degrees) !== 180) return factorsOf(degrees);
  throw new RotationError(
    'invalid-angle',
    `degrees is ${degrees}, a half turn, where α = −tan(θ/2) has no value. planRotation takes any angle.`,
  );
}
