import fc from 'fast-check';
import { expect } from 'vitest';

export const SMOOTH = ['linear', 'cubic', 'lanczos', 'sinc', 'finest'];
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

/** Seeded random sizes, angles and framings, with every option that frames. */
export function forFramings(property, numRuns) {
  const side = fc.integer({ min: 1, max: 60 });
  const share = fc.integer({ min: 5, max: 95 }).map((percent) => percent / 100);
  const number = fc.oneof(
    fc.constantFrom(1, 0.5, 0.34, 0.3401, 2, 3, 1.001, 0.02),
    fc.integer({ min: -400, max: 200 }).map((hundredths) => 2 ** (hundredths / 100)),
  );
  const framing = fc.record({
    width: side,
    height: side,
    degrees: fc.oneof(fc.constantFrom(...HARD_ANGLES, 0, 90, -90, 180), fc.integer({ min: -180, max: 180 })),
    flip: fc.constantFrom(undefined, 'horizontal', 'vertical'),
    size: fc.oneof(fc.constantFrom('expand', 'crop', 'inscribed', 'same'), fc.record({ width: side, height: side })),
    number,
    fit: fc.constantFrom(undefined, 'contain', 'cover'),
    point: fc.option(fc.tuple(share, share), { nil: undefined }),
  });
  const run = ({ width, height, degrees, flip, size, number, fit, point }) => {
    const isFixed = size === 'same' || typeof size === 'object';
    const options = { flip, size, scale: (isFixed && fit) || number };
    if (isFixed && point)
      options[size === 'same' && width % 2 ? 'pivot' : 'center'] = { x: point[0] * width, y: point[1] * height };
    return property({ width, height }, degrees, options);
  };
  return fc.assert(
    fc.asyncProperty(framing, async (drawn) => void (await run(drawn))),
    { seed: 1986, numRuns, endOnFailure: true },
  );
}
