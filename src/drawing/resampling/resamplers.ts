import { BackendChoice } from '../../backend/backend-choice.js';
import { GpuLease } from '../../backend/gpu-lease.js';
import { bestTimeOf, TIMED_SIZE, timedRotation, verdictOn } from '../../backend/speed.js';
import { FEW_PIXELS } from '../../cpu/tile-renderer.js';
import { boxOf } from '../../plan/geometry/box.js';
import { canvasReadbackIsExact, createContext2d, shrinkCanvas } from '../../platform/canvas.js';
import type { Size } from '../../types.js';
import type { CanvasKind } from '../placing/target.js';
import { CpuResampler } from './cpu-resampler.js';
import { GpuResampler } from './gpu-resampler.js';
import type { Resampler, Steps } from './resampler.js';
import { slicesOf } from './slices.js';

/** Whether the caller waits for the fastest way, or must never be held up for long. */
export type Pace = 'at-once' | 'lightly';

/** A drawer's CPU and GPU, and which work suits each. */
export class Resamplers {
  readonly #cpu = new CpuResampler();
  readonly #lease: GpuLease<GpuResampler>;
  readonly #choice: BackendChoice;
  #hasHadFrame = false;
  /** It is cached only until the end of the task, as a user can switch a privacy mode while the page is open. */
  #canReadBack: boolean | undefined;

  /** `onLoss` is called when the GPU's levels are gone, and its latest results may be blank. */
  constructor(onLoss: () => void) {
    this.#lease = new GpuLease((gl) => new GpuResampler(gl), onLoss);
    this.#choice = new BackendChoice('auto', this.#lease);
  }

  /** Does `work` on the faster back end, and on the CPU if the GPU fails. Returns undefined if neither can work here. */
  *run<T>(sizes: Size[], kind: CanvasKind, pace: Pace, work: (resampler: Resampler) => Steps<T>): Steps<T | undefined> {
    const cpu = this.#readsBackExactly() ? this.#cpu : undefined;
    const isSmall = sizes.every(({ width, height }) => width * height <= FEW_PIXELS);
    // Compiling and testing shaders cannot be cut into short steps.
    const suitsGpu = !isSmall && pace === 'at-once' && !this.isFirstFrame();
    if (cpu ? suitsGpu && this.#choice.prefersGpu(() => this.#winsRace(kind), true) : this.#choice.allowsGpu) {
      let gpu: GpuResampler | undefined;
      try {
        gpu = this.#lease.take();
        if (gpu.knows(kind.colorSpace)) return yield* work(gpu);
      } catch (error) {
        this.#choice.fallBack(error);
        this.#lease.lose(gpu);
      }
    }
    return cpu && (yield* work(cpu));
  }

  /** The first frame with any large picture is the CPU's. It may be the only one, and then timing the GPU would never pay. */
  isFirstFrame(): boolean {
    if (!this.#hasHadFrame) queueMicrotask(() => (this.#hasHadFrame = true));
    return !this.#hasHadFrame;
  }

  dispose(): void {
    this.#cpu.dispose();
    this.#lease.release();
  }

  #readsBackExactly(): boolean {
    if (this.#canReadBack === undefined) queueMicrotask(() => (this.#canReadBack = undefined));
    return (this.#canReadBack ??= canvasReadbackIsExact());
  }

  /** A target in memory has the GPU's results read back, so it has a verdict of its own. */
  #winsRace(kind: CanvasKind): boolean {
    return verdictOn(
      `drawing ${kind.readable}`,
      () => drawingTime(this.#lease.take(), kind) < drawingTime(this.#cpu, kind),
    );
  }
}

/** The time to draw one frame of a turning picture into a canvas like the target. */
function drawingTime(resampler: Resampler, { readable }: CanvasKind): number {
  const rotation = timedRotation(30, 0.5);
  const picture = createContext2d(TIMED_SIZE, { readable: resampler.readsBack });
  const result = createContext2d(rotation.layout.output, { readable });
  const pixel = createContext2d({ width: 1, height: 1 }, { readable: true });
  const piece = resampler.load(picture, boxOf(TIMED_SIZE), 'srgb');
  try {
    return bestTimeOf(() => {
      for (const { box } of slicesOf(rotation, resampler.sliceFor(rotation)))
        resampler.render(rotation, piece, box, result, 'srgb');
      // Reading waits for the GPU. It is done through another canvas, as a browser moves one that is read into memory.
      pixel.drawImage(result.canvas, 0, 0);
      pixel.getImageData(0, 0, 1, 1);
    });
  } finally {
    piece.dispose();
    for (const { canvas } of [picture, result]) shrinkCanvas(canvas);
  }
}
