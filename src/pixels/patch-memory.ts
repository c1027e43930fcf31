import type { Box } from '../plan/geometry/box.js';
import type { Patch } from './patch.js';
import { allocate, ARRAY_CLASSES, type Encoding } from './pixels.js';

/** Memory for one patch after another, as first touching new memory can cost more than the work that is done in it. */
export class PatchMemory {
  #buffer = new ArrayBuffer(0);
  #input: PatchMemory | undefined;

  /** The memory for the patch that this one is made from. */
  get input(): PatchMemory {
    return (this.#input ??= new PatchMemory());
  }

  /** Its data may be anything, and lasts until the next call. */
  patchFor({ x, y, width, height }: Box, { depth, channels }: Pick<Encoding, 'depth' | 'channels'>): Patch {
    const length = channels * width * height;
    const bytes = (length * depth) / 8;
    // With some to spare, as the next patch is seldom quite the same size.
    if (this.#buffer.byteLength < bytes)
      this.#buffer = allocate(
        { width, height },
        () => new ArrayBuffer(bytes + Math.min(Math.ceil(bytes / 8), 2 ** 20)),
      );
    return { x, y, width, height, channels, data: new ARRAY_CLASSES[depth](this.#buffer, 0, length) };
  }

  /** The same, with zeros. */
  zerosFor(box: Box, encoding: Pick<Encoding, 'depth' | 'channels'>): Patch {
    const patch = this.patchFor(box, encoding);
    patch.data.fill(0);
    return patch;
  }
}
