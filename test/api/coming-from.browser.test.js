import { likeCanvas, withCanvas } from 'virtual:coming-from/0';
import { expect, test } from 'vitest';
import { difference, paint, pixelAt, ripples } from '../support/pictures.js';

test('a 2-D canvas turns a picture as ours does', async () => {
  const photo = await createImageBitmap(new ImageData(ripples(90, 60).data, 90));
  const middleOf = (picture) => paint(36, 36, (x, y) => pixelAt(picture, x + 27, y + 12));
  expect(difference(middleOf(await likeCanvas(photo, 50)), middleOf(withCanvas(photo, 50)))).toBeLessThanOrEqual(4);
});
