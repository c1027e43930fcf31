import type { Matrix } from './geometry/matrix.js';

/** An angle as exact quarter turns and a rest for the shears. */
export interface SplitAngle {
  /** Clockwise, 0 to 3. */
  quarterTurns: number;
  /** In degrees, within ±45. */
  rest: number;
  /** Whether the turns come before the shears. −θ takes θ's steps in reverse order, which lets it undo them. */
  turnsFirst: boolean;
}

/** Into (−180, 180]. Done in degrees, where it is exact however large the angle. */
export function wrapAngle(degrees: number): number {
  const rest = degrees % 360;
  if (rest > 180) return rest - 360;
  return rest <= -180 ? rest + 360 : rest;
}

export function splitAngle(degrees: number): SplitAngle {
  const wrapped = wrapAngle(degrees);
  // The ties at 45° and 135° go towards zero, alike for both signs.
  const turns = Math.sign(wrapped) * Math.ceil(Math.abs(wrapped) / 90 - 0.5);
  return { quarterTurns: (turns + 4) % 4, rest: wrapped - 90 * turns, turnsFirst: wrapped >= 0 };
}

/** Paeth's α = −tan(θ/2) and β = sin θ, for any angle but a half turn. */
export function factorsOf(degrees: number): { alpha: number; beta: number } {
  const radians = (wrapAngle(degrees) * Math.PI) / 180;
  // The zeros turn −0 into 0.
  return { alpha: 0 - Math.tan(radians / 2), beta: 0 + Math.sin(radians) };
}

/** What the three shears of these factors come to. */
export function rotationMatrix(alpha: number, beta: number): Matrix {
  const cos = 1 + alpha * beta;
  return [cos, beta, -beta, cos, 0, 0];
}
