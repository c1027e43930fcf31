import { RotationError } from '../errors.js';
import type { Size } from '../types.js';
import { areEqual, PROBE_SIZE, probePixels } from './known-bytes.js';

export type Canvas = HTMLCanvasElement | OffscreenCanvas;
export type Context2d = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** A size within every browser's limits for a canvas. */
export const SAFE_CANVAS: Size = { width: 2048, height: 2048 };

/** The largest canvas that a drawer uses. Past these limits, a browser may give a blank canvas with no error. */
const MAX_CANVAS_SIDE = 16_384;
const MAX_CANVAS_PIXELS = 2 ** 26;

export function fitsCanvas({ width, height }: Size): boolean {
  return Math.max(width, height) <= MAX_CANVAS_SIDE && width * height <= MAX_CANVAS_PIXELS;
}

export function hasCanvas(): boolean {
  return typeof OffscreenCanvas !== 'undefined' || typeof document !== 'undefined';
}

let gives2d = false;

/** Deno and jsdom have canvases that give no 2-D context. Only a yes is remembered. */
export function hasCanvas2d(): boolean {
  try {
    return hasCanvas() && (gives2d ||= !!createContext2d({ width: 1, height: 1 }));
  } catch {
    return false;
  }
}

/** Sets only a side that differs, as setting either one clears the canvas and reallocates it. */
export function resizeCanvas(canvas: Canvas, { width, height }: Size): void {
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== height) canvas.height = height;
}

/** Gives a canvas's memory back now, not at the next garbage collection. */
export function shrinkCanvas(canvas: Canvas): void {
  resizeCanvas(canvas, { width: 1, height: 1 });
}

/** A canvas element in a page, where it can be shown, and an `OffscreenCanvas` in a worker. */
export function createCanvas(): Canvas {
  const canvas = typeof document === 'undefined' ? new OffscreenCanvas(1, 1) : document.createElement('canvas');
  shrinkCanvas(canvas);
  return canvas;
}

export interface ContextSettings {
  colorSpace?: PredefinedColorSpace;
  /** Half floats where the browser has them. A canvas premultiplies, which in 8 bits ruins faint pixels. */
  precise?: boolean;
  /** Kept on the CPU, for `getImageData`. */
  readable?: boolean;
  /** With no alpha, which spares the browser from premultiplying. */
  opaque?: boolean;
}

export function createContext2d(
  size: Size,
  { colorSpace = 'srgb', precise, readable, opaque }: ContextSettings = {},
): Context2d {
  const canvas = typeof OffscreenCanvas === 'undefined' ? createCanvas() : new OffscreenCanvas(1, 1);
  resizeCanvas(canvas, size);
  const settings = {
    colorSpace,
    colorType: precise ? 'float16' : 'unorm8',
    willReadFrequently: readable ?? false,
    alpha: !opaque,
  };
  const context = canvas.getContext('2d', settings) as Context2d | null;
  if (context) return context;
  throw new RotationError(
    'too-large',
    `The browser refused a ${size.width}×${size.height} canvas. Use a smaller image.`,
  );
}

/** A canvas in memory, if it can be had. Past its limit, a browser refuses a canvas, or gives one that holds nothing. */
export function tryReadableContext(size: Size, settings: ContextSettings): Context2d | undefined {
  const [x, y] = [size.width - 1, size.height - 1];
  let context: Context2d | undefined;
  try {
    context = createContext2d(size, { ...settings, readable: true });
    context.putImageData(new ImageData(Uint8ClampedArray.of(255, 0, 0, 255), 1), x, y);
    const holdsLastPixel = context.getImageData(x, y, 1, 1).data[0] === 255;
    context.clearRect(x, y, 1, 1);
    if (holdsLastPixel) return context;
  } catch {
    // It is given up below.
  }
  if (context) shrinkCanvas(context.canvas);
  return undefined;
}

/**
 * Whether a 2-D canvas reads back exactly. It is tested on each call, as a user can switch a privacy mode while the
 * page is open.
 */
export function canvasReadbackIsExact(): boolean {
  const { width, height } = PROBE_SIZE;
  const known = probePixels();
  const [first, second] = [0, 1].map(() => createContext2d(PROBE_SIZE, { readable: true })) as [Context2d, Context2d];
  first.putImageData(new ImageData(known, width, height), 0, 0);
  // Some browsers add noise only to what has been drawn.
  second.drawImage(first.canvas, 0, 0);
  return areEqual(second.getImageData(0, 0, width, height).data, known);
}

let isWideCanvasKnown: boolean | undefined;

/** Whether a 2-D canvas can hold Display P3. A browser that cannot ignores the setting. */
export function hasWideCanvas(): boolean {
  const size = { width: 1, height: 1 };
  return (isWideCanvasKnown ??=
    createContext2d(size, { colorSpace: 'display-p3' }).createImageData(1, 1).colorSpace === 'display-p3');
}
