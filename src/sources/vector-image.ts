import { createContext2d, shrinkCanvas } from '../platform/canvas.js';
import { areEqual } from '../platform/known-bytes.js';
import type { Point, Size } from '../types.js';

/** In levels. Magnified with smoothing, a step this high is sure to show values in between. */
const LEAST_STEP = 8;
const ZOOM = 8;
const STRIP_ROWS = 32;

/**
 * Whether an `<img>` is an SVG. Its URL may not say, so an edge in it is magnified with and without smoothing: only a raster
 * comes out differently. A picture with no edge counts as a raster, which does it no harm.
 */
export function isVector(image: HTMLImageElement, size: Size): boolean {
  if (/^data:image\/svg|^[^?#]*\.svgz?($|[?#])/i.test(image.currentSrc)) return true;
  const edge = findEdge(image, size);
  if (!edge) return false;
  const magnified = (imageSmoothingEnabled: boolean): Uint8ClampedArray => {
    const context = createContext2d({ width: 2 * ZOOM, height: 2 * ZOOM }, { readable: true });
    context.imageSmoothingEnabled = imageSmoothingEnabled;
    context.drawImage(image, -ZOOM * edge.x, -ZOOM * edge.y, ZOOM * size.width, ZOOM * size.height);
    return context.getImageData(0, 0, 2 * ZOOM, 2 * ZOOM).data;
  };
  return areEqual(magnified(true), magnified(false));
}

function findEdge(image: HTMLImageElement, { width, height }: Size): Point | undefined {
  const context = createContext2d({ width, height: STRIP_ROWS + 1 }, { readable: true });
  try {
    for (let top = 0; top < height; top += STRIP_ROWS) {
      const rows = Math.min(STRIP_ROWS + 1, height - top);
      context.clearRect(0, 0, width, rows);
      context.drawImage(image, 0, -top, width, height);
      const index = firstStep(context.getImageData(0, 0, width, rows));
      if (index >= 0) return { x: index % width, y: top + Math.floor(index / width) };
    }
    return undefined;
  } finally {
    shrinkCanvas(context.canvas);
  }
}

/** The index of the first pixel that differs from its neighbour to the right or below, or −1. */
function firstStep({ data, width }: ImageData): number {
  const words = new Uint32Array(data.buffer);
  for (let i = 0; i < words.length; i++) {
    const right = (i + 1) % width > 0 ? i + 1 : i;
    const below = i + width < words.length ? i + width : i;
    if (words[i] !== words[right] && isStep(data, 4 * i, 4 * right)) return i;
    if (words[i] !== words[below] && isStep(data, 4 * i, 4 * below)) return i;
  }
  return -1;
}

/** In premultiplied colour, as that is what the canvas filters. */
function isStep(data: Uint8ClampedArray, one: number, other: number): boolean {
  const alpha = data[one + 3]!;
  const otherAlpha = data[other + 3]!;
  for (let channel = 0; channel < 3; channel++) {
    if (Math.abs(data[one + channel]! * alpha - data[other + channel]! * otherAlpha) >= 255 * LEAST_STEP) return true;
  }
  return Math.abs(alpha - otherAlpha) >= LEAST_STEP;
}
