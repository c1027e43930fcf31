import fc from 'fast-check';
import { planRotation } from 'shear-rotate';
import { expect, test } from 'vitest';
import { resolveOptions } from '../../src/request/checks/options.ts';
import { resolveRotation } from '../../src/request/planning/rotation.ts';
import { SRGB_BYTES } from '../../src/pixels/pixels.ts';
import { LARGEST_WINDOW } from '../../src/plan/filters/scaled-kernel.ts';
import { boxOf, contains, cornersOf, holds } from '../../src/plan/geometry/box.ts';
import { planTile } from '../../src/plan/tile.ts';
import { MOST_PICKS, planTiles, tileBudgetFor, sharedReads, tileReadingLike, tilesOf } from '../../src/plan/tiling.ts';
import { forAnglesAndSizes, forFramings } from '../support/cases.js';
import { distance } from '../support/pictures.js';

/** How far inside a picture the nearest of some points to its edge is. */
const clearance = (points, { width, height }) =>
  Math.min(...points.flatMap(({ x, y }) => [x, y, width - x, height - y]));

test.each([
  [0, { scale: 0.5 }, 960, 540],
  [90, { scale: 3 }, 3240, 5760],
  [30, { scale: 0.5 }, 1102, 948],
  [30, { scale: 2, size: 'same' }, 1920, 1080],
  [30, { scale: 0.5, size: 'crop' }, 546, 306],
  [0, { size: 'inscribed' }, 1920, 1080],
  [30, { size: 'inscribed' }, 1080, 622],
  [0, { scale: 1 / 1024 }, 2, 2],
  [0, { within: { width: 160 } }, 160, 90],
  [90, { within: { width: 500, height: 500 } }, 281, 500],
  [0, { within: { height: 4000 } }, 1920, 1080],
  [30, { within: { width: 1102 } }, 1102, 948],
  [30, { within: { height: 311 }, size: 'inscribed' }, 540, 311],
  [0, { within: { width: 1, height: 1 } }, 1, 1],
])('1920×1080 at %d° with %j is %d×%d', (degrees, options, width, height) => {
  expect(planRotation({ width: 1920, height: 1080 }, degrees, options)).toMatchObject({ width, height });
});

test('contain touches the output from inside, cover touches the picture from inside, and points land as asked', () =>
  forFramings((source, degrees, options) => {
    const plan = planRotation(source, degrees, options);
    const { scale, center, pivot } = options;
    const [a, b, c, d] = plan.matrix;
    expect(a * d - b * c).toBeCloseTo((options.flip ? -1 : 1) * plan.scale ** 2, 6);
    if (scale === 'contain') expect(clearance(cornersOf(boxOf(source)).map(plan.toOutput), plan)).toBeCloseTo(0, 6);
    else if (scale === 'cover') expect(clearance(cornersOf(boxOf(plan)).map(plan.toSource), source)).toBeCloseTo(0, 6);
    else expect(plan.scale).toBe(scale);
    if (center) expect(distance(plan.toOutput(center), { x: plan.width / 2, y: plan.height / 2 })).toBeLessThan(1e-6);
    if (pivot && degrees % 90 !== 0) expect(distance(plan.toOutput(pivot), pivot)).toBeLessThan(1e-6);
  }, 3000));

test('within reduces the result to the nearest pixel, never enlarges it, and is filled exactly when upright', () =>
  forAnglesAndSizes((degrees, width, height) => {
    const source = { width: 37 * width, height: 29 * height };
    for (const size of ['expand', 'crop', 'inscribed']) {
      for (const turn of [degrees, 0, -90]) {
        const [whole, plan] = [undefined, { width: 100, height: 80 }].map((within) =>
          planRotation(source, turn, { size, within }),
        );
        const scale = Math.min(100 / whole.width, 80 / whole.height, 1);
        for (const side of ['width', 'height'])
          expect(Math.abs(plan[side] - Math.max(scale * whole[side], 1))).toBeLessThan(0.500001);
        if (scale === 1) expect(plan.matrix).toEqual(whole.matrix);
        if (turn % 90 !== 0) continue;
        for (const corner of cornersOf(boxOf(source))) {
          const landing = plan.toOutput(corner);
          expect(Math.min(...cornersOf(boxOf(plan)).map((each) => distance(each, landing)))).toBeLessThan(1e-9);
        }
      }
    }
  }));

