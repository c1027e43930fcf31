import { across } from '../plan/geometry/axis.js';
import type { Box } from '../plan/geometry/box.js';
import { chain, relativeTo, translation, type Matrix } from '../plan/geometry/matrix.js';
import { drawnRegion, type Stage, type Tile } from '../plan/tile.js';
import type { PingPong } from '../plan/tiling.js';
import type { Point } from '../types.js';
import type { Source } from './endpoints.js';
import type { ScratchFormat } from './gl/formats.js';
import { Painter, type Inputs } from './gl/painter.js';
import type { Uniforms } from './gl/program.js';
import type { Program } from './gl/programs.js';
import { ScratchSurface } from './gl/scratch-surface.js';
import { shearUniforms, toMat3 } from './uniforms.js';

/** What a pass reads: the source, or the scratch that the pass before it wrote. */
export interface PassInput extends Inputs {
  /** The pixels that it holds, in the frame before the pass. A shader counts from their corner. */
  held: Box;
}

/** The shears of one filter family, with their programs looked up for a rotation and a kind of source and target. */
export interface ShearPasses {
  format: ScratchFormat;
  drawTiles(tiles: Tile[], source: Source, scratch: PingPong<ScratchSurface>): void;
}

export interface ShearShader {
  program: Program;
  weights?: WebGLTexture | undefined;
  /** Says where a stage reads an input that holds this box. */
  uniformsFor(stage: Stage, held: Box): Uniforms;
}

/** The centre of a box's first pixel, counted from the corner of what an input holds. */
export function firstCentreIn(held: Box, box: Box): Point {
  return { x: box.x + 0.5 - held.x, y: box.y + 0.5 - held.y };
}

/** A shader that only shifts its lines. Its first read lies `lead` pixels before the pixel that it makes. */
export function shifting(program: Program, lead = 0, weights?: WebGLTexture, uniforms?: Uniforms): ShearShader {
  return {
    program,
    weights,
    uniformsFor({ shear, box }, held) {
      const firstRead = firstCentreIn(held, box);
      firstRead[shear.axis] -= shear.offset + lead;
      return { ...uniforms, ...shearUniforms(shear, box[across(shear.axis)]), u_firstRead: [firstRead.x, firstRead.y] };
    },
  };
}

export function sourceInput({ texture, held, toTexels }: Source): PassInput {
  return {
    held,
    pixels: texture,
    uniforms: { u_toTexels: toMat3(chain(translation(held), toTexels)), u_size: [held.width, held.height] },
  };
}

export function withUniforms<T extends Inputs>(inputs: T, uniforms: Uniforms): T {
  return { ...inputs, uniforms: { ...inputs.uniforms, ...uniforms } };
}

/** Draws one shear of a tile into scratch, and returns that as the next pass's input. */
export function shearIntoScratch(
  painter: Painter,
  { program, weights, uniformsFor }: ShearShader,
  stage: Stage,
  input: PassInput,
  surface: ScratchSurface,
): PassInput {
  const { texture, framebuffer, size, group } = surface;
  const { box } = stage;
  const toGroups: Matrix = [1 / group.width, 0, 0, 1 / group.height, 0, 0];
  const destination = { framebuffer, box, toFragments: chain(relativeTo(box), toGroups) };
  surface.discard(box);
  painter.paint(
    program,
    destination,
    drawnRegion(stage, group),
    withUniforms({ table: weights, ...input }, uniformsFor(stage, input.held)),
  );
  return { held: box, pixels: texture, isLayered: true, uniforms: { u_pixelSize: [1 / size.width, 1 / size.height] } };
}
