import { ImageDrawer } from 'shear-rotate/canvas';
import { onTestFinished } from 'vitest';
import { CPU_RESAMPLER } from '../../src/drawing/cpu-resampler.ts';
import { GpuResampler } from '../../src/drawing/gpu-resampler.ts';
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

/** Counts the pictures that are loaded, halved and rendered, by back end. The work is still done. */
export function watchWork() {
  const work = { loads: [], halvings: 0, renders: [] };
  const watched = (level, name) => ({
    ...level,
    halved: (halving) => (work.halvings++, watched(level.halved(halving), name)),
    render(rotation, into) {
      work.renders.push({ name, width: into.canvas.width, height: into.canvas.height });
      level.render(rotation, into);
    },
  });
  for (const [name, owner] of Object.entries({ cpu: CPU_RESAMPLER, gpu: GpuResampler.prototype })) {
    tamper(
      'load',
      (real, picture, ...rest) => {
        work.loads.push({ name, width: picture.canvas.width, height: picture.canvas.height });
        return watched(real(picture, ...rest), name);
      },
      owner,
    );
  }
  return work;
}

/** Makes the drawers of this test find that this back end is the faster, by the clock that they read. */
export function preferBackend(name) {
  let [time, tick] = [0, 0];
  for (const [each, owner] of Object.entries({ cpu: CPU_RESAMPLER, gpu: GpuResampler.prototype })) {
    const real = owner.load;
    owner.load = function (...args) {
      tick = each === name ? 1 : 100;
      return real.apply(this, args);
    };
    onTestFinished(() => void (owner.load = real));
  }
  tamper('now', () => (time += tick), performance);
  tamper('isSlow', () => name === 'cpu', GpuResampler.prototype);
  // A software renderer stands in for the hardware that a drawer asks for.
  const anyRenderer = (real, type, settings) =>
    real(type, type === 'webgl2' ? { ...settings, failIfMajorPerformanceCaveat: false } : settings);
  return tamper('getContext', anyRenderer, HTMLCanvasElement.prototype);
}
