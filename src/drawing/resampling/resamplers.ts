import { FEW_PIXELS } from '../../cpu/tile-renderer.js';
import { hasCode } from '../../errors.js';
import { createContext } from '../../gpu/gl/context.js';
import { TIMED_SIZE, timedRotation } from '../../backend/speed.js';
import { boxOf } from '../../plan/geometry/box.js';
import { canvasReadbackIsExact, createCanvas, createContext2d, shrinkCanvas } from '../../platform/canvas.js';
import { timeOf } from '../../platform/timing.js';
import type { Size } from '../../types.js';
import type { CanvasKind } from '../placing/target.js';
import { CpuResampler } from './cpu-resampler.js';
import { GpuResampler } from './gpu-resampler.js';
import type { Resampler } from './resampler.js';
import { slicesOf } from './slices.js';

/** A GPU that has lost this many contexts is given no other. */
const MAX_LOSSES = 4;

/** Whether the caller waits for the fastest way, or must never be held up for long. */
export type Pace = 'at-once' | 'lightly';

/** Chooses between the CPU and the GPU, and owns the one WebGL context. */
export class Resamplers {
  readonly #onLoss: () => void;
  readonly #cpu = new CpuResampler();
  #gpu: GpuResampler | undefined;
  #lossesLeft = MAX_LOSSES;
  #isGpuFaster: boolean | undefined;
  #hasHadFrame = false;
  /**
   * Whether canvas read-backs are exact. It is cached only until the end of the task, as a user can switch a privacy
   * mode while the page is open.
   */
  #canReadBack: boolean | undefined;

  /** `onLoss` is called when the GPU's levels are gone, and its latest results may be blank. */
  constructor(onLoss: () => void) {
    this.#onLoss = onLoss;
  }

  /** The faster of those that can work here. Returns undefined if neither can. */
  choose(source: Size, output: Size, kind: CanvasKind, pace: Pace): Resampler | undefined {
    if (this.#gpu?.isLost) this.dropGpu('context-lost');
    const cpu = this.#readsBackExactly() ? this.#cpu : undefined;
    const isSmall = [source, output].every(({ width, height }) => width * height <= FEW_PIXELS);
    // Compiling and testing shaders cannot be cut into short steps.
    const mayTakeGpu = !isSmall && pace === 'at-once' && !this.isFirstFrame();
    if (cpu && !(mayTakeGpu && (this.#isGpuFaster ??= this.#timeBoth(kind)))) return cpu;
    const gpu = this.#openGpu(false);
    return gpu?.knows(kind.colorSpace) ? gpu : cpu;
  }

  /** The first frame with any large picture is the CPU's. It may be the only one, and then timing the GPU would never pay. */
  isFirstFrame(): boolean {
    if (!this.#hasHadFrame) queueMicrotask(() => (this.#hasHadFrame = true));
    return !this.#hasHadFrame;
  }

  /** After a loss, the next picture gets a new context. A driver that draws wrongly is not tried again. */
  dropGpu(cause: 'context-lost' | 'no-webgl2'): void {
    this.#lossesLeft = cause === 'context-lost' ? this.#lossesLeft - 1 : 0;
    if (this.#gpu) this.#onLoss();
    this.#closeGpu();
  }

  dispose(): void {
    this.#cpu.dispose();
    this.#closeGpu();
  }

  #closeGpu(): void {
    const gpu = this.#gpu;
    this.#gpu = undefined;
    gpu?.dispose();
  }

  #readsBackExactly(): boolean {
    if (this.#canReadBack === undefined) queueMicrotask(() => (this.#canReadBack = undefined));
    return (this.#canReadBack ??= canvasReadbackIsExact());
  }

  #openGpu(needsHardware: boolean): GpuResampler | undefined {
    if (this.#gpu || this.#lossesLeft <= 0) return this.#gpu;
    try {
      const gl = createContext(createCanvas(), needsHardware);
      const gpu = (this.#gpu = new GpuResampler(gl));
      gl.canvas.addEventListener('webglcontextlost', () => this.#gpu === gpu && this.dropGpu('context-lost'));
    } catch (error) {
      if (!hasCode(error, 'no-webgl2')) throw error;
      if (!needsHardware) this.#lossesLeft = 0;
    }
    return this.#gpu;
  }

  /** Whether the GPU is faster. A browser may not know that its renderer is software, so a context that it grants is timed. */
  #timeBoth(kind: CanvasKind): boolean {
    const isOpen = this.#gpu !== undefined;
    const gpu = this.#openGpu(true);
    const isFaster = gpu !== undefined && !gpu.isSlow() && bestTime(gpu, kind) < bestTime(this.#cpu, kind);
    if (!isFaster && !isOpen) this.#closeGpu();
    return isFaster;
  }
}

/**
 * The best time to draw one frame of a turning picture into a canvas like the target. The first round compiles and
 * allocates.
 */
function bestTime(resampler: Resampler, { readable }: CanvasKind): number {
  const rotation = timedRotation(30, 0.5);
  const picture = createContext2d(TIMED_SIZE, { readable: resampler.readsBack });
  const result = createContext2d(rotation.layout.output, { readable });
  const pixel = createContext2d({ width: 1, height: 1 }, { readable: true });
  const piece = resampler.load(picture, boxOf(TIMED_SIZE), 'srgb');
  try {
    const times = [1, 2, 3].map(() =>
      timeOf(() => {
        for (const { box } of slicesOf(rotation, resampler.sliceFor(rotation)))
          resampler.render(rotation, piece, box, result, 'srgb');
        // Reading waits for the GPU. It is done through another canvas, as a browser moves one that is read into memory.
        pixel.drawImage(result.canvas, 0, 0);
        pixel.getImageData(0, 0, 1, 1);
      }),
    );
    return Math.min(...times);
  } finally {
    piece.dispose();
    for (const { canvas } of [picture, result]) shrinkCanvas(canvas);
  }
}
