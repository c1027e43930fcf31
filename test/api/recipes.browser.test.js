import { rotate, rotatePixels, rotateToBlob } from 'shear-rotate';
import * as recipes from 'virtual:recipes';
import { expect, onTestFinished, test } from 'vitest';
import { displayed, makeFrame, streamOf } from '../support/frames.js';
import { createContext, download, framebufferOf, upload } from '../support/gl.js';
import {
  centroid,
  difference,
  distance,
  forEachPixel,
  mirrored,
  noise,
  paint,
  pixelAt,
  shown,
} from '../support/pictures.js';

/** Each pixel's red and green say where it is. */
const map = paint(1000, 800, (x, y) => [x / 4, y / 4, 200, 255]);
const near = (color) => color.map((level) => expect.closeTo(level, -0.9));

test('the straighten slider fills its canvas at the angle of the slider', async () => {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  onTestFinished(() => canvas.remove());
  canvas.style.cssText = `width: ${120 / devicePixelRatio}px; height: ${80 / devicePixelRatio}px`;
  const slider = Object.assign(document.createElement('input'), { type: 'range', value: 0 });
  recipes.straighten(await createImageBitmap(new ImageData(map.data, 1000)), canvas, slider);
  Object.assign(slider, { value: 9 }).dispatchEvent(new Event('input'));
  const expected = rotatePixels(map, 9, { size: { width: 120, height: 80 }, scale: 'cover' });
  expect(difference(shown(canvas), expected)).toBeLessThanOrEqual(1);
});

test("the avatar is the photo's whole height, slid towards the face", async () => {
  const file = await rotateToBlob(map, 0);
  for (const [face, middle] of [
    [{ x: 560, y: 100 }, 140],
    [{ x: 950, y: 400 }, 150],
  ]) {
    const crop = await rotate(await recipes.avatar(file, face), 0);
    expect([crop.width, pixelAt(crop, 128, 128), pixelAt(crop, 128, 0)]).toEqual([
      256,
      near([middle, 100, 200, 255]),
      near([middle, 0, 200, 255]),
    ]);
  }
});

test('the thumbnail is a JPEG of the whole photo, and a small one keeps its size', async () => {
  const file = await recipes.thumbnail(await rotateToBlob(map, 0));
  const small = await rotate(file, 0);
  expect([file.type, small.width, small.height, pixelAt(small, 314, 128)]).toEqual([
    'image/jpeg',
    320,
    256,
    near([245, 100, 200, 255]),
  ]);
  expect(await rotate(await recipes.thumbnail(await rotateToBlob(noise(30, 20), 0)), 0)).toMatchObject({
    width: 30,
    height: 20,
  });
});

test("the mask's labels lie on the photo's objects, and its corners are ignored", () => {
  const labelAt = (n) => (Math.hypot((n % 80) - 55, Math.floor(n / 80) - 20) < 12 ? 7 : 1);
  const mask = { width: 80, height: 60, channels: 1, data: new Uint8Array(80 * 60).map((_, n) => labelAt(n)) };
  const turned = recipes.augment({ ...mask, data: mask.data.map((label) => 30 * label) }, mask, 25, 0.9);
  const labels = [...turned.mask.data];
  const strays = labels.filter((label, n) => label !== 255 && turned.photo.data[n] > 120 !== (label === 7));
  expect([new Set(labels), turned.photo.data[0]]).toEqual([new Set([1, 7, 255]), 30]);
  // Only along the object's outline, which is 70 px long.
  expect(strays.length).toBeLessThan(35);
});

test('the camera comes out levelled and mirrored, at its own size', async () => {
  const frame = makeFrame({ width: 64, height: 36 });
  const expected = rotatePixels(mirrored(displayed(frame)), -3.5, { size: 'same', scale: 'cover' });
  const reader = recipes.level(streamOf([frame]), -3.5).getReader();
  const { value } = await reader.read();
  expect(difference(displayed(value), expected)).toBeLessThanOrEqual(1);
  value.close();
  await reader.cancel();
});

test('the sprite shows each of its pixels nine times', () => {
  const counts = new Map();
  forEachPixel(
    recipes.sprite(noise(8, 6, 255), 30),
    (pixel) => pixel[3] && counts.set(`${pixel}`, (counts.get(`${pixel}`) ?? 0) + 1),
  );
  expect([...counts.values()]).toEqual(Array(48).fill(9));
});

test('each cell of the sheet holds the sprite at its angle', () => {
  const gl = createContext();
  const art = noise(8, 8);
  const sheet = upload(gl, noise(96, 96));
  recipes.bake(gl, upload(gl, art), framebufferOf(gl, sheet), 12);
  const baked = download(gl, sheet);
  for (let n = 0; n < 64; n++) {
    const cell = paint(12, 12, (x, y) => pixelAt(baked, 12 * (n % 8) + x, 12 * Math.floor(n / 8) + y));
    const size = { width: 12, height: 12 };
    expect(difference(cell, rotatePixels(art, (360 * n) / 64, { filter: 'nearest', size }))).toBe(0);
  }
});

test('the steadied clip holds a shaking dot still', async () => {
  const offsets = new Map([
    [0, { x: 0, y: 0 }],
    [1, { x: 2.3, y: -1.6 }],
    [2, { x: -1.75, y: 0.4 }],
  ]);
  const frames = [...offsets].map(([timestamp, { x, y }]) => {
    const { data } = paint(64, 48, (u, v) => [250 * Math.exp(-((u - 40 - x) ** 2 + (v - 20 - y) ** 2) / 8), 0, 0, 255]);
    return new VideoFrame(data, { format: 'RGBA', codedWidth: 64, codedHeight: 48, timestamp });
  });
  const misses = [];
  const write = (frame) => {
    const pixels = displayed(frame);
    misses.push([
      distance(centroid(pixels), { x: 40.8, y: 19.6 }) < 0.1,
      pixelAt(pixels, 0, 0)[3],
      pixelAt(pixels, 63, 47)[3],
    ]);
    frame.close();
  };
  await recipes.stabilise(streamOf(frames), offsets).pipeTo(new WritableStream({ write }));
  expect(misses).toEqual(Array(3).fill([true, 255, 255]));
});
