import { decodedColor } from '../pixels/light.js';
import { fillBox, type Patch } from '../pixels/patch.js';
import { depthOf } from '../pixels/pixels.js';
import type { Kernel } from '../plan/filters/kernels.js';
import { LARGEST_WINDOW } from '../plan/filters/scaled-kernel.js';
import { across, type Axis } from '../plan/geometry/axis.js';
import { spanOf, widen, within } from '../plan/geometry/region.js';
import { isUpright } from '../plan/layout.js';
import { minVisibleAlpha, type Rotation } from '../plan/rotation.js';
import { edgesIn, type Stage, type Tile } from '../plan/tile.js';
import { coverage } from './coverage.js';
import { pixelFinisher } from './finish-pixel.js';
import {
  floatResampler,
  inShorts,
  SCALED_HEADER_BYTES,
  scalingLines,
  shiftingLines,
  type LineFilter,
  type Lines,
} from './line-filters.js';
import { lanesOf, OVERRUN, type Workspace } from './line-kernels.js';
import { addressesOf, pasteTile, rowUnpacker, stageForFilter, toFloats, type FilterStaging } from './staging.js';

/** The smooth filters: three shears of premultiplied pixels. */
export function drawSmoothTile(
  rotation: Rotation,
  kernel: Kernel,
  tile: Tile,
  source: Patch,
  output: Patch,
  workspace: Workspace,
): void {
  const [first, second, third] = tile.stages;
  const kernels = rotation.scaling ?? ([kernel, kernel, kernel] as const);
  const lanes = lanesOf(source);
  const scratchBytes = ({ box }: Stage): number => 4 * lanes * (box.width + 1 + OVERRUN) * (box.height + 1 + OVERRUN);
  const staging = stageForFilter(rotation.light, workspace, source, tile.reads, tile.box, {
    row: 4 * lanes * Math.ceil(first.box.width * first.shear.step + 2 * LARGEST_WINDOW),
    ping: Math.max(scratchBytes(first), scratchBytes(third)),
    pong: scratchBytes(second),
    weights: SCALED_HEADER_BYTES + Math.max(...kernels.map(({ weights }) => weights.byteLength)),
  });
  const { at, input } = staging;
  const shorts = rotation.scaling && lanes === 4 ? inShorts(rotation.scaling, staging) : undefined;
  const unpackRow = rowUnpacker(input, rotation.layout.turnBefore, shorts ?? toFloats(staging));
  const sourceRows: Lines = (y, start, count) => (unpackRow(y, start, count, at.row), at.row);

  const shear = (pass: 0 | 1 | 2, lines: Lines, address: number, storeAlong: Axis): Lines => {
    const [stage, weights] = [tile.stages[pass], kernels[pass]];
    const filter = !('window' in weights)
      ? shiftingLines(stage.shear, weights, staging, lines)
      : scalingLines(
          stage.shear,
          weights,
          staging,
          lines,
          shorts?.resamplers[pass] ?? floatResampler(weights, staging),
        );
    return filterLines(stage, filter, address, storeAlong, shorts && pass === 0 ? shorts.pixelBytes : 4 * lanes);
  };
  // Each pass leaves its result in the order in which the next one reads it.
  const once = shear(0, sourceRows, at.ping, 'y'); // x += α·y
  const twice = shear(1, once, at.pong, 'x'); // y += β·x
  // An upright picture that is scaled is in place by now.
  const isDone = rotation.scaling !== undefined && isUpright(rotation.layout);
  const thrice = isDone ? twice : shear(2, twice, at.ping, 'x'); // x += α·y
  finishTile(rotation, tile, thrice, staging);
  pasteTile(rotation, tile, staging.output, output);
}

function filterLines(
  { shear: { axis }, needed, box }: Stage,
  filter: LineFilter,
  address: number,
  storeAlong: Axis,
  pixelBytes: number,
): Lines {
  // An odd pitch keeps writes across the lines from all falling in the same few sets of the cache.
  const pitch = pixelBytes * ((storeAlong === 'x' ? box.width : box.height) | 1);
  const [firstStored, firstPixel] = [box[across(storeAlong)], box[storeAlong]];
  const addressOf = (line: number, pixel: number): number =>
    address + (line - firstStored) * pitch + (pixel - firstPixel) * pixelBytes;

  const firstLine = box[across(axis)];
  const lastLine = firstLine + (axis === 'x' ? box.height : box.width);
  for (let line = firstLine; line < lastLine; line++) {
    const { start, end } = spanOf(needed, axis, line);
    if (start >= end) continue;
    if (axis === storeAlong) filter(line, start, end, addressOf(line, start), pixelBytes);
    else filter(line, start, end, addressOf(start, line), pitch);
  }
  return addressOf;
}

/** Packs what the picture covers whole, and cuts its outline a pixel at a time. */
function finishTile(
  rotation: Rotation,
  tile: Tile,
  rows: Lines,
  { memory, kernels, output, curves }: FilterStaging<string>,
): void {
  const { layout, background } = rotation;
  const edges = edgesIn(layout.turnAfter, rotation);
  const interior = widen(edges, { x: -0.5, y: -0.5 });
  const { origin, stepX, stepY } = addressesOf(output, layout.turnAfter);
  const [{ channels, data }, depth] = [output, depthOf(output)];
  const minAlpha = minVisibleAlpha(depth > 8);
  const finish = pixelFinisher(new Float32Array(memory), data, channels, curves !== 0, minAlpha);
  const backdrop = curves ? decodedColor(background) : background;
  const finishEdge = (y: number, start: number, end: number): void => {
    for (let x = start; x < end; x++) {
      const covered = coverage(edges, x, y);
      if (covered > 0)
        finish(
          rows(y, x, 1) / 4,
          (origin + x * stepX + y * stepY - data.byteOffset) / data.BYTES_PER_ELEMENT,
          covered,
          backdrop,
        );
    }
  };

  fillBox(output, output, background);
  const { box } = tile.stages[2];
  for (let y = box.y; y < box.y + box.height; y++) {
    const { start, end } = spanOf(tile.visible, 'x', y);
    const solid = within(spanOf(interior, 'x', y), start, end);
    finishEdge(y, start, solid.start);
    const count = solid.end - solid.start;
    if (count > 0)
      kernels.pack(
        rows(y, solid.start, count),
        count,
        channels,
        depth,
        curves,
        minAlpha,
        0,
        origin + solid.start * stepX + y * stepY,
        stepX,
      );
    finishEdge(y, solid.end, end);
  }
}
