import type { Axis } from '../geometry/shear.js';
import type { Storage } from './formats.js';
import type { Surface } from './surface.js';

type SurfaceMaker = (gl: WebGL2RenderingContext, side: number, storage: Storage, axis: Axis) => Surface;

/** The ping-pong pair that passes write in turn, one pair for each storage. Pairs grow and never shrink. */
export class Scratch {
  readonly #gl: WebGL2RenderingContext;
  readonly #createSurface: SurfaceMaker;
  readonly #pairs = new Map<Storage, { side: number; ping: Surface; pong: Surface }>();

  constructor(gl: WebGL2RenderingContext, createSurface: SurfaceMaker) {
    this.#gl = gl;
    this.#createSurface = createSurface;
  }

  reserve(side: number, storage: Storage): { ping: Surface; pong: Surface } {
    const held = this.#pairs.get(storage);
    if (held && held.side >= side) return held;
    this.#free(storage);
    const create = (axis: Axis): Surface => this.#createSurface(this.#gl, side, storage, axis);
    const pair = { side, ping: create('x'), pong: create('y') };
    this.#pairs.set(storage, pair);
    return pair;
  }

  /** Frees all memory. The next `reserve` takes it anew. */
  release(): void {
    for (const storage of this.#pairs.keys()) this.#free(storage);
  }

  #free(storage: Storage): void {
    this.#pairs.get(storage)?.ping.dispose();
    this.#pairs.get(storage)?.pong.dispose();
    this.#pairs.delete(storage);
  }
}
