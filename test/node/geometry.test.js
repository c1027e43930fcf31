import fc from 'fast-check';
import { normalizePoints, planRotation, rotatePoint, shearFactors } from 'shear-rotate';
import { expect, test } from 'vitest';
import { boxOf, splitBox } from '../../src/geometry/box.ts';
import { planTile, scratchSide } from '../../src/geometry/tile.ts';
import { resolveOptions } from '../../src/input/options.ts';
import { SRGB_BYTES } from '../../src/input/pixels.ts';
import { prepareRotation } from '../../src/rotation.ts';

const near = (x, y) => ({ x: expect.closeTo(x, 3), y: expect.closeTo(y, 3) });

test('the unit square at 45° comes out as worked by hand', () => {
  expect(shearFactors(45)).toEqual({ alpha: expect.closeTo(-0.414, 3), beta: expect.closeTo(0.707, 3) });
  const corners = [0, 1, 2, 3].map((n) => rotatePoint({ x: n % 2, y: n >> 1 }, 45));
  expect(corners).toEqual([near(0, 0), near(0.707, 0.707), near(-0.707, 0.707), near(0, 1.414)]);
  expect(normalizePoints(corners)).toEqual([near(0.707, 0), near(1.414, 0.707), near(0, 0.707), near(0.707, 1.414)]);
});

test.each([
  [0, 'expand', 1920, 1080],
  [90, 'expand', 1080, 1920],
  [30, 'expand', 2204, 1896],
  [0.01, 'expand', 1922, 1082],
  [-90, 'crop', 1080, 1920],
  [30, 'crop', 1094, 614],
  [90, 'same', 1920, 1080],
])('1920×1080 at %d° with %s is %d×%d', (degrees, size, width, height) => {
  expect(planRotation({ width: 1920, height: 1080 }, degrees, { size })).toMatchObject({ width, height });
});

test('the pivot stays put', () => {
  const pivot = { x: 3.3, y: 50 };
  for (const degrees of [20, -110]) {
    expect(planRotation({ width: 40, height: 31 }, degrees, { size: 'same', pivot }).toOutput(pivot)).toEqual(
      near(3.3, 50),
    );
  }
});

test('no pass of any tile outgrows the scratch', () => {
  const side = fc.integer({ min: 1, max: 2500 });
  const angle = fc.oneof(fc.constantFrom(45, -45, 135), fc.integer({ min: -180, max: 180 }));
  const tileSides = fc.constantFrom(64, 256, 1024);
  const sizes = fc.constantFrom('expand', 'same', 'crop');
  const property = fc.property(side, side, angle, tileSides, sizes, (width, height, degrees, tileSide, size) => {
    const rotation = prepareRotation({ width, height }, SRGB_BYTES, degrees, resolveOptions({ filter: 'sinc', size }));
    const tiles = splitBox(boxOf(rotation.layout.output), tileSide).flatMap((box) => planTile(rotation, box) ?? []);
    const boxes = tiles.flatMap(({ reads, stages }) => [reads, ...stages.map((stage) => stage.box)]);
    const largest = Math.max(...boxes.flatMap((box) => [box.width, box.height]));
    expect(largest).toBeLessThanOrEqual(scratchSide(tileSide, { width, height }));
  });
  fc.assert(property, { seed: 1986, numRuns: 200 });
});
