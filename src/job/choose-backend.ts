import { fastestWorkspace } from '../cpu/simd-kernels.js';
import { FEW_PIXELS, renderOnCpu } from '../cpu/tile-renderer.js';
import { patchOf, type Patch } from '../pixels/patch.js';
import { createRaster, SRGB_BYTES } from '../pixels/pixels.js';
import { boxOf } from '../plan/geometry/box.js';
import { layOut } from '../plan/layout.js';
import { activeKernel, rotationOf, type Rotation } from '../plan/rotation.js';
import { planTile } from '../plan/tile.js';
import { allOf, yieldWhenDue } from '../platform/timing.js';
import { GpuTileRenderer } from './gpu-tile-renderer.js';

/** The GPU keeps the page's thread freer, so it is left only for a CPU that is this much faster. */
const MIN_CPU_SPEEDUP = 1.5;

const TIMED_SIZE = { width: 512, height: 512 };

let verdict: Promise<boolean> | undefined;

/** For `backend: 'auto'`. Pixels that only move are a copy, which costs less than an upload. */
export async function gpuMayBeFaster(rotation: Rotation, gpu: GpuTileRenderer): Promise<boolean> {
  const { output, stretch } = rotation.sourceLayout;
  if (
    !activeKernel(rotation) ||
    (output.width * output.height) / (Math.min(stretch.x, 1) * Math.min(stretch.y, 1)) <= FEW_PIXELS
  )
    return false;
  // Whatever stops the GPU here will stop the job's first tile too, and is dealt with there.
  return (verdict ??= timeBothBackends(gpu).catch(() => true));
}

/** Only timing tells a software renderer from a GPU. It is done once, so that the same call gives the same bytes. */
async function timeBothBackends(gpu: GpuTileRenderer): Promise<boolean> {
  const rotation = rotationOf(
    layOut(TIMED_SIZE, 30, { size: 'same' }),
    { filter: 'lanczos', light: 'stored' },
    [0, 0, 0, 0],
    false,
  );
  const tile = planTile(rotation, boxOf(TIMED_SIZE))!;
  const [source, output] = [0, 1].map(() => patchOf(createRaster(TIMED_SIZE, SRGB_BYTES))) as [Patch, Patch];
  /** The first round compiles and allocates. */
  const bestTime = async (work: () => unknown): Promise<number> => {
    let best = Infinity;
    for (let round = 0; round < 3; round++) {
      await yieldWhenDue();
      const start = performance.now();
      await work();
      best = Math.min(best, performance.now() - start);
    }
    return best;
  };
  // Several at once, as in a job, where tiles hide each other's waits.
  const tiles = [1, 2, 3, 4];
  const onGpu = await bestTime(() => allOf(tiles.map(() => gpu.render(rotation, tile, source, output))));
  const onCpu = await bestTime(() => renderOnCpu(rotation, source, output, fastestWorkspace()));
  return onGpu / tiles.length < MIN_CPU_SPEEDUP * onCpu;
}
