import { inverseSrgbCurve, srgbCurve } from '../../pixels/srgb.js';
import { checkColor } from '../../request/checks/color.js';
import type { Background } from '../../request/checks/options.js';

/** What happens to a texture's values on their way to the screen. */
export interface ColorPath {
  /** Whether the GPU decodes them as a shader reads them, as it does an sRGB texture's. */
  isDecoded: boolean;
  /** Whether a later shader encodes them to sRGB. */
  isEncoded: boolean;
  isPremultiplied: boolean;
}

/** The values to store so that the screen shows a CSS colour. An array is in the texture's own values already. */
export function storedBackground(
  background: Background,
  { isDecoded, isEncoded, isPremultiplied }: ColorPath,
): Background {
  if (typeof background !== 'string') return background;
  const [r, g, b, a] = checkColor(background).levels;
  // A canvas wants the colour times its alpha. The engine multiplies by that again, so it is divided out at the end.
  const cover = isPremultiplied && a > 0 ? a / 255 : 1;
  const stored = (level: number): number => {
    const shown = (cover * level) / 255;
    const read = isEncoded ? srgbCurve(shown) : shown;
    return (255 * (isDecoded ? inverseSrgbCurve(read) : read)) / cover;
  };
  return [stored(r), stored(g), stored(b), a];
}
