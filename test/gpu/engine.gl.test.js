import { planRotation, rotate } from 'shear-rotate';
import { expect, test } from 'vitest';
import { FILTERS, forAnglesAndSizes } from '../support/cases.js';
import { watch } from '../support/gl.js';
import { difference, noise, paint } from '../support/pictures.js';
import { reference } from '../support/reference.js';
import { testRotationPromises } from '../suites/rotation.suite.js';
import { requireDrawing } from '../support/proof-of-drawing.js';

requireDrawing();

const onGpu = (source, degrees, options) => rotate(source, degrees, { ...options, backend: 'webgl' });

testRotationPromises(onGpu);

test.each(FILTERS)('the GPU equals the CPU reference under %s', (filter) => {
  const draws = watch('drawArrays');
  const modes = [{}, { size: 'crop' }, { size: { width: 21, height: 30 } }, { size: 'same', pivot: { x: 0.3, y: 1 } }];
  let run = 0;
  return forAnglesAndSizes(async (degrees, width, height) => {
    const source = noise(width, height);
    const options = { filter, background: '#2468', ...modes[run++ % modes.length] };
    draws.mockClear();
    const result = await onGpu(source, degrees, options);
    expect(draws.mock.calls.length).toBeGreaterThanOrEqual(degrees % 90 === 0 ? 1 : 3);
    const isExact = filter === 'nearest';
    expect(difference(result, reference(source, degrees, options), { weighted: !isExact })).toBeLessThanOrEqual(
      isExact ? 0 : 1,
    );
  });
});

test.each(['nearest', 'sinc'])('%s equals the CPU reference across tiles, and far from the centre', async (filter) => {
  for (const [source, degrees, framing] of [
    [noise(1100, 700, 255), -125],
    [noise(30_000, 8, 255), 0.05],
    // Shifts of nearly 60,000 px, where a float has few bits left for the fraction.
    [noise(24, 65_535, 255), 1.7, { size: 'same', pivot: { x: -2e6, y: 32_000 } }],
  ]) {
    const options = { filter, ...framing };
    const expected = reference(source, degrees, options);
    expect(expected.data.filter((value) => value > 0).length).toBeGreaterThan(50_000);
    const gap = difference(await onGpu(source, degrees, options), expected, { weighted: true });
    expect(gap).toBeLessThanOrEqual(filter === 'nearest' ? 0 : 1);
  }
});

test('a copy leaves background around it, also when the angle is a hair off a quarter turn', async () => {
  const source = noise(5, 4);
  for (const degrees of [0, 1e-9, -1e-9, 90, 90 + 1e-9, -180 + 1e-9]) {
    for (const size of ['same', { width: 7, height: 6 }, { width: 6, height: 2 }, { width: 2, height: 3 }]) {
      const options = { size, background: '#2468' };
      expect(difference(await onGpu(source, degrees, options), reference(source, degrees, options))).toBe(0);
    }
  }
});

test.each([25, -110])("%d° has the direction and position of Canvas 2D's rotate", async (degrees) => {
  const source = paint(60, 40, (x, y) => [4 * x, 6 * y, 0, 255]);
  const bitmap = await createImageBitmap(new ImageData(source.data, 60));
  const size = { width: 24, height: 24 };
  // A canvas on the CPU, so that the truth does not depend on the driver under test.
  const context = new OffscreenCanvas(24, 24).getContext('2d', { willReadFrequently: true });
  context.translate(12, 12);
  context.rotate((degrees * Math.PI) / 180);
  context.translate(-30, -20);
  context.drawImage(bitmap, 0, 0);

  const { a, b, c, d, e, f } = context.getTransform();
  expect(planRotation(source, degrees, { size }).matrix).toEqual(
    [a, b, c, d, e, f].map((value) => expect.closeTo(value, 3)),
  );
  expect(difference(await onGpu(source, degrees, { size }), context.getImageData(0, 0, 24, 24))).toBeLessThanOrEqual(2);
});

test('no pixel falls between the triangles of a pass, though odd squares put centres on their diagonals', async () => {
  for (const side of [1, 3, 9, 21]) {
    const source = noise(side, side);
    for (let degrees = -45; degrees <= 45; degrees += 3) {
      const options = { filter: 'nearest' };
      expect(difference(await onGpu(source, degrees, options), reference(source, degrees, options))).toBe(0);
    }
  }
});
