import type { ProgramInfo } from 'twgl.js';
import { transformBox, type Box } from '../geometry/box.js';
import { chain, invert, relativeTo, type Matrix } from '../geometry/matrix.js';
import { regionOf, type Region } from '../geometry/region.js';
import { across, type Shear } from '../geometry/shear.js';
import { drawnRegion, type Stage, type Tile } from '../geometry/tile.js';
import type { Rotation } from '../rotation.js';
import { inShearedFrame, inUnshearedFrame, type Source, type Target } from './endpoints.js';
import { FORMATS } from './formats.js';
import type { Painter } from './painter.js';
import { Scratch } from './scratch.js';
import { createSquareSurface, type Surface } from './surface.js';
import { centreBounds, colorFor, shearUniforms, toMat3 } from './uniforms.js';

const NO_SHEAR: Shear = { axis: 'x', factor: 0, start: 0, offset: 0 };

/** A pass's input, with the part of its frame that is picture and not background. */
type Input = Source & { picture: Box };

/** The passes that move whole pixels: `nearest`, and the single copy of a quarter turn. */
export class WholePasses {
  readonly scratch: Scratch;
  readonly #painter: Painter;

  constructor(painter: Painter) {
    this.#painter = painter;
    this.scratch = new Scratch(painter.gl, createSquareSurface);
  }

  compile(): ProgramInfo {
    return this.#painter.programs.get('move');
  }

  copy(rotation: Rotation, source: Source, target: Target): void {
    const toTexels: Matrix = chain(invert(rotation.layout.matrix), source.toTexels);
    const toOutput = (box: Box): Box => transformBox(rotation.layout.matrix, box);
    const input = { ...source, toTexels, held: toOutput(source.held), picture: toOutput(rotation.picture) };
    this.#move(rotation, NO_SHEAR, input, target, regionOf(target.box));
  }

  drawTile(rotation: Rotation, tile: Tile, source: Source, target: Target, scratchSide: number): void {
    const { layout, picture } = rotation;
    const { ping, pong } = this.scratch.reserve(scratchSide, FORMATS[source.format].storage);
    const [first, second, third] = tile.stages;

    const unsheared = { ...inUnshearedFrame(source, layout), picture: transformBox(layout.turnBefore, picture) };
    const once = this.#shear(rotation, first, unsheared, ping);
    const twice = this.#shear(rotation, second, once, pong);
    this.#move(rotation, third.shear, twice, inShearedFrame(target, tile.box, layout), tile.visible);
  }

  #shear(rotation: Rotation, stage: Stage, input: Input, { texture, framebuffer }: Surface): Input {
    const { box } = stage;
    const toTexels = relativeTo(box);
    const output = { framebuffer, toFragments: toTexels, box, premultiplied: input.premultiplied };
    this.#move(rotation, stage.shear, input, output, drawnRegion(stage, 1));
    return { ...input, texture, toTexels, held: box, picture: box };
  }

  #move({ background }: Rotation, shear: Shear, input: Input, output: Target, region: Region): void {
    const { axis, offset } = shear;
    const toFrame = invert(output.toFragments);
    const [a, b, c, d, e, f] = chain(toFrame, relativeTo(output.box));
    const { toTexels } = input;

    this.#painter.paint(this.compile(), output, region, {
      ...shearUniforms(shear, output.box[across(axis)]),
      u_input: this.#painter.sampled(input.texture),
      u_toTexel: toMat3(chain(toFrame, relativeTo({ x: 0, y: 0, [axis]: offset }), toTexels)),
      u_toLine: axis === 'x' ? [b, d, f] : [a, c, e],
      u_along: axis === 'x' ? toTexels.slice(0, 2) : toTexels.slice(2, 4),
      u_picture: centreBounds(transformBox(toTexels, input.picture)),
      u_readable: centreBounds(transformBox(toTexels, input.held)),
      u_background: colorFor(input, background),
      u_premultiply: Number(output.premultiplied) - Number(input.premultiplied),
    });
  }
}
