import { boxOf, cellsUnder, holds, type Box } from '../plan/geometry/box.js';
import { shrinkCanvas, tryReadableContext, type Canvas } from '../platform/canvas.js';
import type { Point } from '../types.js';
import { isOnGpu } from './bitmap-place.js';

/** A phone's photo is one cell, and a cell is within Safari's limit on a canvas. */
const CELL_SIDE = 4096;

/** Two rows of the widest texture. A job goes through a picture in bands, so it seldom comes back to an older cell. */
const MOST_CELLS = 8;

/** A part of a bitmap, and where its corner is. */
export interface Cell {
  picture: ImageBitmap | Canvas;
  corner: Point;
}

/** Gives a bitmap in parts that are cheap to draw onto a canvas in memory. One on the GPU has each part read back once. */
export class BitmapCells {
  readonly #bitmap: ImageBitmap;
  readonly #colorSpace: PredefinedColorSpace;
  /** The one that was used last comes last. It is undefined if there was no room for it. */
  readonly #copies = new Map<string, Promise<Canvas | undefined>>();
  #isOnGpu: Promise<boolean> | undefined;

  constructor(bitmap: ImageBitmap, colorSpace: PredefinedColorSpace) {
    this.#bitmap = bitmap;
    this.#colorSpace = colorSpace;
  }

  /** Cells that together hold this box, and do not overlap. */
  async under(box: Box): Promise<Cell[]> {
    const bitmap = this.#bitmap;
    const whole = [{ picture: bitmap, corner: { x: 0, y: 0 } }];
    if (!this.#isOnGpu && holds(box, bitmap)) return whole;
    if (!(await (this.#isOnGpu ??= isOnGpu(bitmap)))) return whole;
    const corners = cellsUnder(box, CELL_SIDE, boxOf(bitmap));
    const copies = await Promise.all(corners.map((cell) => this.#copyAt(cell)));
    return copies.includes(undefined) ? whole : corners.map((corner, n) => ({ picture: copies[n]!, corner }));
  }

  close(): void {
    for (const copy of this.#copies.values()) copy.then((canvas) => canvas && shrinkCanvas(canvas)).catch(() => {});
  }

  #copyAt(cell: Box): Promise<Canvas | undefined> {
    const key = `${cell.x} ${cell.y}`;
    const copy = this.#copies.get(key) ?? this.#copyOf(cell);
    this.#copies.delete(key);
    this.#copies.set(key, copy);
    // It is left to the garbage collector, as another tile may be about to draw it.
    if (this.#copies.size > MOST_CELLS) this.#copies.delete(this.#copies.keys().next().value!);
    return copy;
  }

  async #copyOf(cell: Box): Promise<Canvas | undefined> {
    const bitmap = this.#bitmap;
    // The GPU does the cropping, so only the crop is read back.
    const crop = holds(cell, bitmap)
      ? bitmap
      : await createImageBitmap(bitmap, cell.x, cell.y, cell.width, cell.height);
    const context = tryReadableContext(cell, { colorSpace: this.#colorSpace });
    context?.drawImage(crop, 0, 0);
    if (crop !== bitmap) crop.close();
    return context?.canvas;
  }
}
