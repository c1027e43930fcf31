import { rotatePixels } from 'shear-rotate';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import {
  bitmapOf,
  canvasOf,
  createContext2d,
  createDrawer,
  imageOf,
  pixelsOf,
  preferBackend,
  sharedDrawer,
  smooth,
  stripes,
  watchWork,
} from '../support/drawer.js';
import { makeFrame } from '../support/frames.js';
import { difference, noise, paint, pixelAt, shown } from '../support/pictures.js';

const [WIDTH, HEIGHT] = [150, 120];
const picture = smooth(320, 240);
const tilt = (context) => context.setTransform(0.9, 0.3, -0.2, 0.8, 30.3, -4.6);

/**
 * Browsers antialias an outline more coarsely than we do. So pixels are compared one by one only where theirs are smooth,
 * and else on average.
 */
function expectAlike(ours, theirs) {
  const [a, b] = [ours, theirs].map(({ data }) =>
    data.map((level, i) => (i % 4 === 3 ? level : (level * data[i | 3]) / 255)),
  );
  const around = [-4, 0, 4].flatMap((across) => [-4 * WIDTH, 0, 4 * WIDTH].map((down) => across + down));
  const isSmoothAt = (i) => around.every((step) => Math.abs(b[i + step] - b[i]) < 8);
  const gaps = a.map((level, i) => Math.abs(level - b[i]));
  const outliers = gaps.filter((gap, i) => gap > 6 && isSmoothAt(i));
  expect(gaps.reduce((sum, gap) => sum + gap, 0) / gaps.length).toBeLessThan(0.8);
  // A corner may touch one pixel more.
  expect(outliers.length).toBeLessThanOrEqual(8);
}

function drawBothWaysWith(drawer, image, place, prepare, settings) {
  const [ours, theirs] = [0, 1].map(() => {
    const context = createContext2d(WIDTH, HEIGHT, settings);
    context.fillStyle = '#48c';
    context.fillRect(0, 0, 70, 70);
    prepare?.(context);
    return context;
  });
  const isOurs = drawer.drawImage(ours, image, ...place);
  theirs.drawImage(image, ...place);
  return { isOurs, ours: pixelsOf(ours), theirs: pixelsOf(theirs) };
}

const drawBothWays = (...args) => drawBothWaysWith(createDrawer(), ...args);

const SHADOW = { shadowColor: 'red', shadowBlur: 8, shadowOffsetX: 9, shadowOffsetY: 5 };
const set = (state) => (context) => (tilt(context), Object.assign(context, state));

