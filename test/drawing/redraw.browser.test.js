import { beforeEach, expect, test, vi } from 'vitest';
import { nextTask } from '../../src/platform/timing.ts';
import {
  bitmapOf,
  canvasOf,
  createContext2d,
  createDrawer,
  imageOf,
  pixelsOf,
  smooth,
  watchWork,
} from '../support/drawer.js';
import { imageOf as imageOfFile } from '../support/files.js';
import { tamper, watch } from '../support/gl.js';
import { centroid, difference, distance, noise, paint, pixelAt } from '../support/pictures.js';

// The clock is the test's, so nothing here depends on how fast the machine is.
beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  return () => vi.useRealTimers();
});

/** Lets so many milliseconds go by, with turns for the drawer in between. */
async function pass(milliseconds) {
  for (let left = milliseconds; left > 0; left -= 16) {
    for (let turn = 0; turn < 4; turn++) await nextTask();
    vi.advanceTimersByTime(16);
  }
}

const [WIDTH, HEIGHT] = [240, 180];
const photo = noise(900, 700, 255);
const flat = (color, width = 1000) => paint(width, 600, () => [...color, 255]);

async function vectorImage() {
  const svg =
    '<svg xmlns="http://www.w3.org/2000/svg" width="400" height="900"><circle cx="200" cy="70" r="50"/></svg>';
  const image = imageOfFile(new Blob([svg], { type: 'image/svg+xml' }));
  await image.decode();
  return image;
}

/** An app whose `redraw` repaints at once. `draw` gets a cleared context. */
function createApp(draw, options) {
  const [context, drawer] = [createContext2d(WIDTH, HEIGHT), createDrawer(options)];
  const paintOn = (target) => {
    target.resetTransform();
    target.clearRect(0, 0, WIDTH, HEIGHT);
    return draw(target);
  };
  const app = { context, drawer, redraws: 0, paint: () => paintOn(context) };
  app.detach = drawer.attach(context, { redraw: () => (app.redraws++, app.paint()) });
  const gapTo = (attach) => {
    const other = createContext2d(WIDTH, HEIGHT);
    attach?.(other);
    paintOn(other);
    return difference(pixelsOf(context), pixelsOf(other));
  };
  app.isSharp = () => gapTo((other) => createDrawer().attach(other)) <= 2;
  app.isTheBrowsers = () => gapTo() === 0;
  return app;
}

async function expectToSettle(app) {
  await pass(600);
  const { redraws } = app;
  expect([app.isSharp(), redraws > 0]).toEqual([true, true]);
  app.paint();
  expect(app.isSharp(), 'a later frame').toBe(true);
  await pass(600);
  expect(app.redraws).toBe(redraws);
}

test.each([
  ['an <img>', imageOf],
  ['an ImageBitmap', bitmapOf],
  ['a canvas with a version', canvasOf],
])('%s is drawn at once by the browser, and is sharp at rest with no shader compiled', async (_, make) => {
  const [image, work, links] = [await make(photo), watchWork(), watch('linkProgram')];
  const versionOf = (each) => (each instanceof HTMLCanvasElement ? 1 : undefined);
  const app = createApp((context) => (context.rotate(0.1), context.drawImage(image, 20.3, 0, 190, 140)), { versionOf });
  app.paint();
  expect([work.loaded, app.isTheBrowsers()]).toEqual([0, true]);
  await pass(300);
  expect([app.redraws, links.mock.calls.length]).toEqual([1, 0]);
  await expectToSettle(app);
});

test.each([0, 100_000, 3_000_000])(
  'a scene that is larger than a maxBytes of %d comes to rest sharp',
  async (maxBytes) => {
    const images = await Promise.all([1, 2, 3, 4, 5, 6].map((n) => bitmapOf(noise(400 + n, 400, 255))));
    const app = createApp((context) => images.forEach((image, n) => context.drawImage(image, 20.1 * n, 0, 150, 150)), {
      maxBytes,
    });
    app.paint();
    await expectToSettle(app);
  },
);

