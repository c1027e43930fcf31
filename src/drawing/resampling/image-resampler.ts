import { LruCache } from '../../cache/lru-cache.js';
import { Shared, type Memory } from '../../cache/shared.js';
import { RotationError } from '../../errors.js';
import type { Filtering } from '../../plan/filters/filtering.js';
import { boundsOf, boxOf, contains, cornersOf, type Box } from '../../plan/geometry/box.js';
import { halvingsIn } from '../../plan/rotation.js';
import { createContext2d, fitsCanvas, shrinkCanvas, type Canvas, type Context2d } from '../../platform/canvas.js';
import { classOf, is } from '../../platform/class-of.js';
import type { BrowserSource } from '../../sources/browser-source.js';
import { isDrawnAt } from '../../sources/image-samples.js';
import { isVector } from '../../sources/vector-image.js';
import { ImageRecords, type ImageRecord, type VersionOf } from '../keeping/image-records.js';
import {
  nameOfPlan,
  pixelsThatShow,
  planDraw,
  planForScrolling,
  rotationFor,
  type DrawPlan,
} from '../placing/draw-plan.js';
import { pixelsUnder, placementOf } from '../placing/placement.js';
import { areaThatShows, kindOf, snapsUprightEdges, type CanvasKind } from '../placing/target.js';
import { MipLevel } from './mip-level.js';
import { PieceLoader } from './piece-loader.js';
import { PieceStore } from './piece-store.js';
import { bytesOf, type Resampler, type Steps } from './resampler.js';
import { Resamplers, type Pace } from './resamplers.js';
import { slicesOf } from './slices.js';

/** A box of a plan, resampled. */
export interface Result extends Memory {
  canvas: Canvas;
  box: Box;
}

/** One call of `drawImage`, worked out. */
export interface Call {
  image: BrowserSource;
  record: ImageRecord;
  plan: DrawPlan;
  kind: CanvasKind;
  /** When the picture was drawn before, by the cache's clock, or 0. What has been used since then belongs to its scene. */
  since: number;
}

/** No preview takes more of the cache than this, so that a dozen fit beside their results. */
const PREVIEW_SHARE = 1 / 16;

/** Resamples what a call of `drawImage` would draw, and keeps what it can of the work for the next frame. */
export class ImageResampler {
  readonly #filtering: Filtering;
  readonly #cache: LruCache;
  readonly #records: ImageRecords;
  readonly #resamplers = new Resamplers(() => this.#forgetResults());
  #resets = 0;

  constructor(filtering: Filtering, maxBytes: number, versionOf: VersionOf | undefined) {
    this.#filtering = filtering;
    this.#cache = new LruCache(maxBytes);
    this.#records = new ImageRecords(versionOf);
  }

  /** Returns undefined where the call is the browser's to make. */
  callOf(context: Context2d, image: unknown, place: number[]): Call | undefined {
    const kind = context.imageSmoothingEnabled && kindOf(context);
    const record = kind && this.#records.recordOf(image);
    if (!record || record.canResample === false) return undefined;
    const isUnsizedDense =
      place.length === 2 && is(image, 'HTMLImageElement') && image.naturalWidth !== record.size.width;
    if (isUnsizedDense && !isDrawnAt(image, record.size)) return undefined;
    const { a, b, c, d, e, f } = context.getTransform();
    const placement = placementOf(place, record.size, [a, b, c, d, e, f]);
    const plan = placement && planDraw(placement, areaThatShows(context), () => snapsUprightEdges(context, kind));
    if (!plan) return undefined;
    const since = record.drawnAt ?? 0;
    record.drawnAt = this.#cache.now();
    return { image: image as BrowserSource, record, plan, kind, since };
  }