describe.each(['cpu', 'gpu'])('on the %s', (backend) => {
  beforeEach(() => void preferBackend(backend));
  const drawBothWays = (...args) => drawBothWaysWith(sharedDrawer(backend), ...args);

  test.each([
    ['a position', [-40, -30], tilt],
    ['a rectangle', [10, 12, 100, 80], tilt],
    ['an upright fractional rectangle', [10.3, 12.6, 100.4, 80.1]],
    ['two rectangles', [10, 8, 300, 230, 5, 9, 120, 70], tilt],
    ['fractional rectangles', [2.5, 4.25, 310.3, 230.5, 5.5, 9.1, 120.7, 70.2], tilt],
    ['negative sides, which do not mirror', [320, 240, -310, -230, 120, 90, -110, -75], tilt],
    ['numbers as text', ['10', '12', '100', '80'], tilt],
    ['a mirror and a skew', [0, 0, 100, 80], (context) => context.setTransform(-1, 0.2, 0.5, 1, 100, 5)],
    ['a quarter turn', [0, 0, 100, 80], (context) => context.setTransform(0, 1, -1, 0, 100, 5)],
    ['an enlargement past the canvas', [-900, -700, 2400, 1900], tilt],
    ['a clip', [0, 0, 130, 110], (context) => (context.arc(70, 60, 40, 0, 7), context.clip(), tilt(context))],
    ['globalAlpha', [10, 12, 100, 80], set({ globalAlpha: 0.4 })],
    ...['multiply', 'destination-in', 'copy', 'xor'].map((mode) => [
      mode,
      [10, 12, 100, 80],
      set({ globalCompositeOperation: mode }),
    ]),
    ['a shadow', [10, 12, 100, 80], (context) => Object.assign(context, SHADOW)],
    [
      'the shadow of a picture outside the canvas',
      [-300, 12, 100, 80],
      (context) => Object.assign(context, { shadowColor: 'red', shadowOffsetX: 330 }),
    ],
    ['a filter', [10, 12, 100, 80], set({ filter: 'invert(1)' })],
    ['a blur across the edge of the canvas', [-60, -50, 200, 150], set({ filter: 'blur(5px)' })],
  ])('it draws as the browser does with %s', async (_, place, prepare) => {
    const work = watchWork();
    const { isOurs, ours, theirs } = drawBothWays(await bitmapOf(picture), place, prepare);
    expect([isOurs, work.renders.at(-1).name]).toEqual([true, backend]);
    expectAlike(ours, theirs);
  });

  test.each([
    ['an <img>', () => imageOf(picture)],
    ['a canvas', () => canvasOf(picture)],
    ['a translucent canvas', () => canvasOf(paint(320, 240, (x, y) => [250, x / 2, 9, y]))],
  ])('it takes %s', async (_, make) => {
    const image = await make();
    const { isOurs, ours, theirs } = drawBothWays(image, [8, 4, 300, 230, 10, 12, 100, 80], tilt);
    expect(isOurs).toBe(true);
    expectAlike(ours, theirs);
  });

  // WebKit departs from the specification in these three, so the browser is made to take the specification's steps.

  test('a source rectangle past the image is clipped, and the destination in proportion', () => {
    const { ours } = drawBothWays(canvasOf(picture), [-80, -60, 480, 360, 0, 0, 120, 90], tilt);
    expectAlike(ours, drawBothWays(canvasOf(picture), [20, 15, 80, 60], tilt).theirs);
  });

  test("a VideoFrame's source rectangle counts in its display size", () => {
    const frame = new VideoFrame(canvasOf(picture), { timestamp: 0, displayWidth: 400, displayHeight: 240 });
    const { isOurs, ours } = drawBothWays(frame, [10, 4, 375, 230, 10, 12, 100, 80], tilt);
    frame.close();
    expect(isOurs).toBe(true);
    expectAlike(ours, drawBothWays(canvasOf(picture), [8, 4, 300, 230, 10, 12, 100, 80], tilt).theirs);
  });

  test('a shadow is cast by the transformed picture, and is not itself transformed', () => {
    const layer = createContext2d(WIDTH, HEIGHT);
    tilt(layer);
    layer.drawImage(canvasOf(picture), 10, 12, 100, 80);
    const { ours } = drawBothWays(canvasOf(picture), [10, 12, 100, 80], set(SHADOW));
    expectAlike(ours, drawBothWays(layer.canvas, [0, 0], (context) => Object.assign(context, SHADOW)).theirs);
  });

  test('its pixels are those of rotatePixels under the same matrix', async () => {
    const source = noise(400, 300, 255);
    const matrix = [0.2, 0.07, -0.1, 0.3, 40.5, 1.25];
    const context = createContext2d(WIDTH, HEIGHT);
    context.setTransform(...matrix);
    sharedDrawer(backend).drawImage(context, await bitmapOf(source), 0, 0);
    const { width, height, data } = context.getImageData(10, 1, 111, 119);
    const expected = rotatePixels(source, [...matrix.slice(0, 4), 30.5, 0.25], { size: { width, height } });
    expect(difference({ width, height, data }, expected, { weighted: true })).toBeLessThanOrEqual(2);
  });

  test.each([
    [300, 0.3],
    [300.5, 4],
  ])('no neighbour in an atlas bleeds into a sprite %d px wide at a scale of %d', async (side, scale) => {
    const atlas = await bitmapOf(
      paint(400, 400, (x, y) =>
        x > 50 && x < 50 + Math.ceil(side) && y > 50 && y < 350 ? [0, 0, 255, 255] : [255, 0, 0, 255],
      ),
    );
    const context = createContext2d(WIDTH, HEIGHT);
    tilt(context);
    sharedDrawer(backend).drawImage(
      context,
      atlas,
      50,
      50,
      side,
      300,
      100 - side * scale,
      10,
      side * scale,
      300 * scale,
    );
    const { data } = pixelsOf(context);
    expect([data.some((level, i) => i % 4 === 0 && level > 0), data.includes(255)]).toEqual([false, true]);
  });

  test.each(['nearest', 'lanczos'])('%s fills the area of a fractional source rectangle and no more', (filter) => {
    const context = createContext2d(400, 400);
    context.setTransform(new DOMMatrix().translate(140, 10).rotate(28));
    createDrawer({ filter }).drawImage(context, canvasOf(noise(4, 4, 255)), 0.5, 0.5, 2, 2, 0, 0, 250, 250);
    const area = pixelsOf(context).data.reduce((sum, level, i) => sum + (i % 4 === 3 ? level / 255 : 0), 0);
    expect(area).toBeCloseTo(62_500, -1);
  });

  test('Display P3 stays outside sRGB, where the browser has it', () => {
    const settings = { colorSpace: 'display-p3' };
    const wide = createContext2d(320, 240, settings);
    wide.fillStyle = 'red';
    wide.fillStyle = 'color(display-p3 1 0 0.2)';
    wide.fillRect(0, 0, 320, 240);
    for (const [image, target] of [
      [wide.canvas, settings],
      [wide.canvas, {}],
      [canvasOf(picture), settings],
    ]) {
      const { isOurs, ours, theirs } = drawBothWays(image, [10, 12, 100, 80], tilt, target);
      expect([isOurs, ...pixelAt(ours, 75, 55)]).toEqual([
        true,
        ...pixelAt(theirs, 75, 55).map((level) => expect.closeTo(level, -0.7)),
      ]);
    }
  });
});

