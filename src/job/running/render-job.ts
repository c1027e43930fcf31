import { drawResized } from '../../cpu/resize-passes.js';
import { fastestWorkspace } from '../../cpu/simd-kernels.js';
import { cpuTileFor, drawTileOnCpu } from '../../cpu/tile-renderer.js';
import type { BandWriter } from '../../pixels/band-writer.js';
import { PatchMemory } from '../../pixels/patch-memory.js';
import type { PatchReader } from '../../pixels/patch-reader.js';
import { checkAttached, fillNewBox, type Patch } from '../../pixels/patch.js';
import { createRaster } from '../../pixels/pixels.js';
import { NO_SIZE, type Box } from '../../plan/geometry/box.js';
import { partsOf } from '../../plan/resize.js';
import type { Rotation } from '../../plan/rotation.js';
import { planTile } from '../../plan/tile.js';
import { sharedReads } from '../../plan/tiling.js';
import { stopIfAborted } from '../../platform/abort.js';
import { allOf, yieldWhenDue } from '../../platform/timing.js';
import type { Controls } from '../../request/checks/job-options.js';
import { bandsOf, firstRowsOfBands, firstRowsOfParts } from './bands.js';
import type { GpuShare } from './job-gpu.js';

/** Enough to keep the GPU busy while tiles are uploaded, copied out, or wait for their fence to be seen. */
const TILES_IN_FLIGHT = 6;

/** The share of a tile's progress that resizing takes, where there is any. A thumbnail is one tile, whose work is nearly all resizing. */
const RESIZING = 0.9;

/** Renders a rotation band by band and tile by tile, on the GPU for as long as it serves. */
export async function renderJob(
  rotation: Rotation,
  source: PatchReader,
  writer: BandWriter<unknown>,
  { signal, onProgress }: Controls,
  gpu: GpuShare | undefined,
): Promise<void> {
  const { encoding, passRows } = source;
  const workspace = fastestWorkspace();
  const gpuTile =
    gpu?.shears && (await gpu.renderer.tileSizeFor(rotation, createRaster(NO_SIZE, encoding)).catch(gpu.fallBack));
  const bands = bandsOf(rotation, gpuTile || cpuTileFor(rotation, encoding), writer.bandPixels);
  const total = bands.reduce((sum, { tiles }) => sum + tiles.length, 0);
  let [tilesDone, tilesResized] = [0, 0];
  const report = (): void => {
    stopIfAborted(signal);
    onProgress(
      tilesDone === total ? 1 : Math.max(tilesDone, RESIZING * tilesResized + (1 - RESIZING) * tilesDone) / total,
    );
  };

  const shared = sharedReads(rotation);
  /** Reads a box of the picture after its first `steps` resizes. `tiles` is the progress, in tiles, that this read stands for. */
  const read = async (steps: number, box: Box, tiles: number, memory: PatchMemory): Promise<Patch> => {
    const resize = rotation.resizes[steps - 1];
    if (!resize) return source.read(box, memory);
    const patch = memory.patchFor(box, encoding);
    const parts = partsOf(resize, box, gpu?.halving);
    const firstRows = passRows && box === shared ? firstRowsOfParts(parts, rotation) : undefined;
    for (const [n, part] of parts.entries()) {
      await yieldWhenDue();
      if (firstRows) await passRows?.(firstRows[n]!);
      const input = await read(steps - 1, part.reads, tiles / parts.length, memory.input);
      // Picking is a copy, and cheaper than an upload.
      if (gpu?.halving && resize.kind === 'halve')
        await gpu.renderer.halve(rotation, resize, input, patch, part.box).catch(gpu.fallBack);
      if (!gpu?.halving || resize.kind === 'pick') drawResized(resize, checkAttached(input), patch, part, workspace);
      if (steps > 1) continue;
      tilesResized += tiles / parts.length;
      report();
    }
    return patch;
  };
  const resized = shared && (await read(rotation.resizes.length, shared, total, new PatchMemory()));

  const work = async (waiting: Box[], output: Patch, memory: PatchMemory): Promise<void> => {
    for (let box = waiting.pop(); box; box = waiting.pop()) {
      await yieldWhenDue();
      stopIfAborted(signal);
      const tile = planTile(rotation, box);
      if (tile) {
        const patch = resized ?? (await read(rotation.resizes.length, tile.reads, 1, memory));
        if (gpu?.shears) await gpu.renderer.render(rotation, tile, patch, output).catch(gpu.fallBack);
        if (!gpu?.shears) drawTileOnCpu(rotation, tile, checkAttached(patch), output, workspace);
      } else {
        fillNewBox(output, box, rotation.background);
      }
      tilesDone++;
      report();
    }
  };

  const memories = Array.from({ length: gpu?.shears ? TILES_IN_FLIGHT : 1 }, () => new PatchMemory());
  const firstRows = passRows && !resized ? await firstRowsOfBands(bands, rotation) : [];
  for (const [n, { box, tiles }] of bands.entries()) {
    await passRows?.(firstRows[n] ?? Infinity);
    const [waiting, band] = [tiles.reverse(), writer.bandFor(box)];
    // One failure empties the list, which stops the other loops too.
    await allOf(memories.map((memory) => work(waiting, band, memory).finally(() => (waiting.length = 0))));
    await writer.write(band);
  }
  await passRows?.(Infinity);
}
