import { boundsOf, cornersOf } from '../plan/geometry/box.js';
import type { Halving } from '../plan/resize.js';
import { halvingsIn, type Rotation } from '../plan/rotation.js';
import { LARGEST_TILE, planTiles, tileBudgetFor, type TileBudget } from '../plan/tiling.js';
import type { Size } from '../types.js';
import { compileCopy, drawCopy } from './copy-pass.js';
import type { Source, Target } from './endpoints.js';
import { checkContext } from './gl/context.js';
import { FORMATS, type Format } from './gl/formats.js';
import { invalidate } from './gl/invalidation.js';
import { Painter, type Destination } from './gl/painter.js';
import type { Program } from './gl/programs.js';
import { Scratch } from './gl/scratch.js';
import { HalvePass } from './halve-pass.js';
import { NearestPasses } from './nearest-passes.js';
import type { ShearPasses } from './shear-pass.js';
import { SmoothPasses } from './smooth-passes.js';
import { fillBackground } from './uniforms.js';

/** The most that one source may ask for. With 8-bit pictures, that is 64 MB for a smooth filter and 32 for `nearest`. */
const MAX_SCRATCH_PIXELS = 8_000_000;

/** The programs that one rotation may draw with. */
interface Prepared {
  copy: Program;
  shears: ShearPasses;
}

/**
 * Rotates a texture into a framebuffer: the one engine behind every GPU entry point.
 *
 *     source ─ x += α·y → ping ─ y += β·x → pong ─ x += α·y → target
 *
 * The `drawTiles` of each filter family runs those three lines for each tile. They scale as they go.
 * The engine expects the state that `GlState` sets, changes bindings freely, and ends with its context's loss.
 */
export class Engine {
  /** Of a texture and of a viewport, on this device. */
  readonly maxSide: number;
  readonly #painter: Painter;
  readonly #scratch: Scratch;
  readonly #nearest: NearestPasses;
  readonly #smooth: SmoothPasses;
  readonly #halve: HalvePass;
  readonly #largestTile: Size;

  constructor(gl: WebGL2RenderingContext, largestTile = LARGEST_TILE) {
    this.#largestTile = largestTile;
    const viewportLimits = gl.getParameter(gl.MAX_VIEWPORT_DIMS) as Int32Array | null;
    this.maxSide = Math.min(gl.getParameter(gl.MAX_TEXTURE_SIZE) as number, ...(viewportLimits ?? []));
    checkContext(gl);
    this.#painter = new Painter(gl);
    this.#scratch = new Scratch(gl);
    this.#nearest = new NearestPasses(this.#painter, this.#scratch);
    this.#smooth = new SmoothPasses(this.#painter, this.#scratch);
    this.#halve = new HalvePass(this.#painter);
  }

  get isAlive(): boolean {
    return this.#painter.isAlive;
  }

  /** The largest tile whose scratch fits the device and the budget, which 32-bit floats spend twice as fast. */
  tileBudget(rotation: Rotation, format: Format): TileBudget {
    return tileBudgetFor(
      rotation,
      this.#largestTile,
      this.maxSide,
      MAX_SCRATCH_PIXELS / (format === 'rgba32f' ? 2 : 1),
    );
  }

  /** Saves the calls that each `draw` makes to begin. Nobody else may change bindings during `work`. */
  session<T>(work: () => T): T {
    return this.#painter.session(work);
  }

  /** Lists the programs and takes the memory that any angle needs, and any scale of a zoom, so that an animation does not stall on its way. */
  prepare(rotation: Rotation, source: Source, target: Target): Prepared {
    const { kernel, mayZoom } = rotation;
    const prepared = {
      copy: compileCopy(this.#painter, rotation, source, target),
      shears: this.#compileShears(rotation, source, target),
    };
    if (mayZoom) this.#scratch.reserve(this.tileBudget(rotation, source.format).scratch, prepared.shears.format);
    if (!mayZoom || !kernel) return prepared;
    this.#halve.prepare(source, rotation);
    // At other scales the shears read the other of the two: the sRGB texture, or a halved copy in plain bytes.
    if (source.isSrgb)
      this.#smooth.compile(rotation, kernel, { ...source, isSrgb: rotation.resizes.length > 0 }, target);
    return prepared;
  }

  /** Compiles without blocking what `prepare` lists during `work`. Otherwise the next draw does, and blocks. */
  compileInBackground(work: () => void): Promise<void> {
    return this.#painter.programs.compileInBackground(work);
  }

  /** Draws `target.box` of the rotation's output. `prepared` is what `prepare` has just returned for the same arguments. */
  draw(rotation: Rotation, source: Source, target: Target, prepared?: Prepared): void {
    const painter = this.#painter;
    this.session(() => {
      if (target.isWhole) invalidate(painter.gl, target.framebuffer);
      if (!rotation.layout.needsShears) {
        return drawCopy(
          painter,
          prepared?.copy ?? compileCopy(painter, rotation, source, target),
          rotation,
          source,
          target,
        );
      }
      const tileBudget = this.tileBudget(rotation, source.format);
      const tiles = planTiles(rotation, target.box, tileBudget);
      if (tiles.length === 0) return fillBackground(painter, target, rotation.background);

      const shears = prepared?.shears ?? this.#compileShears(rotation, source, target);
      const reads = boundsOf(tiles.flatMap((tile) => cornersOf(tile.reads)));
      const halvings = halvingsIn(rotation);
      const input = halvings.length > 0 ? this.#halve.reduce(halvings, source, reads) : source;
      const scratch = this.#scratch.reserve(tileBudget.scratch, shears.format);
      shears.drawTiles(tiles, input, scratch);
      const [first, second] = tiles[0]!.stages;
      scratch.ping.discard(first.box);
      scratch.pong.discard(second.box);
    });
  }

  /** Draws one frame of an animation, whose next frame may come at any angle. */
  drawFrame(rotation: Rotation, source: Source, target: Target): void {
    this.draw(rotation, source, target, this.prepare(rotation, source, target));
  }

  /** Draws `destination.box` of one halving, for a picture that comes in pieces. */
  drawHalved(halving: Halving, source: Source, destination: Destination): void {
    this.session(() => this.#halve.draw(halving, source, destination));
  }

  /** Gives up the scratch format that a filter is using, for a narrower one. Throws `no-webgl2` if there is none. */
  useNarrowerScratch({ kernel }: Rotation, format: Format): void {
    const formats = FORMATS[format].scratch[kernel ? 'smooth' : 'nearest'];
    this.#scratch.markUnsupported(this.#scratch.choose(formats));
    this.#scratch.choose(formats);
  }

  releaseScratch(): void {
    this.#scratch.release();
  }

  dispose(): void {
    this.releaseScratch();
    for (const part of [this.#smooth, this.#halve, this.#nearest, this.#painter]) part.dispose();
  }

  #compileShears(rotation: Rotation, source: Source, target: Target): ShearPasses {
    if (!rotation.kernel) return this.#nearest.compile(rotation, source, target);
    // A halved copy is plain bytes.
    const input = halvingsIn(rotation).length > 0 ? { ...source, isSrgb: false } : source;
    return this.#smooth.compile(rotation, rotation.kernel, input, target);
  }
}
