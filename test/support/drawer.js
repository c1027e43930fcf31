import { ImageDrawer } from 'shear-rotate/canvas';
import { onTestFinished } from 'vitest';
import { BackendChoice } from '../../src/backend/backend-choice.ts';
import { CpuResampler } from '../../src/drawing/resampling/cpu-resampler.ts';
import { GpuResampler } from '../../src/drawing/resampling/gpu-resampler.ts';
import { Resamplers } from '../../src/drawing/resampling/resamplers.ts';
import { tamper } from './gl.js';
import { paint } from './pictures.js';

export function createDrawer(options) {
  const drawer = new ImageDrawer(options);
  onTestFinished(() => drawer.dispose());
  return drawer;
}

const sharedDrawers = {};

/** A drawer that other tests have used with this back end, so that its shaders are compiled. */
export const sharedDrawer = (backend) => (sharedDrawers[backend] ??= new ImageDrawer());

export function createContext2d(width, height, settings) {
  return Object.assign(document.createElement('canvas'), { width, height }).getContext('2d', {
    willReadFrequently: true,
    ...settings,
  });
}

export const pixelsOf = (context) => context.getImageData(0, 0, context.canvas.width, context.canvas.height);

export function canvasOf({ width, height, data }) {
  const context = createContext2d(width, height);
  context.putImageData(new ImageData(data, width), 0, 0);
  return context.canvas;
}

export const bitmapOf = (picture) => createImageBitmap(canvasOf(picture));

export async function imageOf(picture) {
  const image = Object.assign(new Image(), { src: canvasOf(picture).toDataURL() });
  await image.decode();
  return image;
}

/** So smooth that every filter gives the same. */
export const smooth = (width, height) =>
  paint(width, height, (x, y) => [
    (200 * x) / width,
    (200 * y) / height,
    128 + 60 * Math.sin((4 * (x + y)) / width),
    255,
  ]);

/** One-pixel stripes, which a browser reduces to false stripes. */
export const stripes = (width, height) =>
  paint(width, height, (x) => [...Array(3).fill(255 * (Math.floor(x) % 2)), 255]);

const RESAMPLERS = Object.entries({ cpu: CpuResampler.prototype, gpu: GpuResampler.prototype });

/** Counts the pixels that are loaded and halved, and lists the results that are rendered. The work is still done. */
export function watchWork() {
  const work = { loaded: 0, halved: 0, renders: [] };
  const results = new WeakSet();
  const areaOf = ({ width, height }) => width * height;
  for (const [name, owner] of RESAMPLERS) {
    const count = (method, note) => tamper(method, (real, ...args) => (note(...args), real(...args)), owner);
    count('load', (_, box) => (work.loaded += areaOf(box)));
    count('halve', (...args) => (work.halved += areaOf(args[3])));
    count('render', (...args) => {
      const { canvas } = args[3];
      if (!results.has(canvas)) work.renders.push({ name, width: canvas.width, height: canvas.height });
      results.add(canvas);
    });
  }
  return work;
}

/** Makes the drawers and the streams of this test find that this back end is the faster, from their first frame on. */
export function preferBackend(name) {
  tamper('isFirstFrame', () => false, Resamplers.prototype);
  tamper(
    'prefersGpu',
    function () {
      return name === 'gpu' && this.allowsGpu;
    },
    BackendChoice.prototype,
  );
}
