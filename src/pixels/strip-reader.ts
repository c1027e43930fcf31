import { intersection } from '../plan/geometry/box.js';
import type { Size } from '../types.js';
import { PatchMemory } from './patch-memory.js';
import type { PatchReader } from './patch-reader.js';
import { pastePatch, type Patch } from './patch.js';
import type { Encoding } from './pixels.js';

/**
 * Reads a picture that can be made only from the top down. `fill` is given one strip of `stripRows` after another, as the reads
 * reach them. A strip is kept until its rows are passed, and its memory then takes a later one.
 */
export function stripReader(
  size: Size,
  encoding: Encoding,
  stripRows: number,
  fill: (strip: Patch) => Promise<void>,
): PatchReader {
  const held: { strip: Patch; memory: PatchMemory }[] = [];
  const idle: PatchMemory[] = [];
  let [filled, passed] = [0, 0];
  let filling = Promise.resolve();

  const dropPassed = (): void => {
    while (held[0] && held[0].strip.y + held[0].strip.height <= passed) idle.push(held.shift()!.memory);
  };
  // One at a time, as several tiles may ask at once.
  const fillTo = (end: number): Promise<void> =>
    (filling = filling.then(async () => {
      for (dropPassed(); filled < end; dropPassed()) {
        const box = { x: 0, y: filled, width: size.width, height: Math.min(stripRows, size.height - filled) };
        const memory = idle.pop() ?? new PatchMemory();
        const strip = memory.patchFor(box, encoding);
        await fill(strip);
        held.push({ strip, memory });
        filled += box.height;
      }
    }));

  return {
    size,
    encoding,
    async read(box, memory) {
      if (box.y < passed) throw new Error(`Row ${box.y} is read after it was passed.`);
      await fillTo(box.y + box.height);
      const under = held.filter(({ strip }) => intersection(strip, box));
      if (under.length === 1) return under[0]!.strip;
      const patch = memory.patchFor(box, encoding);
      for (const { strip } of under) pastePatch(patch, strip, intersection(strip, box));
      return patch;
    },
    passRows: (end) => fillTo(Math.min((passed = end), size.height)),
    close() {
      held.length = idle.length = 0;
    },
  };
}
