import fc from 'fast-check';
import { planRotation, rotate, rotatePixels, rotateToBlob } from 'shear-rotate';
import { expect, test } from 'vitest';
import { resolveOptions } from '../../src/request/checks/options.ts';
import { resolveRotation } from '../../src/request/planning/rotation.ts';
import { SRGB_BYTES } from '../../src/pixels/pixels.ts';
import { boxOf, contains, cornersOf } from '../../src/plan/geometry/box.ts';
import { planTile } from '../../src/plan/tile.ts';
import { planTiles, sharedReads, tileBudgetFor, tileReadingLike, tilesOf } from '../../src/plan/tiling.ts';
import { forAnglesAndSizes, refusal } from '../support/cases.js';
import { centred, compose, forMatrices, skew, stretch, turn } from '../support/matrices.js';
import { noise } from '../support/pictures.js';

const picture = noise(4, 3);
const IDENTITY = stretch(1, 1);

test.each([
  ['invalid-angle', 'six finite', [1, 0, 0, 1, 0]],
  ['invalid-angle', 'six finite', [1, 0, 0, 1, NaN, 0]],
  ['invalid-angle', 'six finite', { a: 1, b: 0, c: 0, d: '1', e: 0, f: 0 }],
  ['invalid-angle', 'or a matrix', {}],
  ['invalid-angle', 'inverse', [1, 2, 2, 4, 0, 0]],
  ['invalid-angle', '1/131072 to 1024', stretch(1, 1025)],
  ['invalid-angle', '1/131072 to 1024', stretch(1e200, 1e200)],
  ['invalid-angle', '87°', skew(87.1)],
  ['invalid-angle', '10⁹ px', [1, 0, 0, 1, 2e9, 0], { size: 'same' }],
  ['invalid-option', 'excludes scale', IDENTITY, { scale: 1 }],
  ['invalid-option', 'excludes within', IDENTITY, { within: { width: 2 } }],
  ['invalid-option', 'excludes', IDENTITY, { size: 'same', scale: 'cover', focus: { x: 1, y: 1 } }],
  ['invalid-option', 'excludes flip', IDENTITY, { flip: 'vertical' }],
  ['invalid-option', 'excludes center', IDENTITY, { size: 'same', center: { x: 1, y: 1 } }],
  ['invalid-option', 'excludes pivot', IDENTITY, { size: 'same', pivot: { x: 1, y: 1 } }],
  ['invalid-option', "excludes size: 'crop'", IDENTITY, { size: 'crop' }],
  ['invalid-option', "excludes size: 'inscribed'", IDENTITY, { size: 'inscribed' }],
])('%s names %s', async (code, text, ...args) => {
  for (const call of [planRotation, rotatePixels]) expect(() => call(picture, ...args)).toThrow(refusal(code, text));
  for (const job of [rotate, rotateToBlob]) await expect(job(picture, ...args)).rejects.toEqual(refusal(code, text));
});

test('a matrix at the limits is taken, and a result past the limit of size is not', () => {
  for (const matrix of [stretch(1024, 2 ** -17), compose(stretch(1024, 1024), turn(30)), skew(87)]) {
    expect(rotatePixels(picture, matrix, { size: 'same' }).data).toHaveLength(48);
  }
  expect(rotatePixels(picture, [0.5, 0.1, 0, 1, 1e9, -1e9], { size: 'same' }).data.every((byte) => byte === 0)).toBe(
    true,
  );
  expect(() => planRotation({ width: 99, height: 1 }, stretch(1000, 1))).toThrow(refusal('too-large'));
});

test("the plan has the matrix as it stands, or centred on its bounding box, and the root of its determinant's size", () =>
  forMatrices((source, matrix, { size }) => {
    const plan = planRotation(source, matrix, { size });
    expect(plan.scale).toBeCloseTo(Math.sqrt(Math.abs(matrix[0] * matrix[3] - matrix[1] * matrix[2])), 9);
    if (size !== 'expand') return expect(plan.matrix).toEqual(matrix.map((term) => term + 0));
    const corners = cornersOf(boxOf(source)).map(plan.toOutput);
    for (const [axis, side] of Object.entries({ x: 'width', y: 'height' })) {
      const places = corners.map((corner) => corner[axis]);
      const margin = Math.min(...places);
      expect([margin > -1e-6, margin < 1, plan[side] - Math.max(...places)]).toEqual([
        true,
        true,
        expect.closeTo(margin, 6),
      ]);
    }
  }, 500));

test("a rotation's matrix has the plan of its angle", () =>
  forAnglesAndSizes((degrees, width, height) => {
    const { alpha, beta, quarterTurns, ...plan } = planRotation({ width, height }, degrees);
    expect(planRotation({ width, height }, turn(degrees % 360))).toMatchObject({
      width: plan.width,
      height: plan.height,
      quarterTurns,
      scale: 1,
      alpha: expect.closeTo(alpha, 9),
      beta: expect.closeTo(beta, 9),
    });
  }, 200));

test('under any matrix within the limits, tiles fit their scratch and lie within what they share', () => {
  const side = fc.integer({ min: 1, max: 6000 });
  const scale = fc.oneof(
    fc.constantFrom(0.3401, 0.0626, 1 / 1024, 2 ** -17),
    fc.integer({ min: -90, max: 55 }).map((n) => 2 ** (n / 10)),
  );
  const slant = fc.oneof(fc.constantFrom(0, 86.9, -86.9), fc.integer({ min: -86, max: 86 }));
  const degrees = fc.integer({ min: -180, max: 180 });
  const property = fc.property(
    side,
    side,
    scale,
    scale,
    slant,
    degrees,
    fc.constantFrom('sinc', 'finest', 'nearest'),
    fc.constantFrom('background', 'background', 'mirror', 'clamp'),
    (width, height, x, y, angle, rest, filter, edges) => {
      const size = { width: 60, height: 50 };
      const matrix = centred(compose(stretch(x, y), skew(angle), turn(rest)), { width, height }, size);
      const rotation = resolveRotation({ width, height }, SRGB_BYTES, matrix, resolveOptions({ filter, size, edges }));
      const { layout } = rotation;
      const budget = tileBudgetFor(rotation, { width: 512, height: 512 }, 2048, Infinity);
      expect([budget.scratch.ping.height <= 2048, planTiles(rotation, boxOf(size), budget).length < 100]).toEqual([
        true,
        true,
      ]);
      const shared = sharedReads(rotation) ?? (rotation.wrapping && boxOf(layout.source));
      const tiles = tilesOf(boxOf(size), tileReadingLike(budget.tile, layout), rotation).flatMap(
        (box) => planTile(rotation, box) ?? [],
      );
      expect(tiles.filter(({ reads }) => shared && !contains(shared, reads))).toEqual([]);
    },
  );
  fc.assert(property, { seed: 1986, numRuns: 300 });
});
