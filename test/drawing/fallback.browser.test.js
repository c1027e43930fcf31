import { rotatePixels } from 'shear-rotate';
import { ImageDrawer } from 'shear-rotate/canvas';
import { expect, onTestFinished, test } from 'vitest';
import { refusal } from '../support/cases.js';
import {
  bitmapOf,
  canvasOf,
  createContext2d,
  createDrawer,
  pixelsOf,
  preferBackend,
  smooth,
  watchWork,
} from '../support/drawer.js';
import { imageOf as imageOfFile } from '../support/files.js';
import { loseContext, tamper, watch } from '../support/gl.js';
import { difference, noise, pixelAt } from '../support/pictures.js';

const picture = noise(400, 320, 255);
const reduced = rotatePixels(picture, 0, { scale: 0.25 });
const PLACE = [0, 0, 100, 80];
const SVG =
  '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="90"><circle cx="20" cy="70" r="9" fill="red"/></svg>';

const decoded = async (image) => (await image.decode(), image);

test.each([
  ['a plain copy', () => canvasOf(picture), [3, -4]],
  [
    'a copy of a part, by a quarter turn',
    () => canvasOf(picture),
    [5, 5, 50, 50, 0, 0, 50, 50],
    (context) => context.setTransform(0, 1, -1, 0, 60, 2),
  ],
  ['smoothing turned off', () => canvasOf(picture), PLACE, (context) => (context.imageSmoothingEnabled = false)],
  [
    'an SVG by a data URL',
    () => decoded(Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(SVG)}` })),
    PLACE,
  ],
  ['an SVG whose URL does not say so', () => decoded(imageOfFile(new Blob([SVG], { type: 'image/svg+xml' }))), PLACE],
  ['an <img> that has not loaded', () => new Image(), PLACE],
  ['a <video> with no frame', () => document.createElement('video'), PLACE],
  ['a scale past the limit', () => canvasOf(picture), [0, 0, 1, 1, 0, 0, 2000, 2000]],
  ['a transform with no inverse', () => canvasOf(picture), PLACE, (context) => context.scale(0, 1)],
  ['an empty source rectangle', () => canvasOf(picture), [0, 0, 0, 9, ...PLACE]],
  ['a number that is not finite', () => canvasOf(picture), [NaN, 0, 9, 9]],
  [
    'a picture off the canvas, which still clears it',
    () => canvasOf(picture),
    [500, 0, 9, 9],
    (context) => (context.globalCompositeOperation = 'copy'),
  ],
  ['a size past any canvas', () => canvasOf(smooth(17_000, 2)), PLACE],
])('it leaves %s to the browser', async (_, make, place, prepare) => {
  const image = await make();
  const [ours, theirs] = [0, 1].map(() => createContext2d(100, 80));
  for (const context of [ours, theirs]) {
    context.fillRect(0, 0, 9, 9);
    prepare?.(context);
  }
  theirs.drawImage(image, ...place);
  expect([createDrawer().drawImage(ours, image, ...place), difference(pixelsOf(ours), pixelsOf(theirs))]).toEqual([
    false,
    0,
  ]);
});

test.each([
  ['an empty canvas', () => [createContext2d(0, 0).canvas, ...PLACE]],
  ['a closed bitmap', async () => [await bitmapOf(picture).then((bitmap) => (bitmap.close(), bitmap)), ...PLACE]],
  ['what is no image', () => [{ width: 9, height: 9 }, ...PLACE]],
  ['three numbers', () => [canvasOf(picture), 0, 0, 9]],
])("the error for %s is the browser's own", async (_, make) => {
  const [args, context] = [await make(), createContext2d(9, 9)];
  const errorOf = async (draw) =>
    Promise.resolve()
      .then(draw)
      .then(() => 'none', String);
  const theirs = await errorOf(() => context.drawImage(...args));
  expect([theirs === 'none', await errorOf(() => createDrawer().drawImage(context, ...args))]).toEqual([false, theirs]);
});

test.each(['cpu', 'gpu'])(
  'on the %s, a cross-origin image is drawn by the browser, and spoils no other',
  async (backend) => {
    preferBackend(backend);
    // The test server under its other name.
    const src = `http://${location.hostname === 'localhost' ? '127.0.0.1' : 'localhost'}:${location.port}/docs/comparison.png`;
    const image = await decoded(Object.assign(new Image(), { src }));
    const [drawer, tainted, clean] = [createDrawer(), createContext2d(100, 80), createContext2d(100, 80)];
    expect([image, await createImageBitmap(image)].map((each) => drawer.drawImage(tainted, each, ...PLACE))).toEqual([
      false,
      false,
    ]);
    expect(() => pixelsOf(tainted)).toThrow(expect.objectContaining({ name: 'SecurityError' }));
    expect(drawer.drawImage(clean, tainted.canvas, 0, 0, 9, 9)).toBe(false);
    const other = createContext2d(100, 80);
    expect([drawer.drawImage(other, canvasOf(picture), ...PLACE), difference(pixelsOf(other), reduced) <= 1]).toEqual([
      true,
      true,
    ]);
  },
);

function scrambleReadback() {
  const spoil = (real, ...args) => {
    const pixels = real(...args);
    pixels.data[5] ^= 1;
    return pixels;
  };
  tamper('getImageData', spoil, OffscreenCanvasRenderingContext2D.prototype);
}

test('where a canvas cannot be read back, the GPU draws', () => {
  scrambleReadback();
  const [work, context] = [watchWork(), createContext2d(100, 80)];
  expect(createDrawer().drawImage(context, canvasOf(picture), ...PLACE)).toBe(true);
  expect([work.renders.map(({ name }) => name), difference(pixelsOf(context), reduced) <= 1]).toEqual([['gpu'], true]);
});

test('with no WebGL2 the CPU draws, and with neither the browser does', () => {
  preferBackend('gpu');
  tamper(
    'getContext',
    (real, type, settings) => (type === 'webgl2' ? null : real(type, settings)),
    HTMLCanvasElement.prototype,
  );
  const [first, second] = [0, 1].map(() => createContext2d(100, 80));
  expect([createDrawer().drawImage(first, canvasOf(picture), ...PLACE), difference(pixelsOf(first), reduced)]).toEqual([
    true,
    0,
  ]);
  scrambleReadback();
  expect([createDrawer().drawImage(second, canvasOf(picture), ...PLACE), pixelAt(pixelsOf(second), 50, 40)[3]]).toEqual(
    [false, 255],
  );
});

test('a lost context never makes a picture go missing, between calls or in the middle of one', async () => {
  preferBackend('gpu');
  const [drawer, bitmap, draws] = [createDrawer(), await bitmapOf(picture), watch('drawArrays')];
  const lose = () => draws.mock.contexts.at(-1).getExtension('WEBGL_lose_context')?.loseContext();
  let width = 100;
  const draw = () => {
    const context = createContext2d(100, 80);
    return [drawer.drawImage(context, bitmap, 0, 0, width++, 80), pixelAt(pixelsOf(context), 50, 40)[3]];
  };
  expect(draw()).toEqual([true, 255]);
  lose();
  expect(draw()).toEqual([true, 255]);
  draws.mockImplementationOnce(lose);
  const work = watchWork();
  expect([draw(), draw()]).toEqual([
    [true, 255],
    [true, 255],
  ]);
  expect(work.renders.map(({ name }) => name)).toEqual(['gpu', 'cpu', 'gpu']);
  // Each new context may push out one of the app's own, so the drawer stops asking.
  for (const _ of [3, 4]) {
    await loseContext(draws.mock.contexts.at(-1));
    draw();
  }
  expect(work.renders.slice(-2).map(({ name }) => name)).toEqual(['gpu', 'cpu']);
});

test('a driver that draws wrongly gives way to the CPU', () => {
  preferBackend('gpu');
  tamper('shaderSource', (real, shader, text) => real(shader, text.replace('vec3(1,4,7)', 'vec3(7,4,1)')));
  const [drawer, context] = [createDrawer(), createContext2d(100, 80)];
  expect([0, 1].map(() => drawer.drawImage(context, canvasOf(picture), ...PLACE))).toEqual([true, true]);
  expect(difference(pixelsOf(context), reduced)).toBe(0);
});

test('it works in a worker', async () => {
  const worker = new Worker(new URL('../support/drawer-worker.js', import.meta.url), { type: 'module' });
  onTestFinished(() => worker.terminate());
  worker.postMessage(await bitmapOf(picture));
  const { data } = await new Promise((resolve) => worker.addEventListener('message', resolve));
  expect([data[0], difference(data[1], reduced) <= 1]).toEqual([true, true]);
});

test('bad options, a bad context and use after dispose are refused', () => {
  for (const options of [{ filter: 'best' }, { maxBytes: -1 }, { maxBytes: '1e6' }, { scale: 2 }, { versionOf: 3 }]) {
    expect(() => new ImageDrawer(options)).toThrow(refusal('invalid-option', Object.keys(options)[0]));
  }
  const [drawer, context] = [createDrawer(), createContext2d(9, 9)];
  expect(() => drawer.attach(context.canvas)).toThrow(refusal('invalid-option', "getContext('2d')"));
  for (const options of [{ redraw: true }, { repaint() {} }])
    expect(() => drawer.attach(context, options)).toThrow(refusal('invalid-option', Object.keys(options)[0]));
  expect(Object.hasOwn(context, 'drawImage')).toBe(false);
  [context].forEach(drawer.attach, drawer);
  drawer.dispose();
  expect(() => drawer.drawImage(context, canvasOf(picture), 0, 0)).toThrow(refusal('disposed'));
});

test('attach redirects one context, nests, and leaves no trace', () => {
  const [drawer, context, other] = [createDrawer(), createContext2d(100, 80), createContext2d(100, 80)];
  const isSharp = (target) => (
    target.drawImage(canvasOf(picture), ...PLACE),
    difference(pixelsOf(target), reduced) <= 1
  );
  const [outer, inner] = [drawer.attach(context), drawer.attach(context)];
  expect([isSharp(context), isSharp(other)]).toEqual([true, false]);
  inner();
  inner();
  expect(isSharp(context)).toBe(true);
  outer();
  expect([isSharp(context), Object.hasOwn(context, 'drawImage')]).toEqual([false, false]);

  const wrapper = (context.drawImage = (...args) => CanvasRenderingContext2D.prototype.drawImage.apply(context, args));
  for (const each of [context, other]) drawer.attach(each);
  expect(isSharp(context)).toBe(true);
  drawer.dispose();
  expect([context.drawImage === wrapper, Object.hasOwn(other, 'drawImage')]).toEqual([true, false]);
});

test.each([
  [0, 1, 2],
  [1, 0, 2],
  [2, 0, 1],
])('drawers on one context leave it as it was, disposed of in the order %d, %d, %d', (...order) => {
  const [drawers, context] = [order.map(() => createDrawer()), createContext2d(100, 80)];
  for (const drawer of drawers) drawer.attach(context);
  const states = order.map((n) => {
    drawers[n].dispose();
    context.drawImage(canvasOf(picture), ...PLACE);
    return [difference(pixelsOf(context), reduced) <= 1, Object.hasOwn(context, 'drawImage')];
  });
  expect(states).toEqual([
    [true, true],
    [true, true],
    [false, false],
  ]);
});

test("an app's own wrapper of drawImage may call the drawer", () => {
  const [drawer, context, canvas] = [createDrawer(), createContext2d(100, 80), canvasOf(picture)];
  context.drawImage = (...args) => drawer.drawImage(context, ...args);
  expect([
    context.drawImage(canvas, 0, 0),
    context.drawImage(canvas, ...PLACE),
    difference(pixelsOf(context), reduced) <= 1,
  ]).toEqual([false, true, true]);
});

test("an attached context's calls reach a subclass's own drawImage", () => {
  const places = [];
  class Logging extends ImageDrawer {
    drawImage(context, image, ...place) {
      places.push(place);
      return super.drawImage(context, image, ...place);
    }
  }
  const [drawer, context] = [new Logging(), createContext2d(100, 80)];
  onTestFinished(() => drawer.dispose());
  drawer.attach(context);
  context.drawImage(canvasOf(picture), ...PLACE);
  expect([places, difference(pixelsOf(context), reduced) <= 1]).toEqual([[PLACE], true]);
});
