import { transformBox } from '../plan/geometry/box.js';
import { invert, transform } from '../plan/geometry/matrix.js';
import { pickedIndex, type Picking } from '../plan/resize.js';
import type { Rotation } from '../plan/rotation.js';
import type { Tile } from '../plan/tile.js';
import { inUnshearedFrame, type Source } from './endpoints.js';
import { Table } from './gl/table.js';
import { sourceInput, withUniforms, type PassInput } from './shear-pass.js';

/**
 * What a tile reads of the scaled picture, until the table is next written. The host says which pixels of the source
 * make it, so every GPU picks the CPU's.
 */
export function pickedInput(
  table: Table,
  { reads }: Tile,
  { layout, sourceLayout, resizes }: Rotation,
  source: Source,
): PassInput {
  const pick = resizes[0] as Picking;
  const turnedSource = inUnshearedFrame(source, sourceLayout);
  const held = transformBox(layout.turnBefore, reads);
  const turnBack = invert(layout.turnBefore);
  const width = Math.max(held.width, held.height);
  const picks = new Float32Array(4 * width);
  // The diagonal passes through every column and every row.
  for (let n = 0; n < width; n++) {
    const { x, y } = transform(turnBack, { x: held.x + n + 0.5, y: held.y + n + 0.5 });
    const centre = { x: pickedIndex(pick, 'x', x - 0.5) + 0.5, y: pickedIndex(pick, 'y', y - 0.5) + 0.5 };
    const turned = transform(sourceLayout.turnBefore, centre);
    picks[4 * n] = turned.x - turnedSource.held.x;
    picks[4 * n + 1] = turned.y - turnedSource.held.y;
  }
  const input = withUniforms(sourceInput(turnedSource), {
    u_size: [held.width, held.height],
  });
  return { ...input, held, table: table.holding(picks, 1) };
}
