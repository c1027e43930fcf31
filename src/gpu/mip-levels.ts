import type { Box } from '../plan/geometry/box.js';
import type { Size } from '../types.js';
import { FlatSurface } from './gl/flat-surface.js';
import { FORMATS, type Format } from './gl/formats.js';

/** The memory for a picture's halved copies, and what it holds. */
export class MipLevels {
  /** By level, the name of the halving that made it and the box of it that is held. Empty this when the picture changes. */
  readonly contents: { name: string; held: Box }[] = [];
  readonly #gl: WebGL2RenderingContext;
  /** By format and level, so that a host which mixes formats does not allocate on every call. */
  readonly #surfaces: Record<string, FlatSurface> = {};

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
  }

  /** A level that has to grow loses its picture. */
  surfaceFor(level: number, size: Size, format: Format): FlatSurface {
    const surface = (this.#surfaces[format + level] ??= new FlatSurface(this.#gl));
    if (surface.reserve(size, FORMATS[format].storage)) this.contents.splice(level);
    return surface;
  }

  dispose(): void {
    for (const surface of Object.values(this.#surfaces)) surface.dispose();
  }
}
