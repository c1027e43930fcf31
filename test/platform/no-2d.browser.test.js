import { rotatePixels, Rotator } from 'shear-rotate';
import { expect, onTestFinished, test, vi } from 'vitest';
import { difference, noise } from '../support/pictures.js';

test('a Rotator turns pixels where canvases give WebGL2 but no 2-D context', async () => {
  for (const { prototype } of [HTMLCanvasElement, OffscreenCanvas]) {
    const { getContext } = prototype;
    vi.spyOn(prototype, 'getContext').mockImplementation(function (kind, ...rest) {
      return kind === '2d' ? null : getContext.call(this, kind, ...rest);
    });
  }
  const [rotator, picture] = [new Rotator(), noise(8, 6, 255)];
  onTestFinished(() => (rotator.dispose(), vi.restoreAllMocks()));
  rotator.setSource(picture);
  rotator.draw(90, { filter: 'nearest' });
  expect(difference(await rotator.read(), rotatePixels(picture, 90))).toBe(0);
});
