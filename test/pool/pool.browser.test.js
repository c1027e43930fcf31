import { rotate, rotateToBlob } from 'shear-rotate';
import { RotationPool } from 'shear-rotate/pool';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { factsOf, poolSuite } from '../suites/pool.suite.js';
import { refusal } from '../support/cases.js';
import { imageOf } from '../support/files.js';
import { noise } from '../support/pictures.js';
import { words } from '../support/png-files.js';
import { poolsOf } from '../support/pools.js';

const poolsNamed = (name) =>
  poolsOf(() => new Worker(new URL('../support/pool-worker.js', import.meta.url), { type: 'module', name }));

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

poolSuite(poolsNamed('sound'), (worker) => worker.terminate());

const picture = noise(40, 30);
const png = await rotateToBlob(picture, 0);
const svg = new Blob(['<svg xmlns="http://www.w3.org/2000/svg" width="20" height="9"><circle r="8"/></svg>'], {
  type: 'image/svg+xml',
});

/** One red pixel. Its fields are little-endian. */
const BMP = [
  66,
  77,
  ...[58, 0, 54, 40, 1, 1, 0x18_0001, 0, 4, 0, 0, 0, 0, 0xff_0000].flatMap((n) => words(n).reverse()),
];

function painted(canvas = document.createElement('canvas')) {
  const context = Object.assign(canvas, { width: 40, height: 30 }).getContext('2d');
  context.putImageData(new ImageData(picture.data, 40), 0, 0);
  return canvas;
}

describe('with its own workers', () => {
  const pool = new RotationPool({ workers: 1 });
  afterAll(() => pool.dispose());
  const loaded = async (file) => {
    const image = imageOf(file);
    return (await image.decode(), image);
  };

  test.each([
    ['a JPEG', () => rotateToBlob(picture, 0, { type: 'image/jpeg' })],
    ['an ImageData', () => new ImageData(picture.data, 40)],
    ['a translucent <img>', () => loaded(png)],
    ['an <img> that is loading', () => imageOf(png)],
    ['a bitmap', () => createImageBitmap(png, { premultiplyAlpha: 'none' })],
    ['a canvas', painted],
    ['an OffscreenCanvas', () => painted(new OffscreenCanvas(1, 1))],
    ['a VideoFrame', () => new VideoFrame(painted(), { timestamp: 0 })],
    ['an SVG file', () => svg],
    ['an SVG in an <img>', () => loaded(svg)],
  ])("%s gives the root's result", async (_, make) => {
    const warn = vi.spyOn(console, 'warn');
    for (const [name, atRoot, options] of [
      ['rotate', rotate, { filter: 'nearest' }],
      ['rotate', rotate, { scale: 3, background: 'oklch(0.7 0.1 200)' }],
      ['rotateToBlob', rotateToBlob, { type: 'image/jpeg' }],
    ]) {
      const expected = await factsOf(await atRoot(await make(), 20, options));
      expect(await factsOf(await pool[name](await make(), 20, options))).toEqual(expected);
    }
    expect(warn).not.toHaveBeenCalled();
  });

  test('a JPEG is not worked on the page', async () => {
    const jpeg = await rotateToBlob(picture, 0, { type: 'image/jpeg' });
    const writes = vi.spyOn(OffscreenCanvasRenderingContext2D.prototype, 'putImageData');
    await pool.rotateToBlob(jpeg, 3, { type: 'image/jpeg' });
    expect(writes).not.toHaveBeenCalled();
  });

  test('a file whose size only an <img> tells is held to the limits', async () => {
    const bmp = new Blob([Uint8Array.from(BMP)]);
    expect(await factsOf(await pool.rotate(bmp, 90))).toEqual(await factsOf(await rotate(bmp, 90)));
    vi.spyOn(HTMLImageElement.prototype, 'naturalWidth', 'get').mockReturnValue(70_000);
    await expect(pool.rotate(bmp, 0)).rejects.toEqual(refusal('too-large', '70000×1'));
  });

  test("a canvas is captured at the call, and the caller's bitmap stays open", async () => {
    const [canvas, bitmap] = [painted(), await createImageBitmap(png)];
    const expected = await factsOf(await rotate(canvas, 9));
    const jobs = [pool.rotate(bitmap, 9), pool.rotate(canvas, new DOMMatrix()), pool.rotate(canvas, 9)];
    canvas.width = 3;
    expect(await factsOf((await Promise.all(jobs))[2])).toEqual(expected);
    expect(bitmap.width).toBe(40);
  });
});

test.each([
  ['no canvas', { type: 'image/jpeg' }],
  ['no WebGL', { backend: 'webgl' }],
])('what a worker with %s cannot do runs on the page', async (name, options) => {
  const pool = poolsNamed(name)();
  for (const source of [picture, png, painted()]) {
    const expected = await factsOf(await rotateToBlob(source, 9, options));
    expect(await factsOf(await pool.rotateToBlob(source, 9, options))).toEqual(expected);
  }
  pool.dispose();
});

test('an uncaught error in a worker fails its job by name', async () => {
  const pool = poolsNamed('sound')();
  await expect(pool.rotate(picture, 13)).rejects.toEqual(refusal('worker-lost', 'unlucky'));
  expect((await pool.rotate(picture, 90)).width).toBe(30);
  pool.dispose();
});

test('with no Web Locks, a worker that has gone silent fails its job', async () => {
  vi.spyOn(navigator, 'locks', 'get').mockReturnValue(undefined);
  const pool = poolsNamed('sound')();
  await pool.rotate(picture, 1);
  pool.started[0].terminate();
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const job = pool.rotate(picture, 1).catch((error) => error);
  while (vi.getTimerCount() === 0) await new Promise((resolve) => setTimeout(resolve));
  vi.advanceTimersByTime(21_000);
  expect(await job).toEqual(refusal('worker-lost', 'stopped answering'));
});

test("a script that is not the pool's is given up", async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const pool = poolsOf(() => new Worker(URL.createObjectURL(new Blob([''], { type: 'text/javascript' }))))();
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const job = pool.rotate(picture, 90);
  while (pool.started.length === 0) await new Promise((resolve) => setTimeout(resolve));
  vi.advanceTimersByTime(21_000);
  expect((await job).width).toBe(30);
  expect(warn.mock.calls).toEqual([[expect.stringContaining("'shear-rotate/worker'")]]);
});
