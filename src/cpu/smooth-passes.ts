import { decodedColor } from '../pixels/light.js';
import { fillBox, type Patch } from '../pixels/patch.js';
import { depthOf } from '../pixels/pixels.js';
import { firstLobeTap, PHASES, type Kernel } from '../plan/filters/kernels.js';
import { LARGEST_WINDOW, RUN, type ScaledKernel } from '../plan/filters/scaled-kernel.js';
import { across, type Axis } from '../plan/geometry/axis.js';
import { spanOf, widen, within } from '../plan/geometry/region.js';
import { minVisibleAlpha, type Rotation } from '../plan/rotation.js';
import { centredShift, positionOf, type Shear } from '../plan/shear.js';
import { edgesIn, type Stage, type Tile } from '../plan/tile.js';
import { coverage } from './coverage.js';
import { pixelFinisher } from './finish-pixel.js';
import { lanesOf, OVERRUN, type Workspace } from './line-kernels.js';
import { addressesOf, pasteTile, rowUnpacker, stageForFilter, type FilterStaging } from './staging.js';

/** Gives the address of `count` pixels of a line, from `start` on. They last until the next call. */
type Lines = (line: number, start: number, count: number) => number;

/** Makes the pixels from `start` up to `end` of a line, and writes them `stride` apart. */
type LineFilter = (line: number, start: number, end: number, to: number, stride: number) => void;

/** A scaled kernel's starts, ends, phases and window. */
const SCALED_HEADER_BYTES = 4 * (2 * RUN + 2);

/** The smooth filters: three shears of premultiplied floats. */
export function drawSmoothTile(
  rotation: Rotation,
  kernel: Kernel,
  tile: Tile,
  source: Patch,
  output: Patch,
  workspace: Workspace,
): void {
  const [first, second, third] = tile.stages;
  const kernels = rotation.scaling ?? [kernel, kernel, kernel];
  const lanes = lanesOf(source);
  const scratchBytes = ({ box }: Stage): number => 4 * lanes * (box.width + 1 + OVERRUN) * (box.height + 1 + OVERRUN);
  const staging = stageForFilter(rotation.light, workspace, source, tile.reads, tile.box, {
    row: 4 * lanes * Math.ceil(first.box.width * first.shear.step + 2 * LARGEST_WINDOW),
    ping: Math.max(scratchBytes(first), scratchBytes(third)),
    pong: scratchBytes(second),
    weights: SCALED_HEADER_BYTES + Math.max(...kernels.map(({ weights }) => weights.byteLength)),
  });
  const { at } = staging;
  const unpackRow = rowUnpacker(staging, rotation.layout.turnBefore);
  const sourceRows: Lines = (y, start, count) => (unpackRow(y, start, count, at.row), at.row);

  const shear = (
    pass: Stage,
    weights: Kernel | ScaledKernel,
    input: Lines,
    address: number,
    storeAlong: Axis,
  ): Lines => {
    const filter =
      'window' in weights
        ? scalingLines(pass.shear, weights, staging, input)
        : shiftingLines(pass.shear, weights, staging, input);
    return filterLines(pass, filter, address, storeAlong, 4 * lanes);
  };
  // Each pass leaves its result in the order in which the next one reads it.
  const once = shear(first, kernels[0], sourceRows, at.ping, 'y'); // x += α·y
  const twice = shear(second, kernels[1], once, at.pong, 'x'); // y += β·x
  const thrice = shear(third, kernels[2], twice, at.ping, 'x'); // x += α·y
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

function shiftingLines(
  shear: Shear,
  kernel: Kernel,
  { memory, kernels, at, input, isLimited }: FilterStaging<'weights'>,
  read: Lines,
): LineFilter {
  const { taps, weights } = kernel;
  const [table, lanes, lobeTaps] = [at.weights, lanesOf(input), isLimited ? kernel.lobeTaps : 0];
  new Float32Array(memory, table).set(weights);
  return (line, start, end, to, stride) => {
    const shift = centredShift(shear, line);
    const whole = Math.floor(shift);
    const phase = Math.round((shift - whole) * PHASES);
    const row = table + 4 * taps * phase;
    // The plain kernel reads two more either side of four taps.
    const from = read(line, start - shear.offset - whole - taps / 2 - 2, end - start + taps + 3) + 8 * lanes;
    kernels.convolve(row, taps, firstLobeTap(kernel, phase), lobeTaps, from, end - start, lanes, to, stride);
  };
}

/** The CPU's twin of shaders/smooth/scaled-shear.frag. */
function scalingLines(
  shear: Shear,
  scaled: ScaledKernel,
  { memory, kernels, at, input, isLimited }: FilterStaging<'weights'>,
  read: Lines,
): LineFilter {
  const { phases, window, lead, starts, ends, weights } = scaled;
  const [table, lanes] = [at.weights, lanesOf(input)];
  new Int32Array(memory, table).set([...starts, ...ends, phases, window]);
  new Float32Array(memory, table + SCALED_HEADER_BYTES).set(weights);
  return (line, start, end, to, stride) => {
    const first = Math.floor(positionOf(shear, line, start)) - lead - 2;
    const from = read(line, first, Math.ceil(positionOf(shear, line, end - 1)) + lead + 4 - first);
    const pixel = start & (RUN - 1);
    kernels.resample(
      table,
      isLimited,
      positionOf(shear, line, start - pixel) - lead - first,
      shear.step,
      pixel,
      from,
      end - start,
      lanes,
      to,
      stride,
    );
  };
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
