import { planRotation, RotationPass } from 'shear-rotate';
import { boxOf } from '../../src/plan/geometry/box.js';
import { outlineOf, type Region } from '../../src/plan/geometry/region.js';
import { drawnRegion, planTile } from '../../src/plan/tile.js';
import { LARGEST_TILE, tilesOf } from '../../src/plan/tiling.js';
import { FORMATS } from '../../src/gpu/gl/formats.js';
import { resolveOptions } from '../../src/api/checks/options.js';
import { SRGB_BYTES } from '../../src/pixels/pixels.js';
import { resolveRotation } from '../../src/api/planning/rotation.js';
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

/** The areas that the passes draw, times the reads that a fragment of each makes, weights included. */
function countReads(rotation: Rotation): number {
  const { taps, layout } = rotation;
  const { ping, pong } = FORMATS.rgba8.scratch[taps === 1 ? 'nearest' : 'smooth'][0]!.groups;
  // Of each pass into scratch. `nearest` reads eight pixels, and then finds eight in three texels.
  const readsAFragment = taps === 1 ? [8, 3] : Array<number>(3).fill(taps + ping.width - 1 + taps / 4);
  let reads = 0;
  for (const tile of tilesOf(boxOf(layout.output), LARGEST_TILE, rotation).flatMap(
    (box) => planTile(rotation, box) ?? [],
  )) {
    readsAFragment.forEach((count, pass) => {
      const group = pass === 1 ? pong : ping;
      reads += (count * areaOf(drawnRegion(tile.stages[pass]!, group))) / (group.width * group.height);
    });
    reads += areaOf(tile.visible);
  }
  return reads;
}

export function measure(): Table {
  const gl = createContext();
  const source = upload(gl, pattern(1920, 1080));
  const target = createTarget(gl, { width: 2300, height: 2300 });
  const takePeak = watchTextureMemory();
  const output = planRotation(source, 30);

  const rows: Table['rows'] = {};
  for (const filter of ['nearest', 'linear', 'cubic', 'lanczos', 'sinc'] as const) {
    const pass = new RotationPass(gl);
    for (const degrees of [1, 30, 45, -120]) pass.renderTo(target, source, degrees, { filter });
    pass.dispose();
    const reads = countReads(resolveRotation(source, SRGB_BYTES, 30, resolveOptions({ filter })));
    rows[filter] = {
      'scratch MB': round(takePeak()),
      'reads a picture pixel': round(reads / (source.width * source.height)),
      'reads an output pixel': round(reads / (output.width * output.height)),
    };
  }
  return { title: '1920×1080: peak scratch over four angles, and texture reads at 30°', rows };
}
