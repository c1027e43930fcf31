import type { Context2d } from '../../platform/canvas.js';
import { nextTask } from '../../platform/timing.js';
import { nameOfPlan } from '../placing/draw-plan.js';
import { previewPlansOf } from '../placing/preview-plan.js';
import type { Call, ImageResampler } from '../resampling/image-resampler.js';
import { finish } from '../resampling/resampler.js';
import type { Pace } from '../resampling/resamplers.js';
import { makesResult, Scene, type Task } from './scene.js';
import { showPreview, showResult, type Show } from './showing.js';

/** In milliseconds. No step starts after this much work, so a frame waits for little more than one step. */
const SLICE_MS = 3;

/** In pixels. Up to these sizes, a live picture takes a few milliseconds, and is resampled in the frame. */
const LIGHT_SOURCE = 2 ** 19;
const LIGHT_RESULT = 2 ** 18;

/** Draws a call sharp at once, or else as well as it can be, and sharpens it between frames. */
export class Sharpener {
  readonly #resampler: ImageResampler;
  readonly #scenes = new WeakMap<Context2d, Scene>();
  /** For `dispose`. A scene goes with its context. */
  readonly #allScenes = new Set<WeakRef<Scene>>();
  readonly #busy = new Set<Scene>();
  #isWorking = false;
  #alarm: ReturnType<typeof setTimeout> | undefined;
  #isDisposed = false;

  constructor(resampler: ImageResampler) {
    this.#resampler = resampler;
  }

  /** Returns false, and shows nothing, where the call is the browser's to make. With `redraw`, it does no heavy work. */
  draw(context: Context2d, image: unknown, place: number[], show: Show, redraw?: () => void): boolean {
    const call = this.#resampler.callOf(context, image, place);
    if (!call) return false;
    if (!redraw) return this.#drawSharp(call, show, 'at-once');
    if (call.record.id !== undefined)
      return this.#drawStill(call, call.record.id, show, this.#sceneOf(context), redraw);
    // A live picture may have changed by the time that its result is ready, so it keeps one look.
    return isLight(call) && this.#drawSharp(call, show, 'lightly');
  }

  dispose(): void {
    this.#isDisposed = true;
    clearTimeout(this.#alarm);
    for (const scene of this.#allScenes) scene.deref()?.dispose();
    this.#busy.clear();
  }

  #drawSharp(call: Call, show: Show, pace: Pace): boolean {
    const result = this.#resampler.find(call)?.share() ?? finish(this.#resampler.resample(call, pace));
    try {
      if (result) showResult(result.value, call.plan, show);
      return result !== undefined;
    } finally {
      result?.release();
    }
  }

  #drawStill(call: Call, id: number, show: Show, scene: Scene, redraw: () => void): boolean {
    const resampler = this.#resampler;
    const { plan } = call;
    const mark = {
      image: call.image,
      area: { ...plan.box, x: plan.origin.x + plan.box.x, y: plan.origin.y + plan.box.y },
    };
    scene.noteDrawn(mark);
    const wait = scene.restTimes.waitFor(id, [nameOfPlan(plan), plan.origin.x, plan.origin.y].join());
    const want = (kind: Task['kind'], wanted: Call): void =>
      scene.want({ kind, key: resampler.keyOf(wanted), call: wanted, mark, redraw, wait });

    // A picture at rest gets its preview too, for when it starts to move.
    const previews = previewPlansOf(plan).map((previewPlan) => ({ ...call, plan: previewPlan }));
    const [best] = previews;
    if (best && !resampler.find(best) && resampler.wantsPreview(best)) want('preview', best);

    const key = resampler.keyOf(call);
    const result = resampler.find(call) ?? scene.held(key, plan.box);
    if (result) {
      scene.noteShown(key, result);
      showResult(result.value, plan, show);
      return true;
    }
    want('result', call);
    const preview = previews.find((each) => resampler.find(each));
    if (preview) showPreview(resampler.find(preview)!.value, preview.plan, plan, show);
    return preview !== undefined;
  }

  #sceneOf(context: Context2d): Scene {
    let scene = this.#scenes.get(context);
    if (!scene) {
      this.#scenes.set(context, (scene = new Scene()));
      for (const old of this.#allScenes) if (!old.deref()) this.#allScenes.delete(old);
      this.#allScenes.add(new WeakRef(scene));
    }
    this.#busy.add(scene);
    void this.#work();
    return scene;
  }

  /** Works until nothing is due, and sets an alarm for what will be. */
  async #work(): Promise<void> {
    if (this.#isWorking) return;
    this.#isWorking = true;
    clearTimeout(this.#alarm);
    try {
      do await nextTask();
      while (this.#takeTurn());
    } finally {
      this.#isWorking = false;
      const times = [...this.#busy].flatMap(({ tasks, redrawAt }) => [
        redrawAt,
        ...tasks.map(({ dueAt = 0 }) => dueAt),
      ]);
      const next = times.reduce((first, time) => Math.min(first, time), Infinity);
      if (next < Infinity) this.#alarm = setTimeout(() => void this.#work(), next - performance.now());
    }
  }

  /** Returns whether it found anything to do. */
  #takeTurn(): boolean {
    const now = performance.now();
    for (const scene of this.#busy) {
      scene.endFrame();
      if (scene.isIdle) this.#busy.delete(scene);
    }
    const announcing = [...this.#busy].filter(({ redrawAt }) => redrawAt <= now);
    for (const redraw of new Set(announcing.flatMap((scene) => scene.announce())))
      // Each has a microtask of its own, so that an error in one is reported and stops nothing.
      queueMicrotask(() => this.#isDisposed || redraw());
    if (announcing.length > 0) return true;

    const due = [...this.#busy].flatMap((scene) =>
      scene.tasks.filter(({ dueAt = Infinity }) => dueAt <= now).map((task) => ({ scene, task })),
    );
    // A result is only what is in view, and a preview is all of its picture.
    const next = due.find(({ task }) => makesResult(task)) ?? due[0];
    if (next) this.#advance(next.scene, next.task, now + SLICE_MS);
    return next !== undefined;
  }

  #advance(scene: Scene, task: Task, until: number): void {
    const resampler = this.#resampler;
    try {
      // Pixels of a newer picture must not go into the older one's result.
      if (!resampler.isCurrent(task.call)) return scene.complete(task, undefined);
      const steps = (task.steps ??= resampler.resample(task.call, 'lightly'));
      let step = steps.next();
      while (!step.done && performance.now() < until) step = steps.next();
      if (!step.done) return;
      // Keys change after a GPU reset, which is worth another try.
      if (!step.value && resampler.keyOf(task.call) !== task.key) scene.abandon(task);
      else scene.complete(task, step.value);
    } catch (error) {
      scene.complete(task, undefined);
      throw error;
    }
  }
}

function isLight({ record: { size }, plan: { box } }: Call): boolean {
  return size.width * size.height <= LIGHT_SOURCE && box.width * box.height <= LIGHT_RESULT;
}
