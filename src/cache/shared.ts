export interface Memory {
  readonly bytes: number;
  dispose(): void;
}

/** Memory that is freed when its last user has released it. So the cache can evict what is still being read or shown. */
export class Shared<Value extends Memory> {
  readonly value: Value;
  #users = 1;

  /** Its maker is the first user. */
  constructor(value: Value) {
    this.value = value;
  }

  share(): this {
    this.#users++;
    return this;
  }

  release(): void {
    if (--this.#users === 0) this.value.dispose();
  }
}
