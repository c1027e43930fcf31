import { hasCode, RotationError } from '../../errors.js';
import { atLeast, holds } from '../../plan/geometry/box.js';
import type { PingPong } from '../../plan/tiling.js';
import type { Size } from '../../types.js';
import { rendererOf } from './context.js';
import type { ScratchFormat } from './formats.js';
import { invalidatesCheaply } from './invalidation.js';
import { ScratchSurface } from './scratch-surface.js';

/** One ping-pong pair for each format in use. Pairs grow and never shrink. */
export class Scratch {
  readonly #gl: WebGL2RenderingContext;
  readonly #supported = new Map<ScratchFormat, boolean>();
  readonly #pairs = new Map<ScratchFormat, PingPong<ScratchSurface>>();

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
  }

  /** Returns the first of these that this device can draw into, which is found by allocating a small surface. */
  choose(formats: ScratchFormat[]): ScratchFormat {
    const format = formats.find((each) => this.#supports(each));
    if (format) return format;
    throw new RotationError(
      'no-webgl2',
      `${rendererOf(this.#gl)} cannot draw rightly into ${formats.map(({ layers, internal }) => `${layers}×${internal}`).join(' or ')}. ` +
        "Use rotatePixels, or rotate with backend: 'auto'.",
    );
  }

  /** For a format that has given a wrong picture. */
  markUnsupported(format: ScratchFormat): void {
    this.#supported.set(format, false);
    this.#free(format);
  }

  reserve(sizes: PingPong<Size>, format: ScratchFormat): PingPong<ScratchSurface> {
    const held = this.#pairs.get(format);
    if (held && holds(held.ping.size, sizes.ping) && holds(held.pong.size, sizes.pong)) return held;
    this.#free(format);
    const ping = new ScratchSurface(this.#gl, atLeast(sizes.ping, held?.ping.size), format, format.groups.ping);
    try {
      const pair = {
        ping,
        pong: new ScratchSurface(this.#gl, atLeast(sizes.pong, held?.pong.size), format, format.groups.pong),
      };
      ping.isDiscardable = pair.pong.isDiscardable = invalidatesCheaply(this.#gl, ping.framebuffer, format);
      this.#pairs.set(format, pair);
      return pair;
    } catch (error) {
      ping.dispose();
      throw error;
    }
  }

  /** Frees all memory. The next `reserve` takes it anew. */
  release(): void {
    for (const format of this.#pairs.keys()) this.#free(format);
  }

  #supports(format: ScratchFormat): boolean {
    if (!this.#supported.has(format)) {
      try {
        new ScratchSurface(this.#gl, format.groups.ping, format, format.groups.ping).dispose();
        this.#supported.set(format, true);
      } catch (error) {
        if (!hasCode(error, 'too-large')) throw error;
        this.#supported.set(format, false);
      }
    }
    return this.#supported.get(format)!;
  }

  #free(format: ScratchFormat): void {
    this.#pairs.get(format)?.ping.dispose();
    this.#pairs.get(format)?.pong.dispose();
    this.#pairs.delete(format);
  }
}
