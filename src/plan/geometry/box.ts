import type { Point, Size } from '../../types.js';
import { transform, type Matrix } from './matrix.js';

export type Box = Point & Size;

/** The size of a point. It also serves for a quarter turn of which only the direction matters. */
export const NO_SIZE: Size = { width: 0, height: 0 };

export function boxOf({ width, height }: Size): Box {
  return { x: 0, y: 0, width, height };
}

export function cornersOf({ x, y, width, height }: Box): Point[] {
  return [
    { x, y },
    { x: x + width, y },
    { x: x + width, y: y + height },
    { x, y: y + height },
  ];
}

/** The whole pixels that these points span. */
export function boundsOf(points: readonly Point[]): Box {
  const xs = points.map((point) => point.x);
  const ys = points.map((point) => point.y);
  const x = Math.floor(Math.min(...xs));
  const y = Math.floor(Math.min(...ys));
  return { x, y, width: Math.ceil(Math.max(...xs)) - x, height: Math.ceil(Math.max(...ys)) - y };
}

export function transformBox(matrix: Matrix, box: Box): Box {
  return boundsOf(cornersOf(box).map((corner) => transform(matrix, corner)));
}

export function contains(outer: Box, { x, y, width, height }: Box): boolean {
  return x >= outer.x && y >= outer.y && x + width <= outer.x + outer.width && y + height <= outer.y + outer.height;
}

/** Whether a matrix takes all of a box into `bounds`. */
export function landsWithin(bounds: Box, matrix: Matrix, box: Box): boolean {
  return cornersOf(box).every((corner) => contains(bounds, { ...transform(matrix, corner), ...NO_SIZE }));
}

/** Returns undefined where the two share no area. */
export function intersection(one: Box, other: Box): Box | undefined {
  const [x, y] = [Math.max(one.x, other.x), Math.max(one.y, other.y)];
  const width = Math.min(one.x + one.width, other.x + other.width) - x;
  const height = Math.min(one.y + one.height, other.y + other.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** The pixels of an image that reads in `box` reach, when those past an edge take the edge pixel. Never empty. */
export function clampBox(box: Box, { width, height }: Size): Box {
  const x = clamp(box.x, 0, width - 1);
  const y = clamp(box.y, 0, height - 1);
  return {
    x,
    y,
    width: clamp(box.x + box.width, x + 1, width) - x,
    height: clamp(box.y + box.height, y + 1, height) - y,
  };
}

/** Cuts a box into parts of this size, row by row. Those at the right and the bottom may be smaller. */
export function splitBox(box: Box, { width, height }: Size): Box[] {
  const parts: Box[] = [];
  for (let y = 0; y < box.height; y += height) {
    for (let x = 0; x < box.width; x += width) {
      const size = { width: Math.min(width, box.width - x), height: Math.min(height, box.height - y) };
      parts.push({ x: box.x + x, y: box.y + y, ...size });
    }
  }
  return parts;
}

/** The squares of a grid from (0, 0) that a box touches, each cut to `bounds`. */
export function cellsUnder({ x, y, width, height }: Box, side: number, bounds: Box): Box[] {
  const [left, top] = [x - (x % side), y - (y % side)];
  const span = (length: number): number => side * Math.ceil(length / side);
  const cells = { x: left, y: top, width: span(x + width - left), height: span(y + height - top) };
  return splitBox(cells, { width: side, height: side }).flatMap((cell) => intersection(cell, bounds) ?? []);
}

export function grow({ x, y, width, height }: Box, marginX: number, marginY = marginX): Box {
  return { x: x - marginX, y: y - marginY, width: width + 2 * marginX, height: height + 2 * marginY };
}

/** Cuts a box into the fewest equal parts that fit in `largest`, so that none is a sliver. */
export function splitEvenly(box: Box, largest: Size): Box[] {
  const part = (side: keyof Size): number => Math.ceil(box[side] / Math.ceil(box[side] / largest[side]));
  return splitBox(box, { width: part('width'), height: part('height') });
}

/** Whether `size` fits in `bounds`. */
export function holds(bounds: Size, size: Size): boolean {
  return size.width <= bounds.width && size.height <= bounds.height;
}

/** The least size that holds both. */
export function atLeast(size: Size, other = size): Size {
  return { width: Math.max(size.width, other.width), height: Math.max(size.height, other.height) };
}
