import { findTilt, rotate, rotatePixels, rotateToBlob } from 'shear-rotate';
import { RotationPool } from 'shear-rotate/pool';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { canvasOf, createContext2d, createDrawer, imageOf, pixelsOf, preferBackend } from '../support/drawer.js';
import { borrowRotator, tamper } from '../support/gl.js';
import { difference, noise } from '../support/pictures.js';
import { watchReadBacks } from '../support/read-backs.js';

/** Several tiles of a job, and several pieces of a drawer. */
const picture = noise(1200, 900, 255);
const AREA = picture.width * picture.height;

let readBack = 0;
const { stop } = watchReadBacks((pixels) => (readBack += pixels));
const pool = new RotationPool({
  workers: 1,
  createWorker() {
    const worker = new Worker(new URL('../support/counting-worker.js', import.meta.url), { type: 'module' });
    worker.addEventListener('message', ({ data }) => (readBack += data.readBack ?? 0));
    return worker;
  },
});
afterAll(() => (stop(), pool.dispose()));

function defaultCanvasOf(pixels) {
  const context = createContext2d(pixels.width, pixels.height, { willReadFrequently: false });
  context.drawImage(canvasOf(pixels), 0, 0);
  return context.canvas;
}

async function videoOf(canvas) {
  const video = Object.assign(document.createElement('video'), { muted: true, srcObject: canvas.captureStream() });
  const repaint = setInterval(() => canvas.getContext('2d').fillRect(0, 0, 1, 1), 50);
  void video.play();
  await new Promise((resolve) => video.requestVideoFrameCallback(resolve));
  clearInterval(repaint);
  onTestFinished(() => video.srcObject.getTracks()[0].stop());
  return video;
}

function frameOf({ data, width, height }) {
  const frame = new VideoFrame(data, { format: 'NV12', codedWidth: width, codedHeight: height, timestamp: 0 });
  onTestFinished(() => frame.close());
  return frame;
}

function webGlCanvas() {
  const canvas = Object.assign(document.createElement('canvas'), { width: picture.width, height: picture.height });
  const gl = canvas.getContext('webgl2', { preserveDrawingBuffer: true });
  gl.clearColor(1, 0.5, 0, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  return canvas;
}

const SOURCES = {
  'a file': () => new Promise((resolve) => canvasOf(picture).toBlob(resolve, 'image/jpeg')),
  'an <img>': () => imageOf(picture),
  'a default canvas': () => defaultCanvasOf(picture),
  'a canvas in memory': () => canvasOf(picture),
  'a WebGL canvas': webGlCanvas,
  'a bitmap on the GPU': () => createImageBitmap(defaultCanvasOf(picture)),
  'a bitmap in memory': () => createImageBitmap(canvasOf(picture)),
  'a <video>': () => videoOf(defaultCanvasOf(picture)),
  'a VideoFrame': () => frameOf(picture),
  pixels: () => picture,
};

function paintWith(drawer, source, redraw) {
  const context = createContext2d(400, 300, { willReadFrequently: false });
  drawer.attach(context, redraw && { redraw });
  context.drawImage(source, 0, 0, 333, 250);
}

const DOORS = {
  rotate: (source) => rotate(source, 3),
  rotateToBlob: (source) => rotateToBlob(source, 3, { type: 'image/jpeg' }),
  findTilt,
  'a pool': (source) => pool.rotate(source, 3),
  Rotator: (source) => borrowRotator().setSource(source),
  ImageDrawer: (source) => paintWith(createDrawer(), source),
  'ImageDrawer with redraw': (source) =>
    new Promise((resolve) => paintWith(createDrawer({ versionOf: () => 1 }), source, resolve)),
};

describe.each(Object.entries(SOURCES))('%s', (kind, create) => {
  const refuses = (door) =>
    kind === 'a file' ? /Rotator|Drawer/.test(door) : kind === 'pixels' && /Drawer/.test(door);

  test('is read back at most once through each door', async () => {
    preferBackend('cpu');
    const source = await create();
    const times = {};
    for (const [door, use] of Object.entries(DOORS).filter(([name]) => !refuses(name))) {
      readBack = 0;
      await use(source);
      times[door] = readBack / AREA;
    }
    expect(Object.entries(times).filter(([, count]) => count > 1)).toEqual([]);
    expect(times.rotate).toBe(/default|GL|GPU|[vV]ideo/.test(kind) ? 1 : 0);
  });
});

test('a canvas that is longer than one copy is read back in parts, each once and with no seam', async () => {
  const long = noise(4500, 300, 255);
  const source = defaultCanvasOf(long);
  readBack = 0;
  const turned = await rotate(source, 1, { backend: 'cpu' });
  expect([readBack, difference(turned, rotatePixels(long, 1))]).toEqual([4500 * 300, 0]);
});

test('a picture is still read where there is no room for a copy of it', async () => {
  const canvas = defaultCanvasOf(picture);
  const bitmap = await createImageBitmap(canvas);
  const drawn = () => {
    const context = createContext2d(400, 300);
    expect(createDrawer().drawImage(context, bitmap, 0, 0, 333, 250)).toBe(true);
    return pixelsOf(context);
  };
  const withRoom = drawn();
  // Past its limit, a canvas stays blank with no error.
  for (const method of ['putImageData', 'drawImage'])
    tamper(
      method,
      function (real, ...args) {
        if (this.canvas.width * this.canvas.height < AREA) real(...args);
      },
      OffscreenCanvasRenderingContext2D.prototype,
    );
  expect(difference(await rotate(canvas, 0), picture)).toBe(0);
  expect(difference(drawn(), withRoom)).toBe(0);
});
