import type { Levels } from '../../css/parse-color.js';
import { convertColor, PROFILES } from '../../pixels/color-profile.js';
import type { Encoding } from '../../pixels/pixels.js';
import { checkColor } from '../checks/color.js';
import type { Background } from '../checks/options.js';

/**
 * The background in the picture's own values. An array is in the picture's colour space already, and CSS is converted to
 * it. Both go on to a profile that the picture carries from its file.
 */
export function resolveColor(
  background: Background,
  { colorSpace, profile }: Pick<Encoding, 'colorSpace' | 'profile'>,
): Levels {
  const target = profile ?? PROFILES[colorSpace];
  const given =
    typeof background === 'string'
      ? checkColor(background, target !== PROFILES.srgb)
      : { levels: background, colorSpace };
  if (PROFILES[given.colorSpace] === target) return given.levels;
  const [r, g, b, a] = given.levels;
  const [red, green, blue] = convertColor([r / 255, g / 255, b / 255], PROFILES[given.colorSpace], target);
  return [255 * red, 255 * green, 255 * blue, a];
}
