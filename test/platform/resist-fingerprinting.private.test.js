import { expect, test } from 'vitest';
import { difference, noise, shown } from '../support/pictures.js';
import { canvasOf, createContext2d, createDrawer, smooth, watchWork } from '../support/drawer.js';
import { testReadsBlocked } from '../suites/reads-blocked.suite.js';

// Runs in Firefox with privacy.resistFingerprinting.

testReadsBlocked(async () => {
  const picture = noise(8, 8, 255);
  expect(
    difference(shown(await createImageBitmap(new ImageData(picture.data, 8))), picture),
    'the mode is on',
  ).toBeGreaterThan(0);
});

test('an ImageDrawer draws on the GPU, as it can read nothing back', () => {
  const work = watchWork();
  expect(createDrawer().drawImage(createContext2d(100, 80), canvasOf(smooth(400, 320)), 0, 0, 100, 80)).toBe(true);
  expect(work.renders).toEqual([{ name: 'gpu', width: 100, height: 80 }]);
});
