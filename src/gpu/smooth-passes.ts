import finishShader from '../../shaders/smooth/finish.frag?raw';
import { LEAST_WEIGHT, type Kernel } from '../plan/filters/kernels.js';
import { contains, type Box } from '../plan/geometry/box.js';
import { chain, invert, relativeTo, translation } from '../plan/geometry/matrix.js';
import { regionOf, widen, type Region } from '../plan/geometry/region.js';
import { minVisibleAlpha, LEAST_TILT, type Rotation } from '../plan/rotation.js';
import { edgesIn, type Tile } from '../plan/tile.js';
import { LARGEST_TILE, type PingPong } from '../plan/tiling.js';
import { inShearedFrame, inUnshearedFrame, nearestCopy, type Source, type Target } from './endpoints.js';
import { FORMATS } from './gl/formats.js';
import { Painter } from './gl/painter.js';
import type { Uniforms } from './gl/program.js';
import type { Program } from './gl/programs.js';
import type { ScratchSurface } from './gl/scratch-surface.js';
import { Scratch } from './gl/scratch.js';
import { glowInputs, looksForGlow } from './glow.js';
import { shearIntoScratch, sourceInput, withUniforms, type ShearPasses } from './shear-pass.js';
import { SmoothShaders, type PassShaders } from './smooth-shaders.js';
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
  wrapDefines,
} from './uniforms.js';

/** For a sprite, calls cost more than pixels: one draw with coverage does for the background, the interior and the edges. */
const FEW_PIXELS = 128 ** 2;

/** All that one filter needs on the GPU, for one format. */
interface Pipeline extends PassShaders {
  finishInterior: Program;
  finishEdge: Program;
}

/** The passes of the smooth filters: three shears, and one to gather their result. */
export class SmoothPasses {
  readonly #painter: Painter;
  readonly #scratch: Scratch;
  readonly #shaders: SmoothShaders;

  constructor(painter: Painter, scratch: Scratch) {
    this.#painter = painter;
    this.#scratch = scratch;
    this.#shaders = new SmoothShaders(painter);
  }

  compile(rotation: Rotation, kernel: Kernel, source: Source, target: Target): ShearPasses {
    const { light, edges } = rotation;
    const { programs } = this.#painter;
    const { scratch } = FORMATS[source.format];
    const format = this.#scratch.choose(scratch.smooth);
    const storage = {
      GROUP: format.groups.ping.width,
      LEAST_WEIGHT,
      ...floatDefines(source.format),
      ...limiterDefines(light),
    };
    const finish = {
      ...storage,
      ...floatDefines(source.format, target),
      ...curveDefines(light, source, target),
      ...(looksForGlow(source, target) && { MAY_GLOW: 1, ...sourceDefines(source), ...wrapDefines(edges) }),
      SRGB_TARGET: target.isSrgb ? 1 : undefined,
      STRAIGHT: !target.premultiplied,
      CLAMPED: clampsColor(source, target),
      MIN_ALPHA: minVisibleAlpha(source.format !== 'rgba8'),
    };
    const pipeline = {
      ...this.#shaders.shadersFor(rotation, kernel, source, storage),
      finishInterior: programs.get(finishShader, finish),
      finishEdge: programs.get(finishShader, { ...finish, AT_EDGE: 1, HARD_EDGE: edges === 'fill' ? 1 : undefined }),
    };
    return {
      format,
      drawTiles: (tiles, input, surfaces) => this.#drawTiles(rotation, pipeline, tiles, input, target, surfaces),
    };
  }

  #drawTiles(
    rotation: Rotation,
    { addingRows, shears, finishInterior, finishEdge }: Pipeline,
    tiles: Tile[],
    source: Source,
    target: Target,
    { ping, pong }: PingPong<ScratchSurface>,
  ): void {
    const painter = this.#painter;
    // Only a thin band along each edge pays for coverage. The bands overlap the interior, so no pixel is missed.
    const { interior, bands } = splitAtEdges(rotation);
    const isOneDraw =
      tiles.length === 1 && contains(tiles[0]!.box, target.box) && target.box.width * target.box.height <= FEW_PIXELS;
    if (!isOneDraw) fillBackground(painter, target, rotation.background);

    for (const tile of tiles) {
      const near = nearestCopy(source, rotation.wrapping, tile.reach);
      const input = sourceInput(inUnshearedFrame(near, rotation.layout));
      const [first, second, third] = tile.stages;
      const rows = tile.addedRows ? shearIntoScratch(painter, addingRows!, tile.addedRows, input, pong) : input;
      const once = shearIntoScratch(painter, shears[0], first, rows, ping); // x += α·y
      const twice = shearIntoScratch(painter, shears[1], second, once, pong); // y += β·x
      const thrice = shearIntoScratch(painter, shears[2], third, twice, ping); // x += α·y

      const output = inShearedFrame(target, tile.box, rotation.layout);
      const glow = looksForGlow(source, target) ? glowInputs(rotation.layout, near, target) : undefined;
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
    this.#shaders.dispose();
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
