import fc from 'fast-check';
import { rotatePixels } from 'shear-rotate';
import { expect, test } from 'vitest';
import { layOut } from '../../src/plan/layout.ts';
import { boxOf } from '../../src/plan/geometry/box.ts';
import { picksOf } from '../../src/plan/picks.ts';

test('nearest with contain loses no pixel, however near an edge its pivot is', () => {
  const side = fc.integer({ min: 1, max: 40 });
  const share = fc
    .oneof(fc.integer({ min: 1, max: 999 }), fc.constantFrom(1, 5, 20, 980, 995, 999))
    .map((n) => n / 1000);
  const angle = fc.integer({ min: -1800, max: 1800 }).map((tenths) => tenths / 10);
  const property = fc.property(side, side, angle, share, share, (width, height, degrees, x, y) => {
    const source = { width, height, channels: 1, data: new Uint8Array(width * height).fill(1) };
    const framing = { size: 'same', scale: 'contain', pivot: { x: x * width, y: y * height } };
    const layout = layOut(source, degrees, framing);
    const picked = picksOf(layout, boxOf(source))[0]?.size ?? source;
    const { data } = rotatePixels(source, degrees, { ...framing, filter: 'nearest' });
    expect(data.reduce((sum, value) => sum + value)).toBe(picked.width * picked.height);
    expect(picked.width).toBeGreaterThan(width * layout.stretch.x - 1);
    expect(picked.height).toBeGreaterThan(height * layout.stretch.y - 1);
  });
  fc.assert(property, { seed: 1986, numRuns: 4000 });
});
