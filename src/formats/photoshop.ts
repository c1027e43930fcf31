import { bytesOf, hasText, join, numberAt, type Bytes } from './bytes.js';
import type { Density } from './header.js';

// Photoshop's image resources, as a JPEG's segment or a PNG's raw profile holds them.

const SIGNATURE = '8BIM';

const IDS = { resolution: 0x03ed, iptc: 0x0404 };

/** A resource's content, in the same memory. Empty if there is none. */
export function resourceIn(resources: Bytes, name: keyof typeof IDS): Bytes {
  for (let at = 0; hasText(resources, at, SIGNATURE);) {
    // A resource's name, with its length, is padded to an even count, and so is its content.
    const start = at + 6 + (((resources[at + 6] ?? 0) + 2) & ~1) + 4;
    const length = numberAt(resources, start - 4, 4);
    if (numberAt(resources, at + 4, 2) === IDS[name]) return resources.subarray(start, start + length);
    at = start + length + (length % 2);
  }
  return resources.subarray(0, 0);
}

export function resourceOf(name: keyof typeof IDS, content: Bytes): Bytes {
  const padding = content.length % 2 ? [0] : [];
  return join([SIGNATURE, bytesOf(IDS[name], 2), [0, 0], bytesOf(content.length, 4), content, padding]);
}

/** In place. Each axis has its pixels an inch with 16 fraction bits, and then the units in which Photoshop displays them. */
export function overwriteResolution(resources: Bytes, { x, y }: Density): void {
  const resolution = resourceIn(resources, 'resolution');
  if (resolution.length === 16) [x, y].forEach((each, axis) => resolution.set(bytesOf(each * 2 ** 16, 4), 8 * axis));
}