test('a moving picture is drawn from a preview, in the same place and with less shimmer', async () => {
  const dotOnStripes = (x, y) => [255 * Math.exp(-((x - 500) ** 2 + (y - 300) ** 2) / 999), 255 * (x & 1), 0, 255];
  const image = await bitmapOf(paint(901, 701, dotOnStripes));
  let move = 0;
  const draw = (context) => {
    context.setTransform(new DOMMatrix().rotate(3 * move).translate(move, 0));
    context.drawImage(image, 50.5, 20.25, 800, 650, 30, 0, 170 + 9 * move, 140);
  };
  const app = createApp(draw);
  app.paint();
  await pass(300);

  const [work, theirs] = [watchWork(), createContext2d(WIDTH, HEIGHT)];
  for (move = 0.3; move < 3; move += 0.3) {
    await pass(16);
    app.paint();
  }
  move -= 0.3;
  draw(theirs);
  const moving = pixelsOf(app.context);
  const shimmerOf = (pixels) =>
    Math.max(...Array.from({ length: 60 }, (_, x) => Math.abs(pixelAt(pixels, 80 + x, 110)[1] - 127.5)));
  expect([work.renders, shimmerOf(moving) < 3, shimmerOf(pixelsOf(theirs)) > 30]).toEqual([[], true, true]);
  await expectToSettle(app);
  expect(distance(centroid(moving), centroid(pixelsOf(app.context)))).toBeLessThan(0.1);
});

test('the work comes in slices, and what is in view comes first', async () => {
  const image = await bitmapOf(smooth(3000, 2000));
  const [app, work] = [createApp((context) => context.drawImage(image, 0, 0, 1200, 800)), watchWork()];
  app.paint();
  await pass(96);
  // From now on, a thousand pixels take a millisecond to load.
  const start = performance.now() + 16;
  tamper('now', () => start + work.loaded / 1000, performance);
  vi.advanceTimersByTime(16);
  const turns = [];
  while (work.loaded < 3000 * 2000) {
    const { loaded } = work;
    await nextTask();
    turns.push({ pixels: work.loaded - loaded, isSharp: app.redraws > 0 });
  }
  // A turn loads one piece, and a browser may give the drawer two turns between ours.
  expect(Math.max(...turns.map(({ pixels }) => pixels))).toBeLessThanOrEqual(2 * 512 ** 2);
  expect(turns.filter(({ pixels, isSharp }) => pixels > 0 && !isSharp).length).toBeLessThanOrEqual(4);
});

test('the work for a view that has gone is dropped', async () => {
  const [first, second] = [await bitmapOf(photo), await bitmapOf(smooth(300, 200))];
  let [image, width] = [first, 200];
  const [app, work] = [createApp((context) => context.drawImage(image, 0, 0, width, 150)), watchWork()];
  for (; width < 230; width++) {
    app.paint();
    await pass(16);
  }
  expect(work.renders.filter(({ height }) => height === 150)).toEqual([]);
  [image, width] = [second, 150];
  app.paint();
  await pass(600);
  expect(work.renders.filter(({ height }) => height === 150)).toEqual([{ name: 'cpu', width: 150, height: 150 }]);
});

test('a stream of bitmaps, each with a new redraw, leaves a bounded backlog', async () => {
  const [context, drawer, called] = [createContext2d(WIDTH, HEIGHT), createDrawer(), new Set()];
  const canvas = canvasOf(smooth(60, 40));
  for (let frame = 0; frame < 100; frame++) {
    const bitmap = await createImageBitmap(canvas);
    const detach = drawer.attach(context, { redraw: () => called.add(frame) });
    context.drawImage(bitmap, 0, 0, 50, 30);
    detach();
    await pass(16);
  }
  const work = watchWork();
  await pass(600);
  expect([work.renders.length, called.has(99), called.size <= 65]).toEqual([1, true, true]);
});

test('work that a GPU reset cuts short is asked for again, and leaves the next context alone', async () => {
  // Only a privacy mode gives the GPU work between frames.
  const scramble = (real, ...args) => new ImageData(args[2], args[3]);
  const reads = tamper('getImageData', scramble, OffscreenCanvasRenderingContext2D.prototype);
  const image = await bitmapOf(photo);
  const app = createApp((context) => context.drawImage(image, 0, 0, 190, 140));
  const draws = watch('drawArrays');
  draws.mockImplementationOnce(function () {
    this.getExtension('WEBGL_lose_context').loseContext();
  });
  app.paint();
  await pass(1500);
  reads.mockRestore();
  expect([app.isSharp(), [...new Set(draws.mock.contexts)].map((gl) => gl.isContextLost())]).toEqual([
    true,
    [true, false],
  ]);
});

