import { RotationError } from '../errors.js';
import { splitBox } from '../geometry/box.js';
import { MAX_TILE_SIDE, planTile, scratchSide } from '../geometry/tile.js';
import { activeKernel, type Rotation } from '../rotation.js';
import type { Size } from '../types.js';
import { checkContext } from './context.js';
import type { Source, Target } from './endpoints.js';
import type { Format } from './formats.js';
import { Painter } from './painter.js';
import { SmoothPasses } from './smooth-passes.js';
import { colorFor } from './uniforms.js';
import { WholePasses } from './whole-passes.js';

const MIN_TILE_SIDE = 16;

/**
 * Rotates a texture into a framebuffer: the one engine behind every GPU entry point.
 * It expects the state that `resetState` sets, changes bindings freely, and ends with its context's loss.
 */
export class Engine {
  readonly #painter: Painter;
  readonly #whole: WholePasses;
  readonly #smooth: SmoothPasses;
  readonly #maxSide: number;
  readonly #maxTileSide: number;

  constructor(gl: WebGL2RenderingContext, maxTileSide = MAX_TILE_SIDE) {
    this.#maxTileSide = maxTileSide;
    const viewportLimits = gl.getParameter(gl.MAX_VIEWPORT_DIMS) as Int32Array | null;
    this.#maxSide = Math.min(gl.getParameter(gl.MAX_TEXTURE_SIZE) as number, ...(viewportLimits ?? []));
    checkContext(gl);
    this.#painter = new Painter(gl);
    this.#whole = new WholePasses(this.#painter);
    this.#smooth = new SmoothPasses(this.#painter);
  }

  get isAlive(): boolean {
    return this.#painter.isAlive;
  }

  checkFits(name: string, { width, height }: Size): void {
    if (width <= this.#maxSide && height <= this.#maxSide) return;
    throw new RotationError(
      'too-large',
      `${name} is ${width}×${height}, past this device's limit of ${this.#maxSide} px a side. ` +
        'Use rotate(), which works in tiles.',
    );
  }

  /** The largest tile whose scratch fits the device. Halved for 32-bit floats, to take no more memory. */
  tileSide(format: Format): number {
    let side = format === 'rgba32f' ? this.#maxTileSide / 2 : this.#maxTileSide;
    while (side > MIN_TILE_SIDE && scratchSide(side) > this.#maxSide) side /= 2;
    return side;
  }

  /** Compiles what any angle needs with this filter, so that an animation does not stall when it reaches 90°. */
  prepareForAnyAngle({ kernel }: Rotation, source: Source, target: Target): void {
    this.#whole.compile(source, target, !kernel);
    if (kernel) this.#smooth.compile(kernel, source.format);
  }

  /** Draws `target.box` of the rotation's output. */
  draw(rotation: Rotation, source: Source, target: Target): void {
    if (!rotation.layout.needsShears) return this.#whole.copy(rotation, source, target);

    const kernel = activeKernel(rotation);
    const tileSide = this.tileSide(source.format);
    const side = scratchSide(tileSide, rotation.layout.source);
    this.#painter.fill(target, colorFor(target, rotation.background));
    for (const box of splitBox(target.box, tileSide)) {
      const tile = planTile(rotation, box);
      if (tile && kernel) this.#smooth.drawTile(rotation, kernel, tile, source, target, side);
      else if (tile) this.#whole.drawTile(rotation, tile, source, target, side);
    }
  }

  releaseScratch(): void {
    this.#whole.scratch.release();
    this.#smooth.scratch.release();
  }

  dispose(): void {
    this.releaseScratch();
    this.#smooth.dispose();
    this.#painter.dispose();
  }
}
