import finishShader from '../../shaders/smooth/finish.frag?raw';
import scaledShearShader from '../../shaders/smooth/scaled-shear.frag?raw';
import shearShader from '../../shaders/smooth/shear.frag?raw';
import { LEAST_WEIGHT, PHASE_BITS, PHASES, type Kernel } from '../plan/filters/kernels.js';
import { LARGEST_WINDOW, MOST_PHASES, rowLengthOf } from '../plan/filters/scaled-kernel.js';
import { contains, type Box } from '../plan/geometry/box.js';
import { chain, invert, relativeTo, translation } from '../plan/geometry/matrix.js';
import { regionOf, widen, type Region } from '../plan/geometry/region.js';
import { minVisibleAlpha, LEAST_TILT, type Rotation } from '../plan/rotation.js';
import { edgesIn, type Tile } from '../plan/tile.js';
import { LARGEST_TILE, type PingPong } from '../plan/tiling.js';
import { inShearedFrame, inUnshearedFrame, type Source, type Target } from './endpoints.js';
import { FORMATS } from './gl/formats.js';
import { Painter } from './gl/painter.js';
import type { Uniforms } from './gl/program.js';
import type { Program } from './gl/programs.js';
import type { ScratchSurface } from './gl/scratch-surface.js';
import { Scratch } from './gl/scratch.js';
import { Table } from './gl/table.js';
import { glowInputs, looksForGlow } from './glow.js';
import { scalingShear } from './scaled-shear.js';
import {
  shearIntoScratch,
  shifting,
  sourceInput,
  withUniforms,
  type ShearPasses,
  type ShearShader,
} from './shear-pass.js';
import {
  clampsColor,
  colorFor,
  curveDefines,
  fillBackground,
  floatDefines,
  limiterDefines,
  sourceDefines,
  targetUniforms,
  toMat3,
} from './uniforms.js';

/** For a sprite, calls cost more than pixels: one draw with coverage does for the background, the interior and the edges. */
const FEW_PIXELS = 128 ** 2;

type ThreeShaders = [ShearShader, ShearShader, ShearShader];

/** All that one filter needs on the GPU, for one format. */
interface Pipeline {
  shears: ThreeShaders;
  finishInterior: Program;
  finishEdge: Program;
}

/** The passes of the smooth filters: three shears, and one to gather their result. */
export class SmoothPasses {
  readonly #painter: Painter;
  readonly #scratch: Scratch;
  /** By the kernel's length and by the scaling pass that reads them. */
  readonly #tables = new Map<string, Table>();

  constructor(painter: Painter, scratch: Scratch) {
    this.#painter = painter;
    this.#scratch = scratch;
  }

  compile(rotation: Rotation, kernel: Kernel, source: Source, target: Target): ShearPasses {
    const { scaling, mayZoom, light } = rotation;
    const { programs } = this.#painter;
    const { scratch } = FORMATS[source.format];
    const format = this.#scratch.choose(scratch.smooth);
    const storage = {
      GROUP: format.groups.ping.width,
      LEAST_WEIGHT,
      ...floatDefines(source.format),
      ...limiterDefines(light),
    };
    const passes = [
      { PASS: 1, ...sourceDefines(source), ...curveDefines(light, source), PREMULTIPLY: Number(!source.premultiplied) },
      { PASS: 2 },
      { PASS: 3 },
    ];

    // A scaled rotation shifts only in its third shear, so one table serves the three.
    const { taps, lobeTaps, weights } = scaling?.[2] ?? kernel;
    const table = this.#table(`${taps} taps`, taps, PHASES).holding(weights, PHASES + 1);
    const shears = passes.map((pass) =>
      shifting(programs.get(shearShader, { ...storage, ...pass, TAPS: taps, PHASE_BITS }), taps / 2, table, {
        u_hasThreeLobeTaps: Number(lobeTaps === 3),
      }),
    );
    for (const pass of mayZoom ? ([0, 1] as const) : []) {
      const program = programs.get(scaledShearShader, { ...storage, ...passes[pass] });
      const scaledTable = this.#table(`pass ${pass}`, rowLengthOf(LARGEST_WINDOW), MOST_PHASES);
      scaledTable.reserve();
      const scaled = scaling?.[pass];
      if (scaled) shears[pass] = scalingShear(program, scaled, scaledTable.holding(scaled.weights, scaled.phases + 1));
    }

    const finish = {
      ...storage,
      ...floatDefines(source.format, target),
      ...curveDefines(light, source, target),
      ...(looksForGlow(source, target) && { MAY_GLOW: 1, ...sourceDefines(source) }),
      SRGB_TARGET: target.isSrgb ? 1 : undefined,
      STRAIGHT: !target.premultiplied,
      CLAMPED: clampsColor(source, target),
      MIN_ALPHA: minVisibleAlpha(source.format !== 'rgba8'),
    };
    const pipeline = {
      shears: shears as ThreeShaders,
      finishInterior: programs.get(finishShader, finish),
      finishEdge: programs.get(finishShader, { ...finish, AT_EDGE: 1 }),
    };
    return {
      format,
      drawTiles: (tiles, input, surfaces) => this.#drawTiles(rotation, pipeline, tiles, input, target, surfaces),
    };
  }

