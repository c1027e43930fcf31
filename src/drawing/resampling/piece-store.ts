import type { LruCache, Rank } from '../../cache/lru-cache.js';
import { Shared } from '../../cache/shared.js';
import type { Piece } from './resampler.js';

/** How the pieces of one picture go into the cache. */
export interface Keeping {
  cache: LruCache;
  /** Starts every key. */
  name: string;
  rank: Rank;
  /** As for the cache's `offer`. */
  since: number;
}

/** The pieces of one picture, for one result. Those that it has given out stay until it is released, whatever the cache evicts. */
export class PieceStore {
  readonly #keeping: Keeping | undefined;
  readonly #held = new Map<string, Shared<Piece>>();

  /** A live picture's pieces are not kept. */
  constructor(keeping: Keeping | undefined) {
    this.#keeping = keeping;
  }

  get freeBytes(): number {
    return this.#keeping?.cache.freeBytes ?? 0;
  }

  has(key: string): boolean {
    return this.#held.has(key) || this.#cached(key, 'spare') !== undefined;
  }

  find(key: string): Piece | undefined {
    const cached = this.#held.has(key) ? undefined : this.#cached(key, this.#keeping?.rank);
    if (cached) this.#held.set(key, cached.share());
    return this.#held.get(key)?.value;
  }

  /** Takes the piece over, and returns it. */
  add(key: string, piece: Piece): Piece {
    this.#held.set(key, this.#offered(key, piece, this.#keeping?.rank));
    return piece;
  }

  /** Takes over a piece that this result does not need. */
  addSpare(key: string, piece: Piece): void {
    this.#offered(key, piece, 'spare').release();
  }

  release(): void {
    for (const piece of this.#held.values()) piece.release();
    this.#held.clear();
  }

  #cached(key: string, rank: Rank = 'spare'): Shared<Piece> | undefined {
    return this.#keeping?.cache.get<Piece>(`${this.#keeping.name} ${key}`, rank);
  }

  #offered(key: string, piece: Piece, rank: Rank = 'spare'): Shared<Piece> {
    const shared = new Shared(piece);
    this.#keeping?.cache.offer(`${this.#keeping.name} ${key}`, shared, rank, this.#keeping.since);
    return shared;
  }
}
