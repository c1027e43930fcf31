import firstShear from '../../shaders/nearest/first-shear.frag?raw';
import secondShear from '../../shaders/nearest/second-shear.frag?raw';
import thirdShear from '../../shaders/nearest/third-shear.frag?raw';
import { invert, transform } from '../plan/geometry/matrix.js';
import type { Rotation } from '../plan/rotation.js';
import { centredShift, type Shear } from '../plan/shear.js';
import type { Tile } from '../plan/tile.js';
import { MOST_PICKS, type PingPong } from '../plan/tiling.js';
import { inShearedFrame, inUnshearedFrame, nearestCopy, type Source, type Target } from './endpoints.js';
import { FORMATS, PACKED_STACKS } from './gl/formats.js';
import { Painter } from './gl/painter.js';
import type { Program } from './gl/programs.js';
import type { ScratchSurface } from './gl/scratch-surface.js';
import { Scratch } from './gl/scratch.js';
import { Table } from './gl/table.js';
import { pickedInput } from './picked-input.js';
import { shearIntoScratch, shifting, sourceInput, withUniforms, type ShearPasses } from './shear-pass.js';
import {
  colorFor,
  fillBackground,
  shearUniforms,
  sourceDefines,
  targetDefines,
  targetUniforms,
  wrapDefines,
} from './uniforms.js';

type ThreePrograms = [Program, Program, Program];

/** The passes of `nearest`: three shears by whole pixels, the last into the target. */
export class NearestPasses {
  readonly #painter: Painter;
  readonly #scratch: Scratch;
  #picks: Table | undefined;

  constructor(painter: Painter, scratch: Scratch) {
    this.#painter = painter;
    this.#scratch = scratch;
  }

  compile(rotation: Rotation, source: Source, target: Target): ShearPasses {
    const { resizes, mayZoom, edges, wrapping } = rotation;
    const { programs } = this.#painter;
    const format = this.#scratch.choose(FORMATS[source.format].scratch.nearest);
    const storage = { PACKED: format === PACKED_STACKS ? 1 : undefined };
    const first = { ...storage, ...sourceDefines(source) };
    // A job has made its picks beforehand, and they have no edges to mirror.
    const isPickedAlready = !wrapping && resizes.length === 0;
    const plain = programs.get(firstShear, { ...first, ...(!isPickedAlready && wrapDefines(edges)) });
    const picking = mayZoom ? programs.get(firstShear, { ...first, PICKED: MOST_PICKS }) : plain;
    if (mayZoom) (this.#picks ??= new Table(this.#painter.gl, 4 * MOST_PICKS, 1)).reserve();
    const third = programs.get(thirdShear, { ...storage, ...targetDefines(source, target) });
    const shears: ThreePrograms = [resizes.length > 0 ? picking : plain, programs.get(secondShear, storage), third];
    return {
      format,
      drawTiles: (tiles, input, scratch) => this.#drawTiles(rotation, shears, tiles, input, target, scratch),
    };
  }

  #drawTiles(
    rotation: Rotation,
    shears: ThreePrograms,
    tiles: Tile[],
    source: Source,
    target: Target,
    { ping, pong }: PingPong<ScratchSurface>,
  ): void {
    const painter = this.#painter;
    const { layout, overscan, background, wrapping } = rotation;
    const uniforms = { u_overscan: overscan, u_background: colorFor(source, background) };

    fillBackground(painter, target, background);
    for (const tile of tiles) {
      const input =
        rotation.resizes.length > 0
          ? pickedInput(this.#picks!, tile, rotation, source)
          : sourceInput(inUnshearedFrame(nearestCopy(source, wrapping, tile.reach), layout));
      const [first, second, { shear }] = tile.stages;
      // x += α·y
      const once = shearIntoScratch(painter, shifting(shears[0]), first, withUniforms(input, uniforms), ping);
      // y += β·x
      const twice = shearIntoScratch(painter, shifting(shears[1]), second, once, pong);
      // x += α·y
      const output = inShearedFrame(target, tile.box, layout);
      const { x, y } = twice.held;
      const placing = {
        ...targetUniforms(output, { x: x + shear.offset, y }),
        ...shearUniforms(amongFragments(shear, output), 0),
      };
      painter.paint(shears[2], output, tile.visible, withUniforms(twice, placing));
    }
  }

  dispose(): void {
    this.#picks?.dispose();
  }
}

/** The third shear with its lines counted, and its direction taken, as the target's fragments have them. */
function amongFragments(shear: Shear, { toFragments }: Target): Shear {
  const [a, b, c, d] = toFragments;
  // Each is 1 or −1, as a target is only turned and mirrored.
  const [along, across] = [a + b, c + d];
  const firstLine = Math.floor(transform(invert(toFragments), { x: 0.5, y: 0.5 }).y);
  return { ...shear, start: along * centredShift(shear, firstLine), factor: along * across * shear.factor };
}