  #drawTiles(
    rotation: Rotation,
    { shears, finishInterior, finishEdge }: Pipeline,
    tiles: Tile[],
    source: Source,
    target: Target,
    { ping, pong }: PingPong<ScratchSurface>,
  ): void {
    const painter = this.#painter;
    const input = sourceInput(inUnshearedFrame(source, rotation.layout));
    // Only a thin band along each edge pays for coverage. The bands overlap the interior, so no pixel is missed.
    const { interior, bands } = splitAtEdges(rotation);
    const isOneDraw =
      tiles.length === 1 && contains(tiles[0]!.box, target.box) && target.box.width * target.box.height <= FEW_PIXELS;
    const glow = looksForGlow(source, target) ? glowInputs(rotation.layout, source, target) : undefined;
    if (!isOneDraw) fillBackground(painter, target, rotation.background);

    for (const tile of tiles) {
      const [first, second, third] = tile.stages;
      const once = shearIntoScratch(painter, shears[0], first, input, ping); // x += α·y
      const twice = shearIntoScratch(painter, shears[1], second, once, pong); // y += β·x
      const thrice = shearIntoScratch(painter, shears[2], third, twice, ping); // x += α·y

      const output = inShearedFrame(target, tile.box, rotation.layout);
      const inputs = withUniforms(
        { ...thrice, table: glow?.table },
        {
          ...glow?.uniforms,
          ...edgeUniforms(rotation, tile.box, target),
          ...targetUniforms(output, thrice.held),
          u_background: colorFor(target, rotation.background),
        },
      );
      if (isOneDraw) return painter.paint(finishEdge, output, regionOf(output.box), inputs);
      painter.paint(finishInterior, output, [...regionOf(output.box), ...interior], inputs);
      for (const band of bands) painter.paint(finishEdge, output, [...tile.visible, ...band], inputs);
    }
  }

  dispose(): void {
    for (const table of this.#tables.values()) table.dispose();
  }

  #table(name: string, longestRow: number, mostPhases: number): Table {
    if (!this.#tables.has(name)) this.#tables.set(name, new Table(this.#painter.gl, longestRow, mostPhases + 1));
    return this.#tables.get(name)!;
  }
}

/** In the sheared frame: the pixels that the picture covers whole, and the outer side of a line just inside each edge. */
function splitAtEdges(rotation: Rotation): { interior: Region; bands: Region[] } {
  const edges = edgesIn(rotation.layout.turnAfter, rotation);
  const bands = widen(edges, { x: -2.5, y: -2.5 }).map(({ x, y, constant }) => [{ x: -x, y: -y, constant: -constant }]);
  return { interior: widen(edges, { x: -1.5, y: -1.5 }), bands };
}

function edgeUniforms(rotation: Rotation, tileBox: Box, target: Target): Uniforms {
  // Edges are measured from a point of a fixed grid: near enough for float32, and the same whatever the
  // tile size, so that every tiling rounds alike.
  const grid = LARGEST_TILE.width;
  const anchor = { x: tileBox.x - (tileBox.x % grid), y: tileBox.y - (tileBox.y % grid) };
  const edges = edgesIn(translation(anchor), rotation);
  return {
    u_toAnchor: toMat3(chain(invert(target.toFragments), relativeTo(anchor))),
    u_edges: (['x', 'y', 'constant'] as const).flatMap((term) => edges.map((edge) => edge[term])),
    u_wide: edges.map(({ x, y }) => Math.max(Math.abs(x), Math.abs(y))),
    u_narrow: edges.map(({ x, y }) => Math.max(Math.min(Math.abs(x), Math.abs(y)), LEAST_TILT)),
  };
}
