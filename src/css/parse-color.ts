import colorNames from 'color-name';
import { clamp } from '../plan/geometry/box.js';

/** Straight RGBA, from 0 to 255. */
export type Levels = readonly [r: number, g: number, b: number, a: number];

const NUMBER = String.raw`[+-]?(?:\d*\.)?\d+(?:e[+-]?\d+)?`;

/** CSS has two syntaxes. With commas, the three of `rgb()` are of one kind, and the last two of `hsl()` are percentages. */
const FUNCTIONAL = /* @__PURE__ */ (() => {
  const [plain, percent, either, hue] = ['', '%', '%?', '(?:deg)?'].map((unit) => String.raw`\s*${NUMBER}${unit}\s*`);
  const withCommas = (...parts: unknown[]): string => `${parts.join()}(?:,${either})?`;
  const withSpaces = (first: unknown): string => String.raw`${first}\s${either}\s${either}(?:/${either})?`;
  const rgb = [withCommas(plain, plain, plain), withCommas(percent, percent, percent), withSpaces(either)];
  const hsl = [withCommas(hue, percent, percent), withSpaces(hue)];
  return new RegExp(String.raw`^(?:rgba?\((?:${rgb.join('|')})|hsla?\((?:${hsl.join('|')}))\)$`);
})();

/** The common forms of an sRGB colour. Node has no CSS parser, and a canvas would round translucent colours. */
export function parseCssColor(text: string): Levels | undefined {
  const css = text.trim().toLowerCase().replace(/\s+/g, ' ');
  return parseHex(css) ?? parseName(css) ?? parseFunctional(css);
}

function parseHex(css: string): Levels | undefined {
  if (!/^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/.test(css)) return undefined;
  const digits = css.length < 6 ? css.slice(1).replace(/./g, '$&$&') : css.slice(1);
  const byteAt = (index: number): number => parseInt(digits.slice(index, index + 2) || 'ff', 16);
  return [byteAt(0), byteAt(2), byteAt(4), byteAt(6)];
}

function parseName(css: string): Levels | undefined {
  if (css === 'transparent') return [0, 0, 0, 0];
  const rgb = colorNames[css as keyof typeof colorNames];
  return Array.isArray(rgb) ? [...rgb, 255] : undefined;
}

function parseFunctional(css: string): Levels | undefined {
  if (!FUNCTIONAL.test(css)) return undefined;
  const [first = '', second = '', third = '', alpha = '1'] = css.match(new RegExp(`${NUMBER}%?`, 'g'))!;
  const share = (text: string, full: number): number =>
    clamp(parseFloat(text) / (text.endsWith('%') ? 100 : full), 0, 1);
  const [r, g, b] = css.startsWith('rgb')
    ? [share(first, 255), share(second, 255), share(third, 255)]
    : hslToRgb(parseFloat(first), share(second, 100), share(third, 100));
  return [Math.round(255 * r), Math.round(255 * g), Math.round(255 * b), Math.round(255 * share(alpha, 1))];
}

function hslToRgb(hue: number, saturation: number, lightness: number): [number, number, number] {
  const amplitude = saturation * Math.min(lightness, 1 - lightness);
  const primaryAt = (primaryHue: number): number => {
    const distance = Math.abs(((((hue - primaryHue) % 360) + 540) % 360) - 180);
    return lightness + amplitude * clamp((90 - distance) / 30, -1, 1);
  };
  return [primaryAt(0), primaryAt(120), primaryAt(240)];
}
