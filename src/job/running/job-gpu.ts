import { BackendChoice, type Backend } from '../../backend/backend-choice.js';
import { opaquePatch, TIMED_SIZE, timedRotation, verdictOn } from '../../backend/speed.js';
import { halve } from '../../cpu/halve-pass.js';
import { fastestWorkspace } from '../../cpu/simd-kernels.js';
import { FEW_PIXELS, renderOnCpu } from '../../cpu/tile-renderer.js';
import { boxOf } from '../../plan/geometry/box.js';
import type { Layout } from '../../plan/layout.js';
import { activeKernel, halvingsIn, type Rotation } from '../../plan/rotation.js';
import { meanScale } from '../../plan/stretch.js';
import { planTile } from '../../plan/tile.js';
import { allOf, yieldWhenDue } from '../../platform/timing.js';
import { GpuTileRenderer } from './gpu-tile-renderer.js';

/** A real job costs the GPU about this much more than the timed tiles do. The benchmark's `backends` checks the choice. */
const GPU_OVERHEAD = 1.25;

/** The kinds of work that are timed, each once. The CPU may win one kind and lose another. */
const SAMPLES = {
  turning: { degrees: 30, scale: 1, tiles: 4 },
  reducing: { degrees: 0, scale: 0.5, tiles: 4 },
  // A job waits for each part of a halving, where it has several tiles in flight.
  halving: { degrees: 0, scale: 0.25, tiles: 1 },
};

type Work = keyof typeof SAMPLES;

const renderer = /* @__PURE__ */ new GpuTileRenderer();

/** Which steps of a job run on the GPU. Both are turned off when it falls back to the CPU. */
export interface GpuShare {
  halving: boolean;
  shears: boolean;
  renderer: GpuTileRenderer;
  fallBack(error: unknown): void;
}

/** A job that may use the GPU is handed this function, so that `findTilt`, which never does, carries none of the GPU's code. */
export async function shareWithGpu(rotation: Rotation, backend: Backend): Promise<GpuShare> {
  const { layout, sourceLayout } = rotation;
  const choice = new BackendChoice(backend, renderer.lease);
  const fallBack = (error: unknown): void => {
    choice.fallBack(error);
    share.halving = share.shears = false;
  };
  const share = { halving: choice.allowsGpu, shears: choice.allowsGpu, renderer, fallBack };
  if (backend !== 'auto') return share;
  const wins = async (work: Work, of: Layout): Promise<boolean> =>
    pixelsWorkedOn(of) > FEW_PIXELS &&
    choice.prefersGpu() &&
    !!(await verdictOn(work, () => winsRace(work)).catch(fallBack));
  share.halving = halvingsIn(rotation).length > 0 && (await wins('halving', sourceLayout));
  // Pixels that only move are a copy, which costs less than an upload.
  share.shears =
    !!activeKernel(rotation) && (await wins(meanScale(layout.stretch) < 1 ? 'reducing' : 'turning', layout));
  return share;
}

function pixelsWorkedOn({ output, stretch }: Layout): number {
  return (output.width * output.height) / (Math.min(stretch.x, 1) * Math.min(stretch.y, 1));
}

/** Whether the GPU is faster at this work. */
async function winsRace(work: Work): Promise<boolean> {
  const { degrees, scale, tiles } = SAMPLES[work];
  const rotation = timedRotation(degrees, scale);
  const [halving] = halvingsIn(rotation);
  const [source, output] = [opaquePatch(TIMED_SIZE), opaquePatch(halving?.size ?? rotation.layout.output)];
  const box = boxOf(output);
  const onGpu = (): Promise<void> =>
    halving
      ? renderer.halve(rotation, halving, source, output, box)
      : renderer.render(rotation, planTile(rotation, box)!, source, output);
  const onCpu = (): void =>
    halving
      ? halve(halving, source, output, box, fastestWorkspace())
      : renderOnCpu(rotation, source, output, fastestWorkspace());
  const gpuTime = await bestTime(() => allOf(Array.from({ length: tiles }, onGpu)));
  return (GPU_OVERHEAD * gpuTime) / tiles < (await bestTime(onCpu));
}

/** The best of three rounds is taken, as the first compiles and allocates. */
async function bestTime(work: () => unknown): Promise<number> {
  let best = Infinity;
  for (let round = 0; round < 3; round++) {
    await yieldWhenDue();
    const start = performance.now();
    await work();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}