test.each([16, 400])('a canvas that changes every %d ms keeps one look, and is never stale', async (interval) => {
  const canvas = canvasOf(photo);
  let version = 0;
  const app = createApp((context) => context.drawImage(canvas, 0, 0, 190, 140), { versionOf: () => version });
  const change = async () => {
    Object.assign(canvas.getContext('2d'), { fillStyle: `rgb(${++version * 20} 0 0)` }).fillRect(0, 0, 300, 300);
    app.paint();
    await pass(interval);
  };
  // Only its second picture shows that it is changing.
  await change();
  const { redraws } = app;
  for (let frame = 0; frame < 5; frame++) {
    await change();
    expect([app.isTheBrowsers(), app.redraws]).toEqual([true, redraws]);
  }
  await pass(interval);
  await expectToSettle(app);
});

test('a canvas that changes while it is resampled leaves no trace of that', async () => {
  const canvas = canvasOf(flat([255, 0, 0]));
  let version = 'red';
  const repaint = (color) =>
    Object.assign(canvas.getContext('2d'), { fillStyle: (version = color) }).fillRect(0, 0, 1000, 600);
  const app = createApp((context) => context.drawImage(canvas, 0, 0, 190, 140), { versionOf: () => version });
  app.paint();
  repaint('blue');
  await pass(300);
  repaint('red');
  app.paint();
  await pass(1500);
  expect([app.redraws, pixelAt(pixelsOf(app.context), 90, 70)]).toEqual([1, [255, 0, 0, 255]]);
});

test.each([
  ['small', 400, 'isSharp'],
  ['large', 900, 'isTheBrowsers'],
])('a %s canvas with no version keeps one look, and asks for no redraw', async (_, width, look) => {
  const canvas = canvasOf(noise(width, 700, 255));
  const app = createApp((context) => context.drawImage(canvas, 0, 0, 190, 140));
  for (const wait of [16, 600]) {
    canvas.getContext('2d').fillRect(wait, 0, 99, 99);
    app.paint();
    await pass(wait);
    expect([app[look](), app.redraws]).toEqual([true, 0]);
  }
});

test('redraw stops for an app that moves its picture at every repaint', async () => {
  const image = await bitmapOf(photo);
  let x = 0;
  const app = createApp((context) => context.drawImage(image, (x += 0.3), 0, 190, 140));
  app.paint();
  await pass(10_000);
  expect(app.redraws).toBe(3);
});

test.each([3, 4, 5])(
  'after %d slow frames of a pan, which answer each redraw too late, the picture sharpens',
  async (frames) => {
    const image = await bitmapOf(photo);
    let [x, isPanning] = [0, true];
    const app = createApp((context) => context.drawImage(image, x, 0, 190, 140));
    app.drawer.attach(app.context, { redraw: () => isPanning || app.paint() });
    for (let frame = 0; frame < frames; frame++) {
      await pass(250);
      x += 0.3;
      app.paint();
    }
    isPanning = false;
    await pass(2000);
    expect(app.isSharp()).toBe(true);
  },
);

test('an app that waits between its pictures comes to rest sharp', async () => {
  const images = await Promise.all([1, 2, 3].map((n) => bitmapOf(noise(400 + n, 400, 255))));
  const [context, sharp, drawer] = [createContext2d(WIDTH, HEIGHT), createContext2d(WIDTH, HEIGHT), createDrawer()];
  const redraw = vi.fn(async () => {
    for (const [n, image] of images.entries()) {
      context.drawImage(image, 80 * n, 0, 80, 80);
      for (const _ of [1, 2]) await nextTask();
    }
  });
  drawer.attach(context, { redraw });
  await redraw();
  await pass(2500);
  images.forEach((image, n) => createDrawer().drawImage(sharp, image, 80 * n, 0, 80, 80));
  expect([difference(pixelsOf(context), pixelsOf(sharp)), redraw.mock.calls.length <= 1 + images.length]).toEqual([
    0,
    true,
  ]);
});

