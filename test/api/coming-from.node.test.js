import { createRequire } from 'node:module';
import { rotatePixels } from 'shear-rotate';
import { likeSharp, withSharp } from 'virtual:coming-from/1';
import { fromOpenCvMatrix, likeOpenCv, withOpenCv } from 'virtual:coming-from/2';
import { expect, test, vi } from 'vitest';
import { centroid, difference, distance, paint, ripples } from '../support/pictures.js';

test.each([25, -70])('sharp turns by %d° as ours does', async (degrees) => {
  const spot = paint(90, 60, (x, y) => [250 * Math.exp(-((x - 65) ** 2 + (y - 20) ** 2) / 30), 0, 0, 255]);
  const photo = { ...spot, channels: 4 };
  const [theirs, ours] = [await withSharp(photo, degrees), likeSharp(photo, degrees)];
  const fromMiddle = (picture) => ({
    x: centroid(picture).x - picture.width / 2,
    y: centroid(picture).y - picture.height / 2,
  });
  expect(distance(fromMiddle(theirs), fromMiddle(ours))).toBeLessThan(1.5);
  expect(Math.max(Math.abs(theirs.width - ours.width), Math.abs(theirs.height - ours.height))).toBeLessThanOrEqual(2);
  expect([...ours.data.subarray(0, 4)]).toEqual([...theirs.data.subarray(0, 4)]);
});

test("OpenCV's angle, centre, border and matrix convert to ours", async () => {
  const cv = createRequire(import.meta.url)('@techstark/opencv-js');
  // The module is a thenable that resolves to itself, so it cannot be awaited.
  await vi.waitUntil(() => cv.Mat !== undefined, { timeout: 120_000 });
  const [photo, center] = [ripples(90, 60), { x: 20, y: 31 }];
  const theirs = { ...photo, data: withOpenCv(cv, photo, 50, center) };
  expect(difference(likeOpenCv(photo, 50, center), theirs)).toBeLessThanOrEqual(4);
  const matrix = fromOpenCvMatrix([...cv.getRotationMatrix2D(center, 50, 1).data64F]);
  expect(difference(rotatePixels(photo, matrix, { size: 'same', edges: 'mirror' }), theirs)).toBeLessThanOrEqual(4);
});
