import { readCssColor, type CssColor } from '../../css/read-color.js';
import { hasCanvas2d } from '../../platform/canvas.js';
import type { Background } from './options.js';
import { mustBe } from './values.js';

/** Refuses text that is no CSS colour. An array is taken to be sRGB. */
export function checkColor(background: Background, wantsWideGamut = false): CssColor {
  if (typeof background !== 'string') return { levels: background, colorSpace: 'srgb' };
  const color = readCssColor(background, wantsWideGamut);
  if (color) return color;
  const forms = hasCanvas2d() ? 'a CSS colour' : 'a CSS colour name, #hex, rgb() or hsl()';
  throw mustBe('invalid-option', 'background', `${forms}, or [r, g, b, a]`, background);
}
