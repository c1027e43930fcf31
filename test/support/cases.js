import fc from 'fast-check';
import { expect } from 'vitest';

export const SMOOTH = ['linear', 'cubic', 'lanczos', 'sinc'];
export const FILTERS = ['nearest', ...SMOOTH];

const HARD_ANGLES = [45, -45, 135, -135, 0.01, 90.00002, 1_000_000.5, 30, -170];
const HARD_SIZES = [
  [1, 1],
  [1, 23],
  [17, 12],
];

/** Checks a property on every hard angle and size, and then on seeded random ones. */
export function forAnglesAndSizes(property, randomRuns = 12) {
  const examples = HARD_SIZES.flatMap(([width, height]) => HARD_ANGLES.map((degrees) => [degrees, width, height]));
  const side = fc.integer({ min: 1, max: 48 });
  const angle = fc.integer({ min: -400_000, max: 400_000 }).map((thousandths) => thousandths / 1000);
  return fc.assert(fc.asyncProperty(angle, side, side, property), {
    seed: 1986,
    examples,
    numRuns: examples.length + randomRuns,
    endOnFailure: true,
  });
}

/** Where the centre-on-centre rotation takes an output point from. Shares nothing with the library. */
export function traceBack(x, y, degrees, source, output) {
  const radians = ((degrees % 360) * Math.PI) / 180;
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  const [dx, dy] = [x - output.width / 2, y - output.height / 2];
  return [cos * dx + sin * dy + source.width / 2, cos * dy - sin * dx + source.height / 2];
}

/** Matches a RotationError with this code, whose message holds this text. */
export function refusal(code, text = '') {
  return expect.objectContaining({ name: 'RotationError', code, message: expect.stringContaining(text) });
}