test('focus keeps the scale of cover, shows no background, and no other view that does is nearer', () =>
  forFramings((source, degrees, { flip, center }) => {
    const cover = { flip, size: { width: 50, height: 31 }, scale: 'cover' };
    const focus = center ?? { x: -20, y: 300 };
    const plan = planRotation(source, degrees, { ...cover, focus });
    const view = cornersOf(boxOf(plan)).map(plan.toSource);
    const middle = plan.toSource({ x: 25, y: 15.5 });
    expect([plan.scale, clearance(view, source)]).toEqual([
      planRotation(source, degrees, cover).scale,
      expect.closeTo(0, 6),
    ]);
    // At a scale of 1, an upright view is snapped to a copy.
    const slack = plan.scale === 1 ? 0.5 : 1e-6;
    for (const axis of ['x', 'y']) {
      if (Math.abs(focus[axis] - middle[axis]) <= slack) continue;
      const nearer = view.map((corner) => ({
        ...corner,
        [axis]: corner[axis] + 1e-3 * Math.sign(focus[axis] - middle[axis]),
      }));
      expect(clearance(nearer, source)).toBeLessThan(-1e-4);
    }
  }, 1000));

test('inscribed lies inside the picture, and no centred box inside it is larger', () =>
  forAnglesAndSizes((degrees, width, height) => {
    const source = { width, height };
    const plan = planRotation(source, degrees, { size: 'inscribed', scale: 300 });
    expect(clearance(cornersOf(boxOf(plan)).map(plan.toSource), source)).toBeGreaterThan(-1e-6);
    const [cos, sin] = [Math.cos, Math.sin].map((trig) => Math.abs(trig(((degrees % 360) * Math.PI) / 180)));
    let largest = 0;
    for (let side = 0.01; side < 70; side += 0.01) {
      largest = Math.max(largest, side * Math.min((width - side * cos) / sin, (height - side * sin) / cos));
    }
    expect((plan.width + 2) * (plan.height + 2)).toBeGreaterThan(largest * 300 ** 2);
  }, 200));

test.each([0, 90, 180, 20])(
  'at %d°, a zoom through 1 has no step in position, also where a copy is snapped',
  (degrees) => {
    for (const framing of [{ size: { width: 50, height: 41 } }, { size: 'same', center: { x: 20.3, y: 11.6 } }]) {
      const landingAt = (scale) =>
        planRotation({ width: 41, height: 30 }, degrees, { ...framing, scale }).toOutput({ x: 20, y: 15 });
      for (let step = -150; step < 150; step++) {
        expect(distance(landingAt(1 + step / 1000), landingAt(1 + (step + 1) / 1000))).toBeLessThan(0.01);
      }
    }
  },
);

test('at any scale, tiles fit their scratch, their textures and the table of weights', () => {
  const side = fc.integer({ min: 1, max: 6000 });
  const scales = fc.oneof(
    fc.constantFrom(0.3401, 0.17001, 1 / 1024, 2 ** -17, 1024),
    fc.integer({ min: -60, max: 60 }).map((n) => 2 ** (n / 10)),
  );
  const filters = fc.constantFrom('sinc', 'nearest');
  const tiles = fc.constantFrom(128, 512, 1024);
  const property = fc.property(
    side,
    side,
    fc.integer({ min: -180, max: 180 }),
    scales,
    filters,
    tiles,
    (width, height, degrees, scale, filter, tile) => {
      const options = resolveOptions({ filter, scale, size: { width: 1100, height: 700 } });
      const rotation = resolveRotation({ width, height }, SRGB_BYTES, degrees, options);
      const { layout, scaling } = rotation;
      const tileBudget = tileBudgetFor(rotation, { width: tile, height: tile }, 2048, Infinity);
      const output = boxOf(layout.output);
      expect(scaling?.[0].window ?? 0).toBeLessThanOrEqual(LARGEST_WINDOW);

      const drawn = planTiles(rotation, output, tileBudget);
      if (filter === 'nearest')
        expect(drawn.filter(({ reads }) => !holds({ width: MOST_PICKS, height: MOST_PICKS }, reads))).toEqual([]);
      const shared = sharedReads(rotation) ?? boxOf(layout.source);
      const uploaded = tilesOf(output, tileReadingLike(tileBudget.tile, layout), rotation).flatMap(
        (box) => planTile(rotation, box) ?? [],
      );
      expect(
        uploaded.filter(({ reads }) => !contains(shared, reads) || !holds({ width: 2048, height: 2048 }, reads)),
      ).toEqual([]);
    },
  );
  fc.assert(property, { seed: 1986, numRuns: 400 });
});