test('one image at two places, drawn in two tasks, comes to rest sharp at both', async () => {
  const image = await bitmapOf(photo);
  const places = [
    [0, 0, 150, 120],
    [160, 0, 50, 40],
  ];
  const [context, sharp] = [createContext2d(WIDTH, HEIGHT), createContext2d(WIDTH, HEIGHT)];
  const redraw = async () => {
    for (const place of places) {
      context.drawImage(image, ...place);
      for (const _ of [1, 2]) await nextTask();
    }
  };
  createDrawer().attach(context, { redraw });
  await redraw();
  await pass(2500);
  for (const place of places) createDrawer().drawImage(sharp, image, ...place);
  expect(difference(pixelsOf(context), pixelsOf(sharp))).toBe(0);
});

test('both ends of a panorama that wraps around come to rest sharp, though they do not fit in one result', async () => {
  const image = await bitmapOf(noise(1500, 200, 255));
  const app = createApp((context) => [-900, 100].forEach((x) => context.drawImage(image, x, 0, 1000, 150)), {
    maxBytes: 100_000,
  });
  app.paint();
  await expectToSettle(app);
});

test('a picture sharpens while another keeps moving in a part of the canvas', async () => {
  const [image, spinner] = [await bitmapOf(photo), await bitmapOf(smooth(90, 90))];
  const app = createApp((context) => context.drawImage(image, 0, 0, 150, 140));
  app.paint();
  for (let frame = 1; frame < 20; frame++) {
    await pass(16);
    app.context.drawImage(spinner, 200 + frame / 32, 0, 30, 30);
  }
  app.paint();
  expect([app.redraws, app.isSharp()]).toEqual([1, true]);
});

test('a picture sharpens though what was drawn over it cannot be resampled', async () => {
  const [image, stamp] = [await bitmapOf(photo), await vectorImage()];
  const drawStamp = (context) => context.drawImage(stamp, 0, 0, 70, 150);
  let hasStamp = false;
  const app = createApp((context) => (context.drawImage(image, 0, 0, 150, 140), hasStamp && drawStamp(context)));
  app.paint();
  await pass(16);
  hasStamp = true;
  drawStamp(app.context);
  await expectToSettle(app);
});

test('dispose frees the results that are on screen', async () => {
  const image = await bitmapOf(photo);
  const app = createApp((context) => context.drawImage(image, 0, 0, 190, 140), { maxBytes: 0 });
  app.detach();
  const draws = tamper('drawImage', (real, ...args) => real(...args), CanvasRenderingContext2D.prototype);
  app.drawer.attach(app.context, { redraw: app.paint });
  app.paint();
  await pass(300);
  const [result] = draws.mock.lastCall;
  const before = result.width;
  app.drawer.dispose();
  expect([before, result.width]).toEqual([190, 1]);
});

test('what cannot be resampled asks for no redraw', async () => {
  const image = await vectorImage();
  const app = createApp((context) => context.drawImage(image, 0, 0, 70, 150));
  app.paint();
  await pass(600);
  expect([app.redraws, app.isTheBrowsers()]).toEqual([0, true]);
});

test('redraw is called after a detach, and not after dispose', async () => {
  const image = await bitmapOf(photo);
  const [detached, disposed] = [0, 1].map(() => createApp((context) => context.drawImage(image, 0, 0, 190, 140)));
  detached.paint();
  detached.detach();
  disposed.paint();
  disposed.drawer.dispose();
  await pass(600);
  expect([detached.redraws, disposed.redraws]).toEqual([1, 0]);
});

test("a later attach with no redraw, and the drawer's own drawImage, are sharp at once", async () => {
  const image = await bitmapOf(photo);
  let width = 190;
  const app = createApp((context) => context.drawImage(image, 0, 0, width, 140));
  const detach = app.drawer.attach(app.context);
  app.paint();
  expect(app.isSharp()).toBe(true);
  detach();
  width++;
  app.paint();
  expect(app.isSharp()).toBe(false);
  app.drawer.drawImage(app.context, image, 0, 0, width, 140);
  expect(app.isSharp()).toBe(true);
});
