import { halve } from '../../cpu/halve-pass.js';
import { fastestWorkspace } from '../../cpu/simd-kernels.js';
import { FEW_PIXELS, renderOnCpu } from '../../cpu/tile-renderer.js';
import { opaquePatch, TIMED_SIZE, timedRotation } from '../../backend/speed.js';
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

const verdicts: Partial<Record<Work, Promise<boolean>>> = {};
let isRendererSlow: Promise<boolean> | undefined;

/** Which steps of a job run on the GPU. */
export interface GpuShare {
  halving: boolean;
  shears: boolean;
}

/** For `backend: 'auto'`. Pixels that only move are a copy, which costs less than an upload. */
export async function fasterOnGpu(rotation: Rotation, gpu: GpuTileRenderer): Promise<GpuShare> {
  const { layout, sourceLayout } = rotation;
  // Whatever stops the GPU here will stop the job's first tile too, and is dealt with there.
  const wins = async (work: Work, of: Layout): Promise<boolean> =>
    pixelsWorkedOn(of) > FEW_PIXELS && (verdicts[work] ??= timeBothBackends(work, gpu).catch(() => true));
  return {
    halving: halvingsIn(rotation).length > 0 && (await wins('halving', sourceLayout)),
    shears: !!activeKernel(rotation) && (await wins(meanScale(layout.stretch) < 1 ? 'reducing' : 'turning', layout)),
  };
}

function pixelsWorkedOn({ output, stretch }: Layout): number {
  return (output.width * output.height) / (Math.min(stretch.x, 1) * Math.min(stretch.y, 1));
}

/**
 * Returns whether the GPU is faster at this work. Only timing tells a software renderer from a GPU. The verdict is
 * kept, so that the same call always gives the same bytes.
 */
async function timeBothBackends(work: Work, gpu: GpuTileRenderer): Promise<boolean> {
  if (await (isRendererSlow ??= gpu.isSlow())) return false;
  const { degrees, scale, tiles } = SAMPLES[work];
  const rotation = timedRotation(degrees, scale);
  const [halving] = halvingsIn(rotation);
  const [source, output] = [opaquePatch(TIMED_SIZE), opaquePatch(halving?.size ?? rotation.layout.output)];
  const box = boxOf(output);
  const onGpu = (): Promise<void> =>
    halving
      ? gpu.halve(rotation, halving, source, output, box)
      : gpu.render(rotation, planTile(rotation, box)!, source, output);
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
