import { drawResized } from '../cpu/resize-passes.js';
import { fastestWorkspace } from '../cpu/simd-kernels.js';
import { cpuTileFor, drawTileOnCpu } from '../cpu/tile-renderer.js';
import { hasCode } from '../errors.js';
import type { PatchReader } from '../pixels/patch-reader.js';
import { createPatch, fillNewBox, patchOf, type Patch } from '../pixels/patch.js';
import { createRaster } from '../pixels/pixels.js';
import { boxOf, type Box } from '../plan/geometry/box.js';
import { partsOf } from '../plan/resize.js';
import type { Rotation } from '../plan/rotation.js';
import { planTile } from '../plan/tile.js';
import { sharedReads, tilesOf } from '../plan/tiling.js';
import { stopIfAborted } from '../platform/abort.js';
import { allOf, yieldWhenDue } from '../platform/timing.js';
import type { JobOptions, Raster } from '../types.js';
import { fasterOnGpu } from './choose-backend.js';
import { GpuTileRenderer } from './gpu-tile-renderer.js';

/** How a job is run, as opposed to what it makes. */
export interface Controls {
  backend: NonNullable<JobOptions['backend']>;
  signal: AbortSignal | undefined;
  onProgress: (fraction: number) => void;
}

/** Enough to keep the GPU busy while tiles are uploaded, copied out, or wait for their fence to be seen. */
const TILES_IN_FLIGHT = 6;

/** The share of a tile's progress that resizing takes, where there is any. A thumbnail is one tile, and nearly all that. */
const RESIZING = 0.9;

/** Renders a rotation tile by tile, on the GPU for as long as it serves. */
export async function renderJob(
  rotation: Rotation,
  source: PatchReader,
  controls: Controls,
  gpu: GpuTileRenderer,
): Promise<Raster> {
  const { backend, signal, onProgress } = controls;
  let onGpu = { halving: backend !== 'cpu', shears: backend !== 'cpu' };
  const fallBack = (error: unknown): void => {
    if (backend === 'webgl' || !hasCode(error, 'no-webgl2', 'context-lost', 'read-blocked', 'too-large')) throw error;
    onGpu = { halving: false, shears: false };
  };

  const raster = createRaster(rotation.layout.output, source.encoding);
  const output = patchOf(raster);
  const workspace = fastestWorkspace();
  if (backend === 'auto') onGpu = await fasterOnGpu(rotation, gpu);
  const tileSize = (onGpu.shears && (await gpu.tileSizeFor(rotation, output).catch(fallBack))) || cpuTileFor(rotation);
  const waiting = tilesOf(boxOf(output), tileSize, rotation).reverse();
  const total = waiting.length;
  let [tilesDone, tilesResized] = [0, 0];
  const report = (): void => {
    stopIfAborted(signal);
    onProgress(
      tilesDone === total ? 1 : Math.max(tilesDone, RESIZING * tilesResized + (1 - RESIZING) * tilesDone) / total,
    );
  };

  /** A box of the picture that the first `steps` resizes make. It counts for so many tiles' worth of resizing. */
  const read = async (steps: number, box: Box, tiles: number): Promise<Patch> => {
    const resize = rotation.resizes[steps - 1];
    if (!resize) return source.read(box);
    const patch = createPatch(box, output);
    const parts = partsOf(resize, box);
    for (const part of parts) {
      await yieldWhenDue();
      const input = await read(steps - 1, part.reads, tiles / parts.length);
      // Picking is a copy, and cheaper than an upload.
      if (onGpu.halving && resize.kind === 'halve')
        await gpu.halve(rotation, resize, input, patch, part.box).catch(fallBack);
      if (!onGpu.halving || resize.kind === 'pick') drawResized(resize, input, patch, part, workspace);
      if (steps > 1) continue;
      tilesResized += tiles / parts.length;
      report();
    }
    return patch;
  };
  const shared = sharedReads(rotation);
  const resized = shared && (await read(rotation.resizes.length, shared, total));

  const work = async (): Promise<void> => {
    for (let box = waiting.pop(); box; box = waiting.pop()) {
      await yieldWhenDue();
      stopIfAborted(signal);
      const tile = planTile(rotation, box);
      if (tile) {
        const patch = resized ?? (await read(rotation.resizes.length, tile.reads, 1));
        if (onGpu.shears) await gpu.render(rotation, tile, patch, output).catch(fallBack);
        if (!onGpu.shears) drawTileOnCpu(rotation, tile, patch, output, workspace);
      } else {
        fillNewBox(output, box, rotation.background);
      }
      tilesDone++;
      report();
    }
  };

  // One failure stops every worker.
  const workers = Array.from({ length: onGpu.shears ? TILES_IN_FLIGHT : 1 }, () =>
    work().finally(() => (waiting.length = 0)),
  );
  await allOf(workers);
  return raster;
}
