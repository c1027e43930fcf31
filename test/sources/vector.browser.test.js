import { planRotation, rotate } from 'shear-rotate';
import { expect, test } from 'vitest';
import { imageOf } from '../support/files.js';
import { difference, forEachPixel, mirrored, noise, shown } from '../support/pictures.js';

const svg = new Blob(
  [
    '<svg xmlns="http://www.w3.org/2000/svg" width="32" height="24" viewBox="0 0 32 24"><rect width="32" height="24"/><circle cx="12" cy="10" r="8" fill="red"/></svg>',
  ],
  { type: 'image/svg+xml' },
);

/** How many pixels show the wrong side of the circle, though they lie two pixels clear of it. */
function blurredPixels(result, degrees, options) {
  const plan = planRotation({ width: 32, height: 24 }, degrees, options);
  expect([result.width, result.height]).toEqual([plan.width, plan.height]);
  let count = 0;
  forEachPixel(result, ([red], x, y) => {
    const point = plan.toSource({ x, y });
    const depth = 8 - Math.hypot(point.x - 12, point.y - 10);
    if (Math.abs(depth) > 0.25 && Math.abs(red - (depth > 0 ? 255 : 0)) > 16) count++;
  });
  return count;
}

test.each([
  [0, { scale: 16 }],
  [-110, { scale: 10.3, flip: 'vertical' }],
  [[9, 0, 0, 14, 0, 0], {}],
  [0, { scale: 1000, size: { width: 600, height: 40 }, center: { x: 20, y: 10 } }],
])('an SVG at %j with %j is drawn at the size that is needed', async (degrees, options) => {
  const [ofFile, ofImage] = await Promise.all([svg, imageOf(svg)].map((source) => rotate(source, degrees, options)));
  expect([ofFile, ofImage].map((result) => blurredPixels(result, degrees, options))).toEqual([0, 0]);
});

test('an <img> of it is captured wherever its mirror image shows', async () => {
  const view = (x) => ({ edges: 'mirror', scale: 16, size: { width: 60, height: 40 }, center: { x, y: 10 } });
  expect(blurredPixels(mirrored(await rotate(imageOf(svg), 0, view(-20))), 0, view(20))).toBe(0);
});

test('an <img> of it is captured at the call, even with its URL revoked', async () => {
  const image = imageOf(svg);
  await image.decode();
  URL.revokeObjectURL(image.src);
  const result = rotate(image, 0, { scale: 16 });
  image.removeAttribute('src');
  expect(blurredPixels(await result, 0, { scale: 16 })).toBe(0);
});

test('nearest shows the pixels of its own size, and an <img> of a raster is still filtered by us', async () => {
  const options = { filter: 'nearest', scale: 3 };
  expect(difference(await rotate(svg, 0, options), await rotate(await rotate(svg, 0), 0, options))).toBe(0);
  const canvas = Object.assign(document.createElement('canvas'), { width: 9, height: 7 });
  canvas.getContext('2d').putImageData(new ImageData(noise(9, 7, 255).data, 9), 0, 0);
  const image = imageOf(await new Promise((resolve) => canvas.toBlob(resolve)));
  expect(difference(await rotate(image, 0, { scale: 4 }), await rotate(shown(canvas), 0, { scale: 4 }))).toBe(0);
});
