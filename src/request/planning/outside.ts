import type { Levels } from '../../css/parse-color.js';
import { convertColor, PROFILES } from '../../pixels/color-profile.js';
import { hasAlpha, type Encoding } from '../../pixels/pixels.js';
import type { Color, Outside } from '../../plan/edges.js';
import { checkColor } from '../checks/color.js';
import type { Background, ResolvedOptions } from '../checks/options.js';
import { mustBe } from '../checks/values.js';

/** What lies past a picture of this encoding. */
export function resolveOutside({ edges, background, fillValue }: ResolvedOptions, encoding: Encoding): Outside {
  if (fillValue === undefined) return { edges, background: backgroundColor(background, encoding) };
  const share = fillShare(fillValue, encoding);
  return { edges: 'fill', background: [share, share, share, share] };
}

/** The value as a share of full. A float may be rounded, but must not overflow. */
function fillShare(value: number, { depth }: Encoding): number {
  if (depth === 32) {
    if (Number.isFinite(Math.fround(value)) === Number.isFinite(value)) return Math.fround(value);
    throw mustBe('invalid-option', 'fillValue', 'a number that a 32-bit float can hold', value);
  }
  const full = 2 ** depth - 1;
  if (Number.isInteger(value) && value >= 0 && value <= full) return value / full;
  throw mustBe('invalid-option', 'fillValue', `a whole number from 0 to ${full} for ${depth}-bit data`, value);
}

function backgroundColor(background: Background, encoding: Encoding): Color {
  const [r, g, b, a] = resolveColor(background, encoding);
  const { depth, channels } = encoding;
  const grey = r === g && g === b ? r : 0.2126 * r + 0.7152 * g + 0.0722 * b;
  // Rounded here, so that every back end and every pass paints the same values.
  const steps = depth === 8 ? 1 : 257;
  const share = (level: number): number => (depth === 32 ? level : Math.round(level * steps) / steps) / 255;
  const [red, green, blue] = channels > 2 ? [r, g, b] : [grey, grey, grey];
  return [share(red), share(green), share(blue), hasAlpha(encoding) ? share(a) : 1];
}

/**
 * The background in the picture's own values. An array is in the picture's colour space already, and CSS is converted to
 * it. Both go on to a profile that the picture carries from its file.
 */
function resolveColor(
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
