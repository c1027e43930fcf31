export interface Cached {
  readonly bytes: number;
  dispose(): void;
}

/** What an entry costs besides its pixels. It bounds the number of tiny entries. */
const ENTRY_BYTES = 1024;

/** Owns what is put into it, and disposes of the least recently used to stay within `maxBytes`. */
export class LruCache<Entry extends Cached> {
  readonly #maxBytes: number;
  /** Oldest first. */
  readonly #used = new Map<string, Entry>();
  /** Entries that nobody has asked for yet. They go before any that has been used. */
  readonly #spare = new Map<string, Entry>();
  #bytes = 0;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  get(key: string): Entry | undefined {
    const entry = this.#used.get(key) ?? this.#spare.get(key);
    if (!entry) return undefined;
    this.#spare.delete(key);
    this.#used.delete(key);
    this.#used.set(key, entry);
    return entry;
  }

  put(key: string, entry: Entry): void {
    this.#add(this.#used, key, entry);
  }

  /** Keeps an entry only if it pushes out none that is in use. Else a scene of large photos would evict its own results. */
  putSpare(key: string, entry: Entry): void {
    this.#add(this.#spare, key, entry);
  }

  delete(key: string): void {
    const entry = this.#used.get(key) ?? this.#spare.get(key);
    if (!entry) return;
    this.#used.delete(key);
    this.#spare.delete(key);
    this.#bytes -= costOf(entry);
    entry.dispose();
  }

  clear(): void {
    for (const key of [...this.#spare.keys(), ...this.#used.keys()]) this.delete(key);
  }

  #add(entries: Map<string, Entry>, key: string, entry: Entry): void {
    this.delete(key);
    if (costOf(entry) > this.#maxBytes) return entry.dispose();
    entries.set(key, entry);
    this.#bytes += costOf(entry);
    for (const oldest of [this.#spare, this.#used]) {
      for (const oldKey of oldest.keys()) {
        if (this.#bytes <= this.#maxBytes) return;
        this.delete(oldKey);
      }
    }
  }
}

function costOf({ bytes }: Cached): number {
  return bytes + ENTRY_BYTES;
}
