import type { Shared } from '../../cache/shared.js';
import { intersection, type Box } from '../../plan/geometry/box.js';
import type { Call, Result } from '../resampling/image-resampler.js';
import type { Steps } from '../resampling/resampler.js';
import { HeldResults } from './held-results.js';
import { RestTimes } from './rest.js';

/** An image, and the pixels of the canvas that it was drawn on. */
export interface Mark {
  image: unknown;
  area: Box;
}

/** The work on one result or preview. */
export interface Task {
  kind: 'result' | 'preview';
  /** Of what it makes. */
  key: string;
  call: Call;
  /** The latest draw that wanted it. */
  mark: Mark;
  redraw: () => void;
  /** In milliseconds from the end of its first frame. */
  wait: number;
  dueAt?: number;
  steps?: Steps<Shared<Result> | undefined>;
}

/** In milliseconds. Results that are ready within this time share one redraw. */
const REDRAW_INTERVAL_MS = 100;

/**
 * A redraw misses if the scene has moved on, and shows nothing that was made for it. The next wait is then so many times as long,
 * as the frames may only be slow. If that still misses, `redraw` itself moves the scene, which is left as it is.
 */
const BACK_OFF = 4;
const MOST_MISSES = 3;

/** An app may make a new `redraw` for every draw, so only the latest are remembered. */
const MOST_OWED = 64;

/** All that is drawn in one task of the event loop. */
class Frame {
  readonly marks: Mark[] = [];
  readonly wanted = new Set<Task>();
  readonly shown = new Set<Shared<Result>>();
}

/**
 * What one context has drawn of late, and what is still to be done for it. A frame need not be the whole scene, as an app may
 * repaint only a part, or wait between two pictures.
 */
export class Scene {
  readonly restTimes = new RestTimes();
  readonly #held = new HeldResults();
  /** By name, with the latest last. */
  readonly #tasks = new Map<string, Task>();
  /** The names of tasks that failed, so that a still scene does not try them for ever. */
  readonly #failed = new Set<string>();
  #frame = new Frame();
  /** The results that the app has yet to hear of, and the function that tells it of each. */
  readonly #ready = new Map<Shared<Result>, () => void>();
  /** For pictures whose work was dropped, though they may still be on screen. A repaint will tell. */
  readonly #owed = new Set<() => void>();
  /** The results of the last redraw, until a frame has answered it. */
  #announced: Shared<Result>[] | undefined;
  #redrawnAt = -Infinity;
  #misses = 0;

  get isIdle(): boolean {
    return this.#tasks.size + this.#ready.size + this.#owed.size === 0;
  }

  /** The latest first. */
  get tasks(): Task[] {
    return [...this.#tasks.values()].reverse();
  }

  /** When the app is to be asked for a redraw. */
  get redrawAt(): number {
    if (!this.tasks.some(makesResult)) return this.#ready.size + this.#owed.size > 0 ? 0 : Infinity;
    return this.#ready.size > 0 ? this.#redrawnAt + REDRAW_INTERVAL_MS : Infinity;
  }

  held(key: string, box: Box): Shared<Result> | undefined {
    return this.#held.find(key, box);
  }

  noteDrawn(mark: Mark): void {
    this.#frame.marks.push(mark);
  }

  noteShown(key: string, result: Shared<Result>): void {
    this.#held.hold(key, result);
    this.#frame.shown.add(result);
    this.#ready.delete(result);
  }

  /** Adds a task, or keeps the one that is under way. */
  want(task: Task): void {
    const name = nameOf(task);
    if (this.#failed.has(name)) return;
    const kept = Object.assign(this.#tasks.get(name) ?? task, { mark: task.mark, redraw: task.redraw });
    this.#tasks.set(name, kept);
    this.#frame.wanted.add(kept);
  }

  /** Drops the work for views that have gone, and starts the wait for the new ones. */
  endFrame(): void {
    const { marks, wanted, shown } = this.#frame;
    if (marks.length === 0) return;
    this.#frame = new Frame();
    this.restTimes.endFrame();
    const isMiss = this.#announced && !this.#announced.some((result) => shown.has(result));
    [this.#misses, this.#announced] = [isMiss ? this.#misses + 1 : 0, undefined];
    if (this.#misses >= MOST_MISSES) return this.#dropAll();

    const isMoving = [...wanted].some(makesResult);
    for (const task of this.#tasks.values()) {
      task.dueAt ??= performance.now() + task.wait * BACK_OFF ** this.#misses;
      if (wanted.has(task)) continue;
      const isSameImage = ({ image }: Mark): boolean => image === task.mark.image;
      const overlaps = ({ area }: Mark): boolean => intersection(area, task.mark.area) !== undefined;
      if (marks.some((mark) => isSameImage(mark) && overlaps(mark))) this.#end(task);
      // It has probably moved or been replaced. A frame with nothing to sharpen is no such sign, and may be a part of a repaint.
      else if (isMoving && marks.some((mark) => isSameImage(mark) || overlaps(mark))) this.abandon(task);
    }
  }

  /** Takes the result over. There is none if the task has failed. */
  complete(task: Task, result: Shared<Result> | undefined): void {
    this.#end(task);
    if (!result) return void this.#failed.add(nameOf(task));
    if (makesResult(task)) {
      this.#held.hold(task.key, result);
      this.#ready.set(result, task.redraw);
    }
    result.release();
  }

  /** Ends a task whose picture may still be waiting for it. */
  abandon(task: Task): void {
    this.#end(task);
    if (makesResult(task)) this.#owed.add(task.redraw);
    const [oldest] = this.#owed;
    if (this.#owed.size > MOST_OWED) this.#owed.delete(oldest!);
  }

  /** Returns the functions to call for a redraw. */
  announce(): (() => void)[] {
    const redraws = [...this.#ready.values(), ...this.#owed];
    // Until the last redraw is answered, nothing says what is still on screen.
    if (!this.#announced) this.#held.sweep();
    if (this.#ready.size > 0) this.#failed.clear();
    this.#announced = [...(this.#announced ?? []), ...this.#ready.keys()];
    this.#ready.clear();
    this.#owed.clear();
    this.#redrawnAt = performance.now();
    return redraws;
  }

  dispose(): void {
    this.#dropAll();
    this.#held.releaseAll();
  }

  #dropAll(): void {
    for (const task of this.#tasks.values()) this.#end(task);
    this.#owed.clear();
  }

  #end(task: Task): void {
    task.steps?.return(undefined);
    this.#tasks.delete(nameOf(task));
  }
}

export function makesResult({ kind }: Task): boolean {
  return kind === 'result';
}

function nameOf({ kind, key, call }: Task): string {
  return [kind, key, ...Object.values(call.plan.box)].join();
}
