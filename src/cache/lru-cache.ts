import type { Memory, Shared } from './shared.js';

/** What an entry costs besides its pixels. It bounds the number of tiny entries. */
const ENTRY_BYTES = 1024;

interface Entry {
  item: Shared<Memory>;
  cost: number;
  usedAt: number;
}

/** A spare entry is one that no frame has needed. It never evicts an entry in use, and it is the first that one evicts. */
export type Rank = 'used' | 'spare';

/** Shares what is put into it, and releases the least recently used to stay within `maxBytes`. */
export class LruCache {
  readonly maxBytes: number;
  /** Oldest first. */
  readonly #entries = { used: new Map<string, Entry>(), spare: new Map<string, Entry>() };
  readonly #bytes = { used: 0, spare: 0 };
  #clock = 0;

  constructor(maxBytes: number) {
    this.maxBytes = maxBytes;
  }

  get freeBytes(): number {
    return this.maxBytes - this.#bytes.used - this.#bytes.spare;
  }

  /** A moment after every use so far, and before every later one. */
  now(): number {
    return ++this.#clock;
  }

  /** Counts as a use, unless the rank is `'spare'`. The caller knows by the key what the value is. */
  get<Value extends Memory>(key: string, rank: Rank = 'used'): Shared<Value> | undefined {
    const entry = this.#entries.used.get(key) ?? this.#entries.spare.get(key);
    if (entry && rank === 'used') {
      this.#take(key);
      this.#insert(key, entry.item, rank);
    }
    return entry?.item as Shared<Value> | undefined;
  }

  put(key: string, item: Shared<Memory>): void {
    this.#take(key)?.item.release();
    if (costOf(item.value) > this.maxBytes) return;
    this.#insert(key, item.share(), 'used');
    for (const rank of ['spare', 'used'] as const) this.#evict(rank, Infinity, 0);
  }

  /**
   * Keeps an item only if it evicts nothing that has been used `since` then. A scene that is larger than the cache so keeps
   * most of itself. With `put`, each picture would evict the one that is needed next.
   */
  offer(key: string, item: Shared<Memory>, rank: Rank, since: number): void {
    this.#take(key)?.item.release();
    if (!this.hasRoomFor(item.value, since)) return;
    this.#evict('used', since, costOf(item.value));
    this.#evict('spare', Infinity, costOf(item.value));
    this.#insert(key, item.share(), rank);
  }

  /** Whether `offer` would keep so much. */
  hasRoomFor(memory: Pick<Memory, 'bytes'>, since: number): boolean {
    let lacking = costOf(memory) - this.freeBytes - this.#bytes.spare;
    for (const { cost, usedAt } of this.#entries.used.values()) {
      if (lacking <= 0 || usedAt >= since) break;
      lacking -= cost;
    }
    return lacking <= 0;
  }

  /** Releases the entries whose keys start so. */
  clear(prefix = ''): void {
    for (const key of [...this.#entries.spare.keys(), ...this.#entries.used.keys()])
      if (key.startsWith(prefix)) this.#take(key)!.item.release();
  }

  #evict(rank: Rank, before: number, wantedFree: number): void {
    for (const [key, { usedAt }] of this.#entries[rank]) {
      if (this.freeBytes >= wantedFree || usedAt >= before) return;
      this.#take(key)!.item.release();
    }
  }

  #insert(key: string, item: Shared<Memory>, rank: Rank): void {
    const cost = costOf(item.value);
    this.#entries[rank].set(key, { item, cost, usedAt: this.now() });
    this.#bytes[rank] += cost;
  }

  #take(key: string): Entry | undefined {
    const rank = this.#entries.used.has(key) ? 'used' : 'spare';
    const entry = this.#entries[rank].get(key);
    this.#entries[rank].delete(key);
    this.#bytes[rank] -= entry?.cost ?? 0;
    return entry;
  }
}

function costOf({ bytes }: Pick<Memory, 'bytes'>): number {
  return bytes + ENTRY_BYTES;
}
