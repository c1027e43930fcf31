import { readBlockedError } from '../errors.js';
import { clamp } from '../plan/geometry/box.js';
import { canvasReadbackIsExact, createContext2d, hasCanvas2d, hasWideCanvas } from '../platform/canvas.js';
import { parseCssColor, type Levels } from './parse-color.js';

export interface CssColor {
  levels: Levels;
  colorSpace: PredefinedColorSpace;
}

/** An animation asks for the same colour every frame, and asking the browser takes a read-back. */
let lastAsked: { key: string; levels: Levels | undefined } | undefined;

/** Returns undefined for text that is no colour. `wantsWideGamut` keeps colours outside sRGB where the browser can. */
export function readCssColor(css: string, wantsWideGamut: boolean): CssColor | undefined {
  const parsed = parseCssColor(css);
  if (parsed) return { levels: parsed, colorSpace: 'srgb' };
  if (!hasCanvas2d()) return undefined;
  const colorSpace = wantsWideGamut && hasWideCanvas() ? 'display-p3' : 'srgb';
  const key = `${colorSpace} ${css}`;
  if (lastAsked?.key !== key) lastAsked = { key, levels: askBrowser(css, colorSpace) };
  return lastAsked.levels && { levels: lastAsked.levels, colorSpace };
}

/** Lets the browser read the rest of CSS, such as `oklch()`. */
function askBrowser(css: string, colorSpace: PredefinedColorSpace): Levels | undefined {
  const context = createContext2d({ width: 1, height: 1 }, { colorSpace, precise: true, readable: true });
  const accept = (color: string): string | undefined => {
    // A canvas ignores what is no colour, which leaves this gradient in place.
    context.fillStyle = context.createLinearGradient(0, 0, 0, 0);
    context.fillStyle = color;
    return typeof context.fillStyle === 'string' ? context.fillStyle : undefined;
  };
  if (!accept(css)) return undefined;
  if (canvasReadbackIsExact()) {
    context.fillRect(0, 0, 1, 1);
    const [r = 0, g = 0, b = 0, a = 0] = context.getImageData(0, 0, 1, 1).data;
    return [r, g, b, a];
  }

  // With no read-back, a mixture of the colour with itself comes back as text, in the space that is asked for.
  const mixed = accept(`color-mix(in ${colorSpace}, ${css}, ${css})`) ?? '';
  const [r, g = 0, b = 0, a = 255] =
    /^color\(\S+ (.*)\)/
      .exec(mixed)?.[1]
      ?.split(/[ /]+/)
      .map((share) => 255 * clamp(Number(share), 0, 1)) ?? [];
  const color = r === undefined ? parseCssColor(mixed) : ([r, g, b, a] as const);
  if (color) return color;
  throw readBlockedError('a canvas', 'give background as a name, #hex, rgb() or hsl()');
}
