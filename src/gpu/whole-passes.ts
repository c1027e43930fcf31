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
import { colorFor, pixelBounds, shearUniforms } from './uniforms.js';

const NO_SHEAR: Shear = { axis: 'x', factor: 0, start: 0, offset: 0 };

/** The first pass's input has a `picture`, outside which is background. Later inputs hold their background. */
type Input = Source & { picture?: Box };

function alphaChange(input: Source, output: Target): number {
  return Number(output.premultiplied) - Number(input.premultiplied);
}

/** The passes that move whole pixels: `nearest`, and the single copy of a quarter turn. */
export class WholePasses {
  readonly scratch: Scratch;
  readonly #painter: Painter;

  constructor(painter: Painter) {
    this.#painter = painter;
    this.scratch = new Scratch(painter.gl, createSquareSurface);
  }

  /** `premultiply` is 1 to premultiply, −1 to undo that, and 0 to leave values alone. */
  #program(atEdge: boolean, premultiply: number): ProgramInfo {
    return this.#painter.programs.get('move', { AT_EDGE: atEdge ? 1 : undefined, PREMULTIPLY: premultiply });
  }

  compile(source: Source, target: Target, withShears: boolean): void {
    const premultiply = alphaChange(source, target);
    this.#program(true, premultiply);
    if (!withShears) return;
    this.#program(true, 0);
    this.#program(false, 0);
    this.#program(false, premultiply);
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
    return { ...input, texture, toTexels, held: box, picture: undefined };
  }

  #move({ background }: Rotation, shear: Shear, input: Input, output: Target, region: Region): void {
    const { axis, offset } = shear;
    const toFrame = invert(output.toFragments);
    const { toTexels, picture } = input;
    const [a, b, c, d, e, f] = chain(toFrame, relativeTo({ x: 0, y: 0, [axis]: offset }), toTexels);
    const toBox = chain(toFrame, relativeTo(output.box));
    const [lineX, lineY, line] = toBox.filter((_, index) => index % 2 === (axis === 'x' ? 1 : 0));

    this.#painter.paint(this.#program(picture !== undefined, alphaChange(input, output)), output, region, {
      ...shearUniforms(shear, output.box[across(axis)]),
      u_input: this.#painter.sampled(input.texture),
      u_toLookup: [a, b, lineX, c, d, lineY, e, f, line],
      u_along: axis === 'x' ? toTexels.slice(0, 2) : toTexels.slice(2, 4),
      u_readable: pixelBounds(transformBox(toTexels, input.held)),
      u_picture: picture && pixelBounds(transformBox(toTexels, picture)),
      u_background: colorFor(input, background),
    });
  }
}
