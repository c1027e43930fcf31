/** In milliseconds. A view that has lasted this long is at rest. It is longer than a frame, and shorter than a glance. */
const REST_MS = 100;

/** Pictures that follow each other more slowly than this are slides, and each is sharpened. */
const SLOWEST_FRAME_MS = 1200;

interface Occupant {
  id: number;
  arrivedAt: number;
  /** How long the picture before it stayed. */
  interval: number;
}

/**
 * Says how long to wait before a picture is sharpened. Where one picture follows another in the same place, as those of a slow
 * camera do, that is until the next is overdue. Else each would flicker from soft to sharp.
 */
export class RestTimes {
  #lastFrame = new Map<string, Occupant>();
  #frame = new Map<string, Occupant>();

  /** Notes that this picture is drawn at this place, and returns the wait. */
  waitFor(id: number, place: string): number {
    // Pictures may lie exactly on top of each other.
    while (this.#frame.has(place)) place += '+';
    const last = this.#lastFrame.get(place);
    const now = performance.now();
    const occupant = last?.id === id ? last : { id, arrivedAt: now, interval: now - (last?.arrivedAt ?? now) };
    this.#frame.set(place, occupant);
    return occupant.interval > SLOWEST_FRAME_MS ? REST_MS : Math.max(REST_MS, 2 * occupant.interval);
  }

  endFrame(): void {
    [this.#lastFrame, this.#frame] = [this.#frame, new Map()];
  }
}
