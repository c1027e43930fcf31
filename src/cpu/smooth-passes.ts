import { decodedColor } from '../pixels/light.js';
import { fillBox, type Patch } from '../pixels/patch.js';
import type { Kernel } from '../plan/filters/kernels.js';
import { FINE_SLACK } from '../plan/filters/limiter.js';
import { LARGEST_WINDOW, type ScaledKernel } from '../plan/filters/scaled-kernel.js';
import { SIDES, type Axis } from '../plan/geometry/axis.js';
import { spanOf, widen, within } from '../plan/geometry/region.js';
import { isUpright } from '../plan/layout.js';
import type { Rotation } from '../plan/rotation.js';
import { edgesIn, type Stage, type Tile } from '../plan/tile.js';
import { inFloats, inShorts, WEIGHTS_OFFSET, type Arithmetic } from './arithmetic.js';
import { SHORTS_A_VECTOR } from './byte-kernels.js';
import { coverage } from './coverage.js';
import { pixelFinisher } from './finish-pixel.js';
import { filterLines, scalingLines, shiftingLines, type Lines } from './line-filters.js';
import { lanesOf, type Workspace } from './line-kernels.js';
import { addressesOf, lineUnpacker, pasteTile, stageForFilter, type FilterStaging } from './staging.js';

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
  const scratch = scratchOf(tile);
  const staging = stageForFilter(rotation.light, workspace, source, tile.reads, tile.box, {
    scratch: 4 * lanes * scratch.end,
    floats: 4 * lanes * third.box.width,
    weights: WEIGHTS_OFFSET + Math.max(...allKernels.map(({ weights }) => weights.byteLength)),
  });
  const start = staging.at.scratch;
  const shorts = inShorts(staging, allKernels, start + 2 * scratch.strip, 2 * scratch.end);
  const arithmetic = shorts ?? inFloats(staging, fineGrid ? FINE_SLACK : 1);
  const [ping, pong] = [start + arithmetic.pixelBytes * scratch.ping, start + arithmetic.pixelBytes * scratch.pong];

  const { axis } = (addedRows ?? first).shear;
  const unpackLine = lineUnpacker(staging.input, rotation.wrapping!, layout.turnBefore, axis, arithmetic);
  const sourceLines: Lines = (line, from, count) => (unpackLine(line, from, count, start), start);
  const pass = (
    stage: Stage,
    weights: Kernel | ScaledKernel,
    lines: Lines,
    address: number,
    storeAlong: Axis,
  ): Lines => {
    const filter =
      'window' in weights
        ? scalingLines(stage.shear, weights, arithmetic, lines)
        : shiftingLines(stage.shear, weights, arithmetic, lines);
    return filterLines(stage, filter, address, storeAlong, arithmetic);
  };
  // Each pass leaves its result in the order in which the next one reads it.
  const rows = addedRows ? pass(addedRows, fineGrid!.rowsKernel, sourceLines, pong, 'x') : sourceLines;
  const once = pass(first, kernels[0], rows, ping, 'y'); // x += α·y
  const twice = pass(second, kernels[1], once, pong, 'x'); // y += β·x
  // An upright picture that is scaled is in place by now.
  const isDone = scaling !== undefined && isUpright(layout);
  const thrice = isDone ? twice : pass(third, kernels[2], twice, ping, 'x'); // x += α·y
  finishTile(rotation, tile, thrice, staging, arithmetic);
  pasteTile(rotation, tile, staging.output, output);
}

/** In pixels: room for what a kernel reads or writes past a line's end, and for an odd pitch. */
const LINE_SLACK = 2 * SHORTS_A_VECTOR;

/** In pixels: between the parts of the scratch, each of which starts at a multiple of it. */
const GUARD = 64;

/** Where each part of the scratch starts, in pixels. It begins with one line of the source. */
function scratchOf({ addedRows, stages }: Tile): Record<'strip' | 'ping' | 'pong' | 'end', number> {
  const [first, second, third] = stages;
  const { box, shear } = addedRows ?? first;
  const after = (start: number, pixels: number): number => start + GUARD * (Math.ceil(pixels / GUARD) + 1);
  const areaOf = ({ box: { width, height } }: Stage): number => (width + LINE_SLACK) * (height + LINE_SLACK);
  const longestLine = Math.max(first.box.width, second.box.height, box.height);
  const strip = after(0, box[SIDES[shear.axis]] * shear.step + 2 * LARGEST_WINDOW);
  const ping = after(strip, SHORTS_A_VECTOR * (longestLine + LINE_SLACK));
  const pong = after(ping, Math.max(areaOf(first), areaOf(third)));
  return { strip, ping, pong, end: after(pong, Math.max(areaOf(second), addedRows ? areaOf(addedRows) : 0)) };
}

/** Packs what the picture covers whole, and cuts its outline a pixel at a time. */
function finishTile(
  rotation: Rotation,
  tile: Tile,
  rows: Lines,
  { memory, output, curves }: FilterStaging<string>,
  { floatsOf, bias, minAlpha, pack }: Arithmetic,
): void {
  const { layout, background } = rotation;
  const edges = edgesIn(layout.turnAfter, rotation);
  const isBlended = rotation.edges !== 'fill';
  const interior = isBlended ? widen(edges, { x: -0.5, y: -0.5 }) : edges;
  const { origin, stepX, stepY } = addressesOf(output, layout.turnAfter);
  const { channels, data } = output;
  const finish = pixelFinisher(new Float32Array(memory), data, channels, curves !== 0, minAlpha, bias);
  const backdrop = curves ? decodedColor(background) : background;
  const finishEdge = (y: number, start: number, end: number): void => {
    for (let x = start; isBlended && x < end; x++) {
      const covered = coverage(edges, x, y);
      if (covered > 0)
        finish(
          floatsOf(rows(y, x, 1), 1) / 4,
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
    if (count > 0) pack(rows(y, solid.start, count), count, origin + solid.start * stepX + y * stepY, stepX);
    finishEdge(y, solid.end, end);
  }
}
