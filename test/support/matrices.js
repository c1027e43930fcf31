import fc from 'fast-check';

// Matrices for tests, worked out with no help from the library.

const radians = (degrees) => (degrees * Math.PI) / 180;

export const turn = (degrees) => {
  const [cos, sin] = [Math.cos(radians(degrees)), Math.sin(radians(degrees))];
  return [cos, sin, -sin, cos, 0, 0];
};
export const stretch = (x, y) => [x, 0, 0, y, 0, 0];
export const skew = (degrees) => [1, 0, Math.tan(radians(degrees)), 1, 0, 0];
export const move = (x, y) => [1, 0, 0, 1, x, y];

export const apply = ([a, b, c, d, e, f], { x, y }) => ({ x: a * x + c * y + e, y: b * x + d * y + f });

/** Each in turn, first to last. */
export const compose = (...steps) =>
  steps.reduce(([a, b, c, d, e, f], next) => {
    const linear = [...next.slice(0, 4), 0, 0];
    return [apply(linear, { x: a, y: b }), apply(linear, { x: c, y: d }), apply(next, { x: e, y: f })].flatMap(
      Object.values,
    );
  });

export function inverse([a, b, c, d, e, f]) {
  const linear = [d, -b, -c, a, 0, 0].map((term) => term / (a * d - b * c));
  return compose(move(-e, -f), linear);
}

/** The same, moved so that the source's centre lands on the output's, or this far from it. */
export const centred = (matrix, source, output, [x, y] = [0, 0]) =>
  compose(move(-source.width / 2, -source.height / 2), matrix, move(output.width / 2 + x, output.height / 2 + y));

/** Seeded random sizes and matrices that mirror, stretch, skew, turn and move. */
export function forMatrices(property, numRuns) {
  const side = fc.integer({ min: 1, max: 50 });
  const scale = fc.oneof(
    fc.constantFrom(1, 1, 0.34, 0.05, 2),
    fc.integer({ min: -400, max: 150 }).map((n) => 2 ** (n / 100)),
  );
  const drawn = fc.record({
    source: fc.record({ width: side, height: side }),
    size: fc.oneof(fc.constantFrom('expand', 'same'), fc.record({ width: side, height: side })),
    scales: fc.tuple(scale, scale),
    sign: fc.constantFrom(1, -1),
    slant: fc.oneof(fc.constantFrom(0, 0, 45, -80), fc.integer({ min: -70, max: 70 })),
    degrees: fc.oneof(fc.constantFrom(0, 90, -45, 180), fc.integer({ min: -180, max: 180 })),
    offset: fc.tuple(...Array(2).fill(fc.integer({ min: -40, max: 40 }).map((quarters) => quarters / 4))),
  });
  const run = async ({ source, size, scales: [x, y], sign, slant, degrees, offset }) => {
    const linear = compose(stretch(sign * x, y), skew(slant), turn(degrees));
    await property(source, centred(linear, source, size.width ? size : source, offset), { size });
  };
  return fc.assert(fc.asyncProperty(drawn, run), { seed: 1986, numRuns, endOnFailure: true });
}
