import { rotatePixels } from 'shear-rotate';
import { beforeEach, describe, expect, test } from 'vitest';
import { makeFlatClip } from '../support/clips.js';
import {
  bitmapOf,
  canvasOf,
  createContext2d,
  createDrawer,
  imageOf,
  pixelsOf,
  preferBackend,
  smooth,
  watchWork,
} from '../support/drawer.js';
import { tamper, watch, watchLiveObjects } from '../support/gl.js';
import { difference, noise, paint, pixelAt } from '../support/pictures.js';

const flat = (color) => paint(320, 240, () => [...color, 255]);
const [RED, BLUE] = [
  [255, 0, 0],
  [0, 0, 255],
];

function colorDrawn(drawer, image) {
  const context = createContext2d(40, 30);
  expect(drawer.drawImage(context, image, 0, 0, 40, 30)).toBe(true);
  return pixelAt(pixelsOf(context), 20, 15).slice(0, 3);
}

describe.each(['cpu', 'gpu'])('on the %s', (backend) => {
  beforeEach(() => void preferBackend(backend));

  /** A drawer that has chosen its back end, and the work that it does from now on. */
  function start(options) {
    const drawer = createDrawer(options);
    colorDrawn(drawer, canvasOf(flat(RED)));
    return { drawer, work: watchWork(), context: createContext2d(200, 200) };
  }

  test('a canvas is never stale', () => {
    const [drawer, canvas] = [createDrawer(), canvasOf(flat(RED))];
    const before = colorDrawn(drawer, canvas);
    canvas.getContext('2d').drawImage(canvasOf(flat(BLUE)), 0, 0);
    expect([before, colorDrawn(drawer, canvas)]).toEqual([RED, BLUE]);
  });

  test('a still picture is resampled once, for any context, and wherever it is moved by whole pixels', async () => {
    const [{ drawer, work, context }, image] = [start(), await imageOf(noise(400, 300, 255))];
    const [other, fresh] = [createContext2d(200, 200), createContext2d(200, 200)];
    drawer.drawImage(context, image, 10.3, 10, 80, 60);
    drawer.drawImage(other, image, 70.3, 31, 80, 60);
    expect([work.loaded, work.renders.map(({ name }) => name)]).toEqual([400 * 300, [backend]]);
    createDrawer().drawImage(fresh, image, 70.3, 31, 80, 60);
    expect(difference(pixelsOf(other), pixelsOf(fresh))).toBe(0);
  });

  test('a turning picture is loaded and halved once', async () => {
    const [{ drawer, work, context }, bitmap] = [start(), await bitmapOf(smooth(800, 600))];
    for (let frame = 0; frame < 5; frame++) {
      context.rotate(0.05);
      drawer.drawImage(context, bitmap, 30, 0, 80, 60);
    }
    // Parts overlap by the few pixels that a halving reaches.
    expect([work.loaded / (800 * 600), work.halved, work.renders.length]).toEqual([
      expect.closeTo(1, 1),
      400 * 300 + 200 * 150,
      5,
    ]);
  });

  test('it computes only what shows, and the rest once that is scrolled in', async () => {
    const [{ drawer, work, context }, source] = [start(), smooth(1600, 1200)];
    drawer.drawImage(context, canvasOf(source), -400, -300, 1000, 750);
    expect([work.renders[0], work.loaded < 500 ** 2]).toEqual([{ name: backend, width: 200, height: 200 }, true]);
    const [bitmap, fresh] = [await bitmapOf(source), createContext2d(200, 200)];
    drawer.drawImage(fresh, bitmap, -400, -300, 1000, 750);
    expect(difference(pixelsOf(context), pixelsOf(fresh))).toBeLessThanOrEqual(1);
    drawer.drawImage(context, bitmap, -200, -300, 1000, 750);
    expect(pixelAt(pixelsOf(context), 100, 100)[0]).toBeCloseTo((200 * 300) / 1000, -0.5);
  });

  test('a background that wraps around, or scrolls, is not resampled in every frame', async () => {
    const [{ drawer, work, context }, bitmap] = [start(), await bitmapOf(smooth(400, 300))];
    for (let frame = 0; frame < 10; frame++)
      for (const x of [-60 - frame, 240 - frame - 60]) drawer.drawImage(context, bitmap, x, 0, 240, 180);
    expect(work.renders).toHaveLength(2);
    expect([170, 172].map((x) => pixelAt(pixelsOf(context), x, 90)[0] > 100)).toEqual([true, false]);
  });

  test('the least recently used result goes first, and large photos do not push results out', async () => {
    // Room for two results of 40,000 bytes, and for no copy of a picture.
    const { drawer, work, context } = start({ maxBytes: 100_000 });
    const [a, b, c] = await Promise.all([1, 2, 3].map((n) => bitmapOf(noise(400 + n, 400, 255))));
    const isNew = (image) => {
      const before = work.renders.length;
      drawer.drawImage(context, image, 0, 0, 100, 100);
      return work.renders.length > before;
    };
    expect([a, b, a, c, a, b].map(isNew)).toEqual([true, true, false, true, false, true]);

    const roomy = createDrawer({ maxBytes: 1_400_000 });
    const scene = () => [a, b, c].forEach((image) => roomy.drawImage(context, image, 0, 0, 100, 100));
    scene();
    const renders = work.renders.length;
    scene();
    expect(work.renders).toHaveLength(renders);
  });

  test.each([
    ['lanczos', 0.36, 0],
    ['lanczos', 0.16, 100],
    ['nearest', 0.3, -25],
  ])('by %s at %d and %d°, a picture of many pieces has the pixels of rotatePixels', async (filter, scale, degrees) => {
    const source = noise(2301, 1100, 255);
    const size = { width: 640, height: 90 };
    const matrix = new DOMMatrix()
      .translate(320, 45)
      .rotate(degrees)
      .scale(scale)
      .translate(-1200, -1000 + 500 * !!degrees);
    Object.assign(matrix, { e: Math.round(matrix.e), f: Math.round(matrix.f) });
    const context = createContext2d(size.width, size.height);
    context.setTransform(matrix);
    const work = watchWork();
    createDrawer({ filter }).drawImage(context, await bitmapOf(source), 0, 0);
    // The drawer lays its shears out for the whole picture, and shows a part of that.
    const { x, y, right, bottom } = new DOMQuad(
      ...[0, 1, 2, 3].map((n) => matrix.transformPoint({ x: (n & 1) * source.width, y: (n >> 1) * source.height })),
    ).getBounds();
    const [left, top] = [Math.floor(x), Math.floor(y)];
    const bounds = { width: Math.ceil(right) - left, height: Math.ceil(bottom) - top };
    const whole = rotatePixels(source, new DOMMatrix().translate(-left, -top).multiply(matrix), {
      size: bounds,
      filter,
    });
    const [ours, expected] = [pixelsOf(context), rotatePixels(whole, [1, 0, 0, 1, left, top], { size })];
    expect(work.renders.at(-1).name).toBe(backend);
    expect(difference(ours, expected, { weighted: true })).toBeLessThanOrEqual(filter === 'nearest' ? 0 : 2);
  });

  test('a zoom out halves the level that is kept, and reads the image no more', async () => {
    const [{ drawer, work, context }, source] = [start(), noise(1100, 1050, 255)];
    const [bitmap, fresh] = [await bitmapOf(source), createContext2d(200, 200)];
    drawer.drawImage(context, bitmap, 0, 0, 199, 199);
    const { loaded } = work;
    context.clearRect(0, 0, 200, 200);
    drawer.drawImage(context, bitmap, 0, 0, 60, 60);
    expect(work.loaded).toBe(loaded);
    createDrawer().drawImage(fresh, bitmap, 0, 0, 60, 60);
    expect(difference(pixelsOf(context), pixelsOf(fresh))).toBe(0);
  });

  test('a panning scene that overflows the cache reads only the overflow again', async () => {
    // Room for five copies of 640,000 bytes, beside the results.
    const { drawer, work, context } = start({ maxBytes: 4_000_000 });
    const photos = await Promise.all([1, 2, 3, 4, 5, 6].map(() => bitmapOf(smooth(400, 400))));
    const reads = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6].map((pan) => {
      const { loaded } = work;
      for (const photo of photos) drawer.drawImage(context, photo, pan, 0, 144, 144);
      return (work.loaded - loaded) / 400 ** 2;
    });
    expect(reads.slice(3)).toEqual([1, 1, 1]);
  });

  test('with no memory to keep anything, it still draws', async () => {
    expect(colorDrawn(createDrawer({ maxBytes: 0 }), await bitmapOf(flat(BLUE)))).toEqual(BLUE);
  });
});

