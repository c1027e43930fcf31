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

/** The first pixel that differs from its neighbour to the right or below. */
function findEdge(image: HTMLImageElement, { width, height }: Size): Point | undefined {
  const context = createContext2d({ width, height: STRIP_ROWS + 1 }, { readable: true });
  try {
    for (let top = 0; top < height; top += STRIP_ROWS) {
      const rows = Math.min(STRIP_ROWS + 1, height - top);
      context.clearRect(0, 0, width, rows);
      context.drawImage(image, 0, -top, width, height);
      const { data } = context.getImageData(0, 0, width, rows);
      const premultiplied = (i: number): number => (i % 4 === 3 ? data[i]! : (data[i]! * data[i | 3]!) / 255);
      const differs = (i: number, other: number): boolean =>
        other < data.length && Math.abs(premultiplied(i) - premultiplied(other)) >= LEAST_STEP;
      for (let i = 0; i < data.length; i++) {
        const x = (i >> 2) % width;
        if ((x + 1 < width && differs(i, i + 4)) || differs(i, i + 4 * width))
          return { x, y: top + Math.floor(i / 4 / width) };
      }
    }
    return undefined;
  } finally {
    shrinkCanvas(context.canvas);
  }
}
