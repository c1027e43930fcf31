import { hasCode, RotationError } from '../errors.js';
import type { Filtering } from '../plan/filters/filtering.js';
import { contains, type Box } from '../plan/geometry/box.js';
import { nameOf } from '../plan/halvings.js';
import { halvingsIn, type Rotation } from '../plan/rotation.js';
import { createContext2d, shrinkCanvas, type Canvas, type Context2d } from '../platform/canvas.js';
import { classOf, is } from '../platform/class-of.js';
import type { BrowserSource } from '../sources/browser-source.js';
import { isDrawnAt } from '../sources/image-samples.js';
import { isVector } from '../sources/vector-image.js';
import type { Size } from '../types.js';
import { nameOfPlan, pixelsThatShow, planDraw, planForScrolling, rotationFor, type DrawPlan } from './draw-plan.js';
import { ImageRecords, type ImageRecord } from './image-records.js';
import { LruCache, type Cached } from './lru-cache.js';
import type { MipLevel, Resampler } from './mip-level.js';
import { pixelsUnder, placementOf } from './placement.js';
import { Resamplers } from './resamplers.js';
import { areaThatShows, kindOf, type CanvasKind } from './target.js';

/** Draws a canvas with its corner on this pixel of the target. */
export type Show = (canvas: Canvas, x: number, y: number) => void;

interface Result extends Cached {
  canvas: Canvas;
  box: Box;
}

/** One call of `drawImage`, worked out. */
interface Call {
  image: BrowserSource;
  record: ImageRecord;
  plan: DrawPlan;
  kind: CanvasKind;
}

/** The largest canvas that is used. Past these limits, a browser may give a blank canvas with no error. */
const MAX_CANVAS_SIDE = 16_384;
const MAX_CANVAS_PIXELS = 2 ** 26;

/** Resamples what a call of `drawImage` would draw, and keeps what it can of the work for the next frame. */
export class ImageResampler {
  readonly #filtering: Filtering;
  readonly #maxBytes: number;
  readonly #cache: LruCache<Result | MipLevel>;
  readonly #records = new ImageRecords();
  readonly #resamplers = new Resamplers(() => this.#cache.clear());

  constructor(filtering: Filtering, maxBytes: number) {
    this.#filtering = filtering;
    this.#maxBytes = maxBytes;
    this.#cache = new LruCache(maxBytes);
  }

  /** Hands the resampled picture to `show`. Returns false, and shows nothing, where the call is the browser's to make. */
  draw(context: Context2d, image: unknown, place: number[], show: Show): boolean {
    const call = this.#callOf(context, image, place);
    if (!call) return false;
    const { record, plan, kind } = call;
    const { origin, box } = plan;
    const key = [record.id, kind.colorSpace, kind.readable, nameOfPlan(plan)].join();
    const kept = this.#cache.get(key) as Result | undefined;
    const isInMotion = record.lastResult !== undefined && (record.lastResult !== key || kept !== undefined);
    const result = kept && contains(kept.box, box) ? kept : this.#tryToResample(this.#widened(call, kept), isInMotion);
    if (!result) return false;

    show(result.canvas, origin.x + result.box.x, origin.y + result.box.y);
    record.lastResult = key;
    if (result === kept) return true;
    if (record.id === undefined) {
      result.dispose();
    } else {
      this.#cache.put(key, result);
      // A cached canvas that was on the GPU is blank after a GPU reset.
      result.canvas.addEventListener('contextlost', () => this.#cache.delete(key));
    }
    return true;
  }

  dispose(): void {
    this.#cache.clear();
    this.#resamplers.dispose();
    this.#records.dispose();
  }

  #callOf(context: Context2d, image: unknown, place: number[]): Call | undefined {
    const kind = context.imageSmoothingEnabled && kindOf(context);
    const record = kind && this.#records.recordOf(image);
    if (!record || record.canResample === false) return undefined;
    const isUnsizedDense =
      place.length === 2 && is(image, 'HTMLImageElement') && image.naturalWidth !== record.size.width;
    if (isUnsizedDense && !isDrawnAt(image, record.size)) return undefined;
    const { a, b, c, d, e, f } = context.getTransform();
    const placement = placementOf(place, record.size, [a, b, c, d, e, f]);
    const plan = placement && planDraw(placement, areaThatShows(context));
    return plan && { image: image as BrowserSource, record, plan, kind };
  }