test('textures stay within maxBytes, one context serves every canvas, and dispose frees all', async () => {
  preferBackend('gpu');
  const contexts = tamper('getContext', (real, ...args) => real(...args), HTMLCanvasElement.prototype);
  const liveObjects = watchLiveObjects();
  const drawer = createDrawer({ maxBytes: 2_000_000 });
  const context = createContext2d(300, 200);
  drawer.drawImage(context, canvasOf(smooth(600, 400)), 0, 0, 120, 80);
  const [allocations, deletions, creations] = ['texImage2D', 'deleteTexture', 'createTexture'].map(watch);
  const before = creations.mock.calls.length;
  // Each loads its picture, and keeps a copy of 300×200.
  for (let n = 0; n < 12; n++) drawer.drawImage(context, await bitmapOf(smooth(600, 400)), 0, 0, 120, 80);
  const made = creations.mock.results
    .slice(before)
    .map(({ value }, n) => ({ value, size: allocations.mock.calls[n].slice(3, 5) }));
  const bytes = made
    .filter(({ value }) => !deletions.mock.calls.flat().includes(value))
    .reduce((sum, { size }) => sum + 4 * size[0] * size[1], 0);
  expect([made.length, allocations.mock.calls.length, bytes > 1_000_000, bytes <= 2_000_000]).toEqual([
    24,
    24,
    true,
    true,
  ]);
  expect(contexts.mock.calls.filter(([type]) => type === 'webgl2')).toHaveLength(1);
  drawer.dispose();
  expect(liveObjects()).toBe(0);
});

