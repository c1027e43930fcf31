import type { ProgramInfo } from 'twgl.js';
import { PHASE_BITS, PHASES, TAP_BLOCK, type Kernel } from '../filters/kernels.js';
import type { Box } from '../geometry/box.js';
import { chain, invert, relativeTo, transform, translation, type Matrix } from '../geometry/matrix.js';
import { preimage, regionOf, widen, type Region } from '../geometry/region.js';
import { across } from '../geometry/shear.js';
import { drawnRegion, GROUP, MAX_TILE_SIDE, type Stage, type Tile } from '../geometry/tile.js';
import { faintestAlpha, type Rotation } from '../rotation.js';
import { inShearedFrame, inUnshearedFrame, type Source, type Target } from './endpoints.js';
import { FORMATS, type Format } from './formats.js';
import type { Painter } from './painter.js';
import { Scratch } from './scratch.js';
import { createLayeredSurface, FlatSurface, type Surface } from './surface.js';
import { colorFor, shearUniforms, toMat3 } from './uniforms.js';

/** All that one filter needs on the GPU, for one format. */
interface Pipeline {
  taps: number;
  weights: WebGLTexture;
  shears: ProgramInfo[];
  finishInterior: ProgramInfo;
  finishEdge: ProgramInfo;
}

type Input = Pick<Source, 'texture' | 'held'>;

/** The passes of the smooth filters: three shears, and one to gather their result. */
export class SmoothPasses {
  readonly scratch: Scratch;
  readonly #painter: Painter;
  readonly #weights = new Map<Kernel, FlatSurface>();

  constructor(painter: Painter) {
    this.#painter = painter;
    this.scratch = new Scratch(painter.gl, createLayeredSurface);
  }

  compile(kernel: Kernel, format: Format): Pipeline {
    const { programs } = this.#painter;
    const storage = { LARGEST_FLOAT: FORMATS[format].largestFloat };
    const filter = { ...storage, TAPS: kernel.taps, PHASE_BITS };
    return {
      taps: kernel.taps,
      weights: this.#weightsOf(kernel),
      shears: [1, 2, 3].map((PASS) => programs.get('shear', { ...filter, PASS })),
      finishInterior: programs.get('finish', storage),
      finishEdge: programs.get('finish', { ...storage, AT_EDGE: 1 }),
    };
  }

  drawTile(rotation: Rotation, kernel: Kernel, tile: Tile, source: Source, target: Target, scratchSide: number): void {
    const pipeline = this.compile(kernel, source.format);
    const { ping, pong } = this.scratch.reserve(scratchSide, FORMATS[source.format].scratch);
    const [first, second, third] = tile.stages;

    const unsheared = inUnshearedFrame(source, rotation.layout);
    const once = this.#shear(pipeline, 0, first, unsheared, ping, sourceUniforms(unsheared));
    const twice = this.#shear(pipeline, 1, second, once, pong);
    const thrice = this.#shear(pipeline, 2, third, twice, ping);

    const output = inShearedFrame(target, tile.box, rotation.layout);
    const uniforms = {
      ...edgeUniforms(rotation, tile.box, target),
      u_input: this.#painter.sampled(thrice.texture),
      u_last: [thrice.held.width - 1, thrice.held.height - 1],
      u_toInput: toMat3(chain(invert(output.toFragments), relativeTo(thrice.held))),
      u_background: colorFor(target, rotation.background),
      u_straight: Number(!target.premultiplied),
      u_faintest: faintestAlpha(source.format !== 'rgba8'),
    };
    // Only a thin band along each edge pays for coverage. The bands overlap the interior, so no pixel is missed.
    const { interior, bands } = splitAtEdges(rotation);
    this.#painter.paint(pipeline.finishInterior, output, [...regionOf(output.box), ...interior], uniforms);
    for (const band of bands) this.#painter.paint(pipeline.finishEdge, output, [...tile.visible, ...band], uniforms);
  }

  dispose(): void {
    for (const surface of this.#weights.values()) surface.dispose();
  }

  #shear(pipeline: Pipeline, pass: number, stage: Stage, input: Input, output: Surface, uniforms = {}): Input {
    const { shear, box } = stage;
    const along = shear.axis;
    const lines = across(along);
    const { held } = input;
    const last = { x: held.width - 1, y: held.height - 1 };
    const toGroups: Matrix = along === 'x' ? [1 / GROUP, 0, 0, 1, 0, 0] : [1, 0, 0, 1 / GROUP, 0, 0];
    const destination = { framebuffer: output.framebuffer, box, toFragments: chain(relativeTo(box), toGroups) };

    this.#painter.paint(pipeline.shears[pass]!, destination, drawnRegion(stage, GROUP), {
      ...shearUniforms(shear, box[lines]),
      ...uniforms,
      u_input: this.#painter.sampled(input.texture),
      u_weights: this.#painter.sampled(pipeline.weights),
      u_firstTap: [box[along] - shear.offset - pipeline.taps / 2 - held[along], box[lines] - held[lines]],
      u_last: [last[along], last[lines]],
    });
    return { texture: output.texture, held: box };
  }

  #weightsOf(kernel: Kernel): WebGLTexture {
    if (!this.#weights.has(kernel)) {
      const surface = new FlatSurface(this.#painter.gl);
      surface.replace({ width: kernel.taps / TAP_BLOCK, height: PHASES + 1 }, FORMATS.rgba32f.storage, kernel.weights);
      this.#weights.set(kernel, surface);
    }
    return this.#weights.get(kernel)!.texture;
  }
}

function sourceUniforms({ held, toTexels, premultiplied }: Source): Record<string, unknown> {
  const firstCentre = transform(toTexels, { x: held.x + 0.5, y: held.y + 0.5 });
  return {
    u_origin: [firstCentre.x - 0.5, firstCentre.y - 0.5],
    u_along: toTexels.slice(0, 2),
    u_across: toTexels.slice(2, 4),
    u_premultiplied: Number(premultiplied),
  };
}

/** In the sheared frame: the pixels that the picture covers whole, and the outer side of a line just inside each edge. */
function splitAtEdges({ layout, picture }: Rotation): { interior: Region; bands: Region[] } {
  const edges = preimage(regionOf(picture), chain(layout.turnAfter, invert(layout.matrix)));
  const bands = widen(edges, { x: -4, y: -4 }).map(({ x, y, constant }) => [{ x: -x, y: -y, constant: -constant }]);
  return { interior: widen(edges, { x: -2, y: -2 }), bands };
}

function edgeUniforms({ layout, picture }: Rotation, tileBox: Box, target: Target): Record<string, unknown> {
  // Edges are measured from a point of a fixed grid: near enough for float32, and the same whatever the
  // tile size, so that every tiling rounds alike.
  const anchor = { x: tileBox.x - (tileBox.x % MAX_TILE_SIDE), y: tileBox.y - (tileBox.y % MAX_TILE_SIDE) };
  const edges = preimage(regionOf(picture), chain(translation(anchor), invert(layout.matrix)));
  return {
    u_toAnchor: toMat3(chain(invert(target.toFragments), relativeTo(anchor))),
    u_edges: (['x', 'y', 'constant'] as const).flatMap((term) => edges.map((edge) => edge[term])),
    u_wide: 1 + layout.alpha * layout.beta,
    u_narrow: Math.abs(layout.beta),
  };
}