  /** Calls with the same key give the same pixels wherever their boxes overlap. */
  keyOf({ record, kind, plan }: Call): string {
    return [this.#resets, record.id, kind.colorSpace, kind.readable, nameOfPlan(plan)].join();
  }

  /** The cached result that covers the call's box. Share it to keep it. */
  find(call: Call): Shared<Result> | undefined {
    const kept = this.#cache.get<Result>(this.keyOf(call));
    return kept && contains(kept.value.box, call.plan.box) ? kept : undefined;
  }

  /** Whether the image still holds the picture that it held at the call. */
  isCurrent({ image, record }: Call): boolean {
    return this.#records.recordOf(image)?.id === record.id;
  }

  /** Whether a preview is worth its memory. One by `nearest` would shimmer more than the image does. */
  wantsPreview({ plan: { box }, since }: Call): boolean {
    const bytes = bytesOf(box);
    if (this.#filtering.filter === 'nearest' || bytes > PREVIEW_SHARE * this.#cache.maxBytes) return false;
    return this.#cache.hasRoomFor({ bytes }, since);
  }

  /**
   * Makes a result and caches it. The caller must release it. If resampling fails it is undefined, and the caller falls back to the
   * browser's `drawImage`. Only a fault in our own code is thrown.
   */
  *resample(call: Call, pace: Pace): Steps<Shared<Result> | undefined> {
    try {
      const result = yield* this.#render(this.#widened(call, this.#cache.get<Result>(this.keyOf(call))?.value), pace);
      // The key changes if the GPU has failed meanwhile.
      if (result && call.record.id !== undefined) this.#cache.put(this.keyOf(call), result);
      return result;
    } catch (error) {
      if ((error as Error).name === 'SecurityError') call.record.canResample = false;
      else if (!(error instanceof RotationError || error instanceof RangeError || isFromBrowser(error))) throw error;
      return undefined;
    }
  }

  dispose(): void {
    this.#cache.clear();
    this.#resamplers.dispose();
    this.#records.dispose();
  }

  /** New keys pass over the results that others still share, too. */
  readonly #forgetResults = (): void => {
    this.#resets++;
    this.#cache.clear();
  };

  #widened(call: Call, last: Result | undefined): Call {
    const plan = last && planForScrolling(call.plan, last.box);
    return plan && fitsCanvas(plan.box) && 2 * bytesOf(plan.box) <= this.#cache.maxBytes ? { ...call, plan } : call;
  }

  *#render(call: Call, pace: Pace): Steps<Shared<Result> | undefined> {
    const { image, record, plan, kind } = call;
    const shown = pixelsThatShow(plan);
    if (!shown || !fitsCanvas(shown) || !fitsCanvas(plan.box)) return undefined;
    this.#records.watch(image);
    record.canResample ??= !is(image, 'HTMLImageElement') || !isVector(image, record.size);
    if (!record.canResample) return undefined;
    const pixels = record.id === undefined ? shown : pixelsUnder(plan.rect);
    return yield* this.#resamplers.run([pixels, plan.box], kind, pace, (resampler) =>
      this.#renderOn(resampler, call, pace),
    );
  }

  *#renderOn(resampler: Resampler, call: Call, pace: Pace): Steps<Shared<Result>> {
    const { image, record, plan, kind, since } = call;
    // The levels are those of all of the picture, so that they serve every view.
    const pixels = pixelsUnder(plan.rect);
    const rotation = rotationFor(plan, this.#filtering);
    const slices = slicesOf(rotation, resampler.sliceFor(rotation));
    const needed = boundsOf(slices.flatMap(({ reads }) => cornersOf(reads)));
    const name = [resampler.name, record.id, kind.colorSpace, ...Object.values(pixels)].join();
    const rank = pace === 'at-once' && since > 0 ? 'used' : 'spare';
    const store = new PieceStore(record.id === undefined ? undefined : { cache: this.#cache, name, rank, since });
    const shape = {
      size: pixels,
      halvings: halvingsIn(rotation),
      extent: record.id === undefined ? needed : undefined,
    };
    const level: MipLevel = new MipLevel(resampler, store, shape, (box) => loader.load(box));
    const loader = new PieceLoader({ image, record, pixels, colorSpace: kind.colorSpace }, resampler, () =>
      rank === 'used' && record.id !== undefined ? boxOf(pixels) : level.loadsFor(needed),
    );
    const context = createContext2d(plan.box, kind);
    // A canvas that was on the GPU is blank after a GPU reset.
    context.canvas.addEventListener('contextlost', this.#forgetResults);
    const result = new Shared(resultOf(context.canvas, plan.box));
    try {
      for (const { box, reads } of slices) {
        yield;
        resampler.render(rotation, yield* level.read(reads), box, context, kind.colorSpace);
      }
      if (rank === 'used') yield* level.readAhead();
      return result.share();
    } finally {
      result.release();
      store.release();
      loader.dispose();
    }
  }
}

/** A function of its own, so that a kept result holds on to nothing of the call that made it. */
function resultOf(canvas: Canvas, box: Box): Result {
  return { canvas, box, bytes: bytesOf(box), dispose: () => shrinkCanvas(canvas) };
}

/** Firefox throws its own `Exception` where a canvas has no memory. */
function isFromBrowser(error: unknown): boolean {
  return ['DOMException', 'Exception'].includes(classOf(error));
}