test('fine stripes reduce to grey, where the browser makes false ones', async () => {
  const { ours, theirs } = drawBothWays(await bitmapOf(stripes(700, 500)), [0, 0, 147, 105]);
  const spread = ({ data }) => {
    const row = data.subarray(4 * (50 * WIDTH + 10), 4 * (50 * WIDTH + 130)).filter((_, i) => i % 4 === 0);
    return Math.max(...row) - Math.min(...row);
  };
  expect(spread(ours)).toBeLessThanOrEqual(Math.min(2, spread(theirs)));
});

describe.each([
  ['a <canvas>', (width, height) => Object.assign(document.createElement('canvas'), { width, height })],
  ['an OffscreenCanvas', (width, height) => new OffscreenCanvas(width, height)],
])('on %s', (_, createCanvas) => {
  /** The alphas that the drawer and the browser give. */
  const alphasOf = (willReadFrequently, draw) =>
    [true, false].map((isOurs) => {
      const context = createCanvas(100, 8).getContext('2d', { willReadFrequently });
      if (isOurs) createDrawer().attach(context);
      draw(context);
      return shown(context.canvas).data.filter((_, i) => i % 4 === 3);
    });

  test.each([
    [true, 255],
    [true, 128],
    [false, 255],
    [false, 128],
  ])(
    "read often (%s), tiles of alpha %d at fractional places have no more of a seam than the browser's",
    async (isRead, alpha) => {
      const tile = await bitmapOf(paint(64, 64, () => [0, 0, 0, alpha]));
      // Apps let tiles overlap by a fraction, to hide their seams.
      for (const overlap of [0, 0.3]) {
        const [ours, theirs] = alphasOf(isRead, (context) => {
          for (let n = 0; n < 6; n++) context.drawImage(tile, 20.3 * n - 0.4, -2, 20.3 + overlap, 20.3);
        }).map((alphas) => Math.max(...[...alphas].map((each) => Math.abs(each - alpha))));
        expect(ours).toBeLessThanOrEqual(theirs + 8);
      }
    },
  );

  test.each([true, false])('read often (%s), an image 0.3 px high covers 0.3 of a row', async (isRead) => {
    const tile = await bitmapOf(paint(64, 8, () => [0, 0, 0, 255]));
    const [ours] = alphasOf(isRead, (context) => context.drawImage(tile, 0, 3.4, 100, 0.3));
    expect([2, 3, 4].map((row) => ours[100 * row + 50])).toEqual([0, expect.closeTo(0.3 * 255, -0.5), 0]);
  });
});

test.each([[[10, 10, 120, 90]], [[10.5, 3]], [[20, 10, 100, 80, 10, 10, 120, 90]]])(
  'a 2x image is placed as the browser places it, at %j',
  async (place) => {
    const image = Object.assign(new Image(), { srcset: `${canvasOf(picture).toDataURL()} 2x` });
    await image.decode();
    await expect.poll(() => drawBothWays(image, place).isOurs).toBe(true);
    onTestFinished(() => image.remove());
    for (const parent of [undefined, document.body]) {
      parent?.appendChild(image).getBoundingClientRect();
      const { ours, theirs } = drawBothWays(image, place);
      expectAlike(ours, theirs);
    }
    expect(image.naturalWidth).toBe(160);
  },
);

test("a 2x image is resampled from all of its file's pixels", async () => {
  const source = noise(200, 160, 255);
  const image = Object.assign(new Image(), { srcset: `${canvasOf(source).toDataURL()} 2x` });
  await image.decode();
  const [context, drawer] = [createContext2d(180, 144), createDrawer()];
  await expect.poll(() => drawer.drawImage(context, image, 0, 0, 180, 144)).toBe(true);
  expect(difference(pixelsOf(context), rotatePixels(source, 0, { scale: 0.9 }))).toBeLessThanOrEqual(1);
});

test("it leaves the context's state and path as they were", async () => {
  const context = createContext2d(WIDTH, HEIGHT);
  context.fillStyle = 'lime';
  context.save();
  set({ globalAlpha: 0.5, imageSmoothingQuality: 'high', fillStyle: 'red' })(context);
  context.rect(10, 10, 20, 20);
  const state = () => [
    `${context.getTransform()}`,
    context.globalAlpha,
    context.imageSmoothingQuality,
    context.fillStyle,
    context.isPointInPath(44, 17),
  ];
  const before = state();
  expect([createDrawer().drawImage(context, makeFrame(), 0, 0, 99, 99), before.at(-1), state()]).toEqual([
    true,
    true,
    before,
  ]);
  context.restore();
  expect(context.fillStyle).toBe('#00ff00');
});
