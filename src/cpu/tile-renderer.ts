import { fillNewBox, type Patch } from '../pixels/patch.js';
import { boxOf } from '../plan/geometry/box.js';
import { activeKernel, type Rotation } from '../plan/rotation.js';
import { meanScale } from '../plan/stretch.js';
import { planTile, type Tile } from '../plan/tile.js';
import { sharedReads, tileForSkew, tilesOf } from '../plan/tiling.js';
import { yieldWhenDue } from '../platform/timing.js';
import type { Size } from '../types.js';
import type { Workspace } from './line-kernels.js';
import { drawNearestTile } from './nearest-passes.js';
import { resizedReader } from './resize-passes.js';
import { drawSmoothTile } from './smooth-passes.js';

/** Small enough for a tile to stay in cache and to take milliseconds, large enough to keep its margins cheap. */
const CPU_TILE = { width: 384, height: 256 };

/** A widened filter has wider margins. */
const REDUCING_TILE = { width: 512, height: 384 };

/** One channel has so little work in a line that it needs long ones, to pay for setting each up. */
const ONE_CHANNEL_TILE = { width: 1024, height: 576 };

/** Up to this many pixels, the CPU is done before a picture has been to the GPU and back. */
export const FEW_PIXELS = 256 ** 2;

export function cpuTileFor({ layout }: Rotation, { channels }: Pick<Patch, 'channels'>): Size {
  const unreduced = channels === 1 ? ONE_CHANNEL_TILE : CPU_TILE;
  return tileForSkew(meanScale(layout.stretch) < 1 ? REDUCING_TILE : unreduced, layout);
}

/** `source` is resized already, and the tile's box of `output` is still zeros. */
export function drawTileOnCpu(
  rotation: Rotation,
  tile: Tile,
  source: Patch,
  output: Patch,
  workspace: Workspace,
): void {
  const kernel = activeKernel(rotation);
  if (kernel) drawSmoothTile(rotation, kernel, tile, source, output, workspace);
  else drawNearestTile(rotation, tile, source, output, workspace);
}

/** Renders all of a rotation into zeros, in one go. */
export function renderOnCpu(...work: Parameters<typeof renderTiles>): void {
  Array.from(renderTiles(...work));
}

/** The same, but it yields to the page between tiles. */
export async function renderInSlices(...work: Parameters<typeof renderTiles>): Promise<void> {
  for (const tiles = renderTiles(...work); !tiles.next().done;) await yieldWhenDue();
}

function* renderTiles(rotation: Rotation, source: Patch, output: Patch, workspace: Workspace): Generator<void> {
  const read = resizedReader(rotation.resizes, source, workspace);
  const shared = sharedReads(rotation);
  const resized = shared && read(shared);
  for (const box of tilesOf(boxOf(output), cpuTileFor(rotation, source), rotation)) {
    const tile = planTile(rotation, box);
    if (tile) drawTileOnCpu(rotation, tile, resized ?? read(tile.reads), output, workspace);
    else fillNewBox(output, box, rotation.background);
    yield;
  }
}