  #widened(call: Call, last: Result | undefined): Call {
    const plan = last && planForScrolling(call.plan, last.box);
    return plan && this.#canKeep(plan.box) ? { ...call, plan } : call;
  }

  #canKeep(size: Size): boolean {
    return fitsCanvas(size) && 2 * bytesOf(size) <= this.#maxBytes;
  }

  /** Whatever stops us, the browser can still draw the picture. Only a fault in our own code is thrown. */
  #tryToResample(call: Call, isInMotion: boolean): Result | undefined {
    try {
      return this.#resample(call, isInMotion);
    } catch (error) {
      if (hasCode(error, 'context-lost')) this.#resamplers.dropGpu('context-lost');
      else if (hasCode(error, 'no-webgl2')) this.#resamplers.dropGpu('no-webgl2');
      else if ((error as Error).name === 'SecurityError') call.record.canResample = false;
      else if (!(error instanceof RotationError || error instanceof RangeError || isFromBrowser(error))) throw error;
      return undefined;
    }
  }

  #resample(call: Call, isInMotion: boolean): Result | undefined {
    const { image, record, plan, kind } = call;
    const { box } = plan;
    // All of a still picture is loaded if it can be kept, so that a pan finds it there.
    const whole = pixelsUnder(plan.rect);
    const pixels = record.id !== undefined && this.#canKeep(whole) ? whole : pixelsThatShow(plan);
    if (!pixels || !fitsCanvas(pixels) || !fitsCanvas(box)) return undefined;
    record.canResample ??= !is(image, 'HTMLImageElement') || !isVector(image, record.size);
    const resampler = record.canResample && this.#resamplers.choose(pixels, box, kind);
    if (!resampler) return undefined;

    const rotation = rotationFor(plan, pixels, this.#filtering);
    const context = createContext2d(box, kind);
    try {
      this.#withLastLevel(call, pixels, resampler, rotation, isInMotion, (level) => level.render(rotation, context));
    } catch (error) {
      shrinkCanvas(context.canvas);
      throw error;
    }
    return resultOf(context.canvas, box);
  }

  /** Finds or makes the level that the shears read. What is made is offered to the cache only after `use`, which it could evict. */
  #withLastLevel(
    call: Call,
    pixels: Box,
    resampler: Resampler,
    rotation: Rotation,
    isInMotion: boolean,
    use: (level: MipLevel) => void,
  ): void {
    const { record, kind } = call;
    const halvings = halvingsIn(rotation);
    const name = [resampler.name, record.id, kind.colorSpace, pixels.x, pixels.y, pixels.width, pixels.height].join();
    const made: [key: string, level: MipLevel][] = [];
    const levelAt = (depth: number): MipLevel => {
      const key = [name, ...halvings.slice(0, depth).map(nameOf)].join(' ');
      const kept = this.#cache.get(key) as MipLevel | undefined;
      if (kept) return kept;
      const level = depth === 0 ? load(call, pixels, resampler) : levelAt(depth - 1).halved(halvings[depth - 1]!);
      made.push([key, level]);
      return level;
    };
    try {
      use(levelAt(halvings.length));
      if (record.id === undefined) return;
      if (isInMotion && made.length > 0) this.#cache.put(...made.pop()!);
      for (const [key, level] of made.splice(0)) this.#cache.putSpare(key, level);
    } finally {
      for (const [, level] of made) level.dispose();
    }
  }
}

/** Only `drawImage` gives every kind of image as the target would get it, in its orientation and its colour space. */
function load({ image, record, kind: { colorSpace } }: Call, pixels: Box, resampler: Resampler): MipLevel {
  const picture = createContext2d(pixels, { colorSpace, readable: resampler.readsBack });
  try {
    picture.drawImage(image, -pixels.x, -pixels.y, record.size.width, record.size.height);
    return resampler.load(picture, colorSpace);
  } finally {
    shrinkCanvas(picture.canvas);
  }
}

/** A function of its own, so that a kept result holds on to nothing of the call that made it. */
function resultOf(canvas: Canvas, box: Box): Result {
  return { canvas, box, bytes: bytesOf(box), dispose: () => shrinkCanvas(canvas) };
}

function bytesOf({ width, height }: Size): number {
  return 4 * width * height;
}

function fitsCanvas({ width, height }: Size): boolean {
  return Math.max(width, height) <= MAX_CANVAS_SIDE && width * height <= MAX_CANVAS_PIXELS;
}

/** Firefox throws its own `Exception` where a canvas has no memory. */
function isFromBrowser(error: unknown): boolean {
  return ['DOMException', 'Exception'].includes(classOf(error));
}
