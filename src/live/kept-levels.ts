import { LruCache } from '../cache/lru-cache.js';
import { Shared, type Memory } from '../cache/shared.js';
import { allHalvingsOf } from '../gpu/halve-pass.js';
import { MipLevels } from '../gpu/mip-levels.js';
import { halvesOneAxis, nameOf } from '../plan/halvings.js';
import { halvingsIn, type Rotation } from '../plan/rotation.js';
import type { HostSource } from '../request/checks/texture-source.js';

/** For a whole context. That is the levels of eight 12-megapixel photos. */
const MAX_BYTES = 2 ** 27;

/** A GPU allocates whole pages, so a level of a few texels costs about this much. */
const LEAST_LEVEL_BYTES = 4096;

const TEXEL_BYTES = { rgba8: 4, rgba16f: 8, rgba32f: 16 };

interface Kept extends Memory {
  levels: MipLevels;
  version: unknown;
}

/** The mip levels of the textures that come with a `version`. */
export class KeptLevels {
  readonly #gl: WebGL2RenderingContext;
  readonly #cache = new LruCache(MAX_BYTES);
  /** `askedAt` is by the cache's clock. */
  readonly #textures = new WeakMap<WebGLTexture, { id: number; askedAt: number }>();

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
  }

  /** Returns undefined where nothing is kept. Levels give way only if they have not been used since this texture last was. */
  levelsFor(owner: number, source: HostSource, rotation: Rotation): MipLevels | undefined {
    const { texture, version, format, isSrgb, alpha, held, toTexels } = source;
    if (version === undefined || !rotation.kernel || !rotation.mayZoom) return undefined;
    const cache = this.#cache;
    const { id, askedAt } = this.#textures.get(texture) ?? { id: cache.now(), askedAt: 0 };
    // A matrix that halves one axis alone has levels of other sizes.
    const isUneven = halvingsIn(rotation).some(halvesOneAxis);
    const chains = [allHalvingsOf(source, rotation), ...(isUneven ? [halvingsIn(rotation)] : [])];
    const key = [
      `${owner} ${id}`,
      format,
      isSrgb,
      alpha,
      held.width,
      held.height,
      toTexels,
      chains[chains.length - 1]!.map(nameOf),
    ].join();
    if (!cache.get(key)) {
      const bytes = chains[0]!.reduce((sum, _, level) => {
        const longest = (side: 'width' | 'height'): number =>
          Math.max(...chains.map((chain) => chain[level]?.size[side] ?? 0));
        return sum + Math.max(TEXEL_BYTES[format] * longest('width') * longest('height'), LEAST_LEVEL_BYTES);
      }, 0);
      const levels = new MipLevels(this.#gl);
      const made = new Shared<Kept>({ levels, version, bytes, dispose: () => levels.dispose() });
      cache.offer(key, made, 'used', askedAt);
      made.release();
    }
    this.#textures.set(texture, { id, askedAt: cache.now() });
    const kept = cache.get<Kept>(key)?.value;
    if (kept && !Object.is(kept.version, version)) [kept.version, kept.levels.contents.length] = [version, 0];
    return kept?.levels;
  }

  release(owner: number): void {
    this.#cache.clear(`${owner} `);
  }
}
