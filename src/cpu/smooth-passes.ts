import { decodedColor } from '../pixels/light.js';
import { fillBox, type Patch } from '../pixels/patch.js';
import { depthOf } from '../pixels/pixels.js';
import type { Kernel } from '../plan/filters/kernels.js';
import { FINE_SLACK } from '../plan/filters/limiter.js';
import { LARGEST_WINDOW, type ScaledKernel } from '../plan/filters/scaled-kernel.js';
import { across, SIDES, type Axis } from '../plan/geometry/axis.js';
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
import { addressesOf, lineUnpacker, pasteTile, stageForFilter, toFloats, type FilterStaging } from './staging.js';

/** The smooth filters: three shears of premultiplied pixels. */
export function drawSmoothTile(
  rotation: Rotation,
  kernel: Kernel,
  tile: Tile,
  source: Patch,
  output: Patch,
  workspace: Workspace,
): void {
  const { fineGrid, scaling, layout } = rotation;
  const { addedRows, stages } = tile;
  const [first, second, third] = stages;
  const kernels = scaling ?? ([kernel, kernel, kernel] as const);
  const allKernels = fineGrid ? [fineGrid.rowsKernel, ...kernels] : kernels;
  const lanes = lanesOf(source);
  const { box, shear: fromSource } = addedRows ?? first;
  const scratchBytes = ({ box: { width, height } }: Stage): number =>
    4 * lanes * (width + 1 + OVERRUN) * (height + 1 + OVERRUN);
  const staging = stageForFilter(rotation.light, workspace, source, tile.reads, tile.box, {
    line: 4 * lanes * Math.ceil(box[SIDES[fromSource.axis]] * fromSource.step + 2 * LARGEST_WINDOW),
    ping: Math.max(scratchBytes(first), scratchBytes(third)),
    pong: Math.max(scratchBytes(second), addedRows ? scratchBytes(addedRows) : 0),
    weights: SCALED_HEADER_BYTES + Math.max(...allKernels.map(({ weights }) => weights.byteLength)),
  });
  const { at, input } = staging;
  const shorts = scaling && lanes === 4 ? inShorts(allKernels, staging) : undefined;
  const unpackLine = lineUnpacker(
    input,
    rotation.wrapping!,
    layout.turnBefore,
    fromSource.axis,
    shorts ?? toFloats(staging),
  );
  const sourceLines: Lines = (line, start, count) => (unpackLine(line, start, count, at.line), at.line);

  const slack = fineGrid ? FINE_SLACK : 1;
  const lastToScale = fineGrid ? third : second;
  const pass = (
    stage: Stage,
    weights: Kernel | ScaledKernel,
    lines: Lines,
    address: number,
    storeAlong: Axis,
  ): Lines => {
    if (!('window' in weights))
      return filterLines(stage, shiftingLines(stage.shear, weights, staging, lines), address, storeAlong, 4 * lanes);
    const resampler = shorts?.resamplerFor(weights, stage === lastToScale) ?? floatResampler(weights, slack, staging);
    const filter = scalingLines(stage.shear, weights, staging, lines, resampler);
    return filterLines(stage, filter, address, storeAlong, resampler.pixelBytes);
  };
  // Each pass leaves its result in the order in which the next one reads it.
  const rows = addedRows ? pass(addedRows, fineGrid!.rowsKernel, sourceLines, at.pong, 'x') : sourceLines;
  const once = pass(first, kernels[0], rows, at.ping, 'y'); // x += α·y
  const twice = pass(second, kernels[1], once, at.pong, 'x'); // y += β·x
  // An upright picture that is scaled is in place by now.
  const isDone = scaling !== undefined && isUpright(layout);
  const thrice = isDone ? twice : pass(third, kernels[2], twice, at.ping, 'x'); // x += α·y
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
  const isBlended = rotation.edges !== 'fill';
  const interior = isBlended ? widen(edges, { x: -0.5, y: -0.5 }) : edges;
  const { origin, stepX, stepY } = addressesOf(output, layout.turnAfter);
  const [{ channels, data }, depth] = [output, depthOf(output)];
  const minAlpha = minVisibleAlpha(depth > 8);
  const finish = pixelFinisher(new Float32Array(memory), data, channels, curves !== 0, minAlpha);
  const backdrop = curves ? decodedColor(background) : background;
  const finishEdge = (y: number, start: number, end: number): void => {
    for (let x = start; isBlended && x < end; x++) {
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
