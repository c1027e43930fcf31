import fc from 'fast-check';
import { normalizePoints, planRotation, rotatePoint, shearFactors } from 'shear-rotate';
import { expect, test } from 'vitest';
import { boxOf } from '../../src/plan/geometry/box.ts';
import { planTile } from '../../src/plan/tile.ts';
import { scratchSizes, tilesOf } from '../../src/plan/tiling.ts';
import { resolveOptions } from '../../src/request/checks/options.ts';
import { SRGB_BYTES } from '../../src/pixels/pixels.ts';
import { resolveRotation } from '../../src/request/planning/rotation.ts';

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
  const tiles = fc.constantFrom([128, 64], [256, 256], [1024, 512], [1024, 1024], [4096, 1024]);
  const sizes = fc.constantFrom('expand', 'same', 'crop', { width: 3000, height: 3000 });
  const property = fc.property(side, side, angle, tiles, sizes, (width, height, degrees, tileSides, size) => {
    const rotation = resolveRotation({ width, height }, SRGB_BYTES, degrees, resolveOptions({ filter: 'sinc', size }));
    const { layout } = rotation;
    const tileSize = { width: tileSides[0], height: tileSides[1] };
    const { ping, pong } = scratchSizes(tileSize, layout.source);
    const longest = Math.max(ping.width, ping.height);
    const rooms = [{ width: longest, height: longest }, ping, pong, ping];
    const outgrown = tilesOf(boxOf(layout.output), tileSize, rotation)
      .flatMap((box) => planTile(rotation, box) ?? [])
      .flatMap(({ reads, stages }) =>
        [reads, ...stages.map((stage) => stage.box)].filter(
          (box, pass) => box.width > rooms[pass].width || box.height > rooms[pass].height,
        ),
      );
    expect(outgrown).toEqual([]);
  });
  fc.assert(property, { seed: 1986, numRuns: 1000 });
});