test('a canvas of many pieces is read back once', () => {
  const canvas = canvasOf(smooth(1300, 1100));
  const draws = tamper('drawImage', (real, ...args) => real(...args), OffscreenCanvasRenderingContext2D.prototype);
  const work = watchWork();
  createDrawer().drawImage(createContext2d(650, 550), canvas, 0, 0, 650, 550);
  expect([work.loaded, draws.mock.calls.filter(([image]) => image === canvas).length]).toEqual([1300 * 1100, 1]);
});

test('a result that a GPU reset has wiped is made again', async () => {
  const [drawer, bitmap] = [createDrawer(), await bitmapOf(flat(RED))];
  const draws = tamper('drawImage', (real, ...args) => real(...args), CanvasRenderingContext2D.prototype);
  colorDrawn(drawer, bitmap);
  const [result] = draws.mock.lastCall;
  result.getContext('2d').clearRect(0, 0, 40, 30);
  result.dispatchEvent(new Event('contextlost'));
  expect(colorDrawn(drawer, bitmap)).toEqual(RED);
});

test('with versionOf, a canvas is resampled once for each version, and for each size', () => {
  const [canvas, other] = [canvasOf(flat(RED)), canvasOf(flat(RED))];
  let version = NaN;
  const drawer = createDrawer({ versionOf: (image) => (image === canvas ? version : undefined) });
  const work = watchWork();
  const draw = (image = canvas) => {
    const { loaded } = work;
    return [colorDrawn(drawer, image), work.loaded > loaded];
  };
  expect([draw(), draw()]).toEqual([
    [RED, true],
    [RED, false],
  ]);
  for (const image of [canvas, other]) image.getContext('2d').drawImage(canvasOf(flat(BLUE)), 0, 0);
  version = 1;
  expect([draw(), draw(), draw(other), draw(other)]).toEqual([
    [BLUE, true],
    [BLUE, false],
    [BLUE, true],
    [BLUE, true],
  ]);
  canvas.width = 300;
  canvas.getContext('2d').drawImage(canvasOf(flat(RED)), 0, 0);
  expect(draw()).toEqual([RED, true]);
  // A version that comes back may stand for another picture.
  version = undefined;
  draw();
  version = 1;
  expect(draw()).toEqual([RED, true]);
});

test('an <img> is never stale when its file changes', async () => {
  const [drawer, image, work] = [createDrawer(), await imageOf(flat(RED)), watchWork()];
  const before = colorDrawn(drawer, image);
  const load = (src) => new Promise((onload) => Object.assign(image, { onload, src }));
  await load(canvasOf(flat(BLUE)).toDataURL());
  expect([before, colorDrawn(drawer, image)]).toEqual([RED, BLUE]);

  // The same URL may give another file.
  const { loaded } = work;
  await load(image.src);
  colorDrawn(drawer, image);
  expect(work.loaded).toBe(loaded + 320 * 240);
});

test('an <img> whose URL could be a stream is still resampled only once', async () => {
  const image = Object.assign(new Image(), { src: '/docs/comparison%2Epng' });
  await image.decode();
  const drawer = createDrawer();
  colorDrawn(drawer, image);
  const work = watchWork();
  for (let frame = 0; frame < 3; frame++) colorDrawn(drawer, image);
  expect(work.renders).toEqual([]);
});

test('a <video> is never stale', async () => {
  const [drawer, video] = [createDrawer(), Object.assign(document.createElement('video'), { muted: true })];
  const context = createContext2d(40, 30);
  const draw = () => [
    drawer.drawImage(context, video, 0, 0, 40, 30),
    pixelAt(pixelsOf(context), 20, 15).findIndex((level) => level > 200),
  ];
  for (const [color, brightestChannel] of [
    [[81, 90, 240], 0],
    [[41, 240, 110], 2],
  ]) {
    video.src = URL.createObjectURL(
      new Blob([Uint8Array.from(await makeFlatClip(64, 48, color))], { type: 'video/webm' }),
    );
    await new Promise((resolve) => video.requestVideoFrameCallback(resolve));
    // Firefox may call back just before it has a frame to give.
    await expect.poll(draw, { timeout: 20_000 }).toEqual([true, brightestChannel]);
  }
});
