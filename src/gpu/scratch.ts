import type { PingPong } from '../geometry/tiling.js';
import type { Size } from '../types.js';
import { ScratchSurface, type ScratchLayout } from './scratch-surface.js';

function atLeast(size: Size, other = size): Size {
  return { width: Math.max(size.width, other.width), height: Math.max(size.height, other.height) };
}

/** One ping-pong pair for each layout in use. Pairs grow and never shrink. */
export class Scratch {
  readonly #gl: WebGL2RenderingContext;
  readonly #pairs = new Map<string, PingPong<ScratchSurface>>();

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
  }

  reserve(sizes: PingPong<Size>, layouts: PingPong<ScratchLayout>): PingPong<ScratchSurface> {
    const key = JSON.stringify(layouts);
    const held = this.#pairs.get(key);
    if (held?.ping.holds(sizes.ping) && held.pong.holds(sizes.pong)) return held;
    this.#free(key);
    const ping = new ScratchSurface(this.#gl, atLeast(sizes.ping, held?.ping.size), layouts.ping);
    try {
      const pair = { ping, pong: new ScratchSurface(this.#gl, atLeast(sizes.pong, held?.pong.size), layouts.pong) };
      this.#pairs.set(key, pair);
      return pair;
    } catch (error) {
      ping.dispose();
      throw error;
    }
  }

  /** Frees all memory. The next `reserve` takes it anew. */
  release(): void {
    for (const key of this.#pairs.keys()) this.#free(key);
  }

  #free(key: string): void {
    this.#pairs.get(key)?.ping.dispose();
    this.#pairs.get(key)?.pong.dispose();
    this.#pairs.delete(key);
  }
}
