import { planRotation, RotationPass, type Size } from 'shear-rotate';
import { Engine } from '../../src/gpu/engine.js';
import type { ScaledKernel } from '../../src/plan/filters/scaled-kernel.js';
import { boxOf } from '../../src/plan/geometry/box.js';
import { outlineOf, type Region } from '../../src/plan/geometry/region.js';
import { drawnRegion, type Stage } from '../../src/plan/tile.js';
import { planTiles } from '../../src/plan/tiling.js';
import { FORMATS } from '../../src/gpu/gl/formats.js';
import { resolveOptions } from '../../src/request/checks/options.js';
import { SRGB_BYTES } from '../../src/pixels/pixels.js';
import { resolveRotation } from '../../src/request/planning/rotation.js';
import type { Rotation } from '../../src/plan/rotation.js';
import { createContext, createTarget, upload } from '../gl.js';
import { pattern, round, type Table } from '../measure.js';
import { watchTextureMemory } from '../texture-memory.js';

function areaOf(region: Region): number {
  return outlineOf(region).reduce((sum, { x, y }, index, corners) => {
    const next = corners[(index + 1) % corners.length]!;
    return sum + (x * next.y - next.x * y) / 2;
  }, 0);
}

/** What a fragment of eight pixels reads in a pass that scales: its taps, and a texel of weights for each tap of either half. */
function readsOf({ window, starts, ends }: ScaledKernel): number {
  return window + 2 * Math.ceil(ends[3]! / 2) + window - 2 * Math.floor(starts[4]! / 2);
}

/** The areas that the passes draw, times the reads that a fragment of each makes, weights included. */
function countReads(rotation: Rotation, engine: Engine): number {
  const { taps, layout, fineGrid } = rotation;
  const { ping, pong } = FORMATS.rgba8.scratch[taps === 1 ? 'nearest' : 'smooth'][0]!.groups;
  // Of each pass into scratch. `nearest` reads eight pixels, and then finds eight in three texels.
  const readsAFragment =
    fineGrid?.scaling.map(readsOf) ?? (taps === 1 ? [8, 3] : Array<number>(3).fill(taps + ping.width - 1 + taps / 4));
  const fragments = (stage: Stage, group: Size): number =>
    areaOf(drawnRegion(stage, group)) / (group.width * group.height);
  let reads = 0;
  for (const tile of planTiles(rotation, boxOf(layout.output), engine.tileBudget(rotation, 'rgba8'))) {
    if (fineGrid) reads += readsOf(fineGrid.rowsKernel) * fragments(tile.addedRows!, pong);
    readsAFragment.forEach((count, pass) => (reads += count * fragments(tile.stages[pass]!, pass === 1 ? pong : ping)));
    reads += areaOf(tile.visible);
  }
  return reads;
}

export function measure(): Table {
  const gl = createContext();
  const source = upload(gl, pattern(1920, 1080));
  const target = createTarget(gl, { width: 2300, height: 2300 });
  const takePeak = watchTextureMemory();
  const engine = new Engine(gl);
  const output = planRotation(source, 30);

  const rows: Table['rows'] = {};
  for (const filter of ['nearest', 'linear', 'cubic', 'lanczos', 'sinc', 'finest'] as const) {
    const pass = new RotationPass(gl);
    for (const degrees of [1, 30, 45, -120]) pass.renderTo(target, source, degrees, { filter });
    pass.dispose();
    const reads = countReads(resolveRotation(source, SRGB_BYTES, 30, resolveOptions({ filter })), engine);
    rows[filter] = {
      'scratch MB': round(takePeak()),
      'reads a picture pixel': round(reads / (source.width * source.height)),
      'reads an output pixel': round(reads / (output.width * output.height)),
    };
  }
  return { title: '1920×1080: peak scratch over four angles, and texture reads at 30°', rows };
}
