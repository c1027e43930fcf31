import type { FramePlacement } from '../../formats/header.js';
import { createPatch, indexIn, pastePatch, type Patch } from '../../pixels/patch.js';
import { fullValue } from '../../pixels/pixels.js';
import { boxOf } from '../../plan/geometry/box.js';
import type { Size } from '../../types.js';

/** What a file stores of one frame, as straight RGBA. */
export interface FramePart extends Omit<FramePlacement, 'box'> {
  patch: Patch;
}

/** Gives each frame of an animation whole, in pixels of its own. Straight alpha keeps the colour of faint pixels. */
export async function* composeFrames(
  size: Size,
  parts: () => AsyncGenerator<FramePart>,
): AsyncGenerator<{ pixels: Patch; milliseconds: number }, undefined> {
  let screen: Patch | undefined;
  for await (const { patch, milliseconds, blends, disposal } of parts()) {
    screen ??= createPatch(boxOf(size), patch);
    const pixels = { ...screen, data: screen.data.slice() };
    if (blends) blendOver(pixels, patch);
    else pastePatch(pixels, patch);

    if (disposal !== 'restore') screen.data.set(pixels.data);
    if (disposal === 'clear') pastePatch(screen, createPatch(patch, patch));
    yield { pixels, milliseconds };
  }
}

function blendOver(target: Patch, patch: Patch): void {
  const [to, from, full] = [target.data, patch.data, fullValue(patch)];
  for (let y = patch.y, i = 0; y < patch.y + patch.height; y++) {
    for (let x = 0, o = indexIn(target, patch.x, y); x < patch.width; x++, i += 4, o += 4) {
      const above = from[i + 3]!;
      const below = to[o + 3]! * (1 - above / full);
      if (above === 0) continue;
      for (let channel = 0; channel < 3; channel++)
        to[o + channel] = Math.round((above * from[i + channel]! + below * to[o + channel]!) / (above + below));
      to[o + 3] = Math.round(above + below);
    }
  }
}
