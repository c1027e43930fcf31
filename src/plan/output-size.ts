import type { RotateOptions, Size } from '../types.js';

/** Far above the rounding error of a side, and far below anything visible. */
export const FLOAT_ERROR = 1e-9;

/** A rotation within ±45°. `sin` is never negative. */
export interface Tilt {
  cos: number;
  sin: number;
}

function boundingSize({ width, height }: Size, { cos, sin }: Tilt): Size {
  return { width: width * cos + height * sin, height: width * sin + height * cos };
}

/** The largest size of the same shape inside the tilted rectangle. */
function croppedSize(size: Size, tilt: Tilt): Size {
  const bounds = boundingSize(size, tilt);
  const share = Math.min(size.width / bounds.width, size.height / bounds.height);
  return { width: size.width * share, height: size.height * share };
}

/** The size of the largest area inside the tilted rectangle. */
function inscribedSize({ width, height }: Size, { cos, sin }: Tilt): Size {
  const [short, long] = [Math.min(width, height), Math.max(width, height)];
  // In a thin picture, two corners touch the long sides. Otherwise all four touch a side.
  if (short <= 2 * sin * cos * long + FLOAT_ERROR) {
    const [along, across] = [short / (2 * sin), short / (2 * cos)];
    return width >= height ? { width: along, height: across } : { width: across, height: along };
  }
  const cosOfDouble = (cos - sin) * (cos + sin);
  return { width: (width * cos - height * sin) / cosOfDouble, height: (height * cos - width * sin) / cosOfDouble };
}

const EXACT_SIZES = { expand: boundingSize, crop: croppedSize, inscribed: inscribedSize };

/** The whole pixels of a size that follows from the picture, which is given scaled and after its quarter turns. */
export function derivedSize(mode: keyof typeof EXACT_SIZES, picture: Size, tilt: Tilt): Size {
  return inWholePixels(EXACT_SIZES[mode](picture, tilt), picture, tilt.sin !== 0, mode === 'expand' ? 'up' : 'down');
}

/**
 * A tilted picture's size keeps the parity of its upright sides. That keeps the centre on the pixel grid, so that a tiny
 * angle does not blur the whole picture by half a pixel.
 */
export function inWholePixels(exact: Size, upright: Size, isTilted: boolean, rounding: 'up' | 'down'): Size {
  const step = isTilted ? 2 : 1;
  const inPixels = (name: keyof Size): number => {
    const side = Math.round(upright[name]);
    const steps = (exact[name] - side) / step;
    const slack = FLOAT_ERROR / step;
    return Math.max(1, side + step * (rounding === 'up' ? Math.ceil(steps - slack) : Math.floor(steps + slack)));
  };
  return { width: inPixels('width'), height: inPixels('height') };
}

/** The scale at which a size fits within these limits, and 1 if it does already. */
export function scaleWithin(
  size: Size,
  { width = Infinity, height = Infinity }: NonNullable<RotateOptions['within']>,
): number {
  return Math.min(width / size.width, height / size.height, 1);
}

/** To the nearest whole pixels. */
export function reducedSize({ width, height }: Size, scale: number): Size {
  const reduced = (side: number): number => Math.max(1, Math.round(side * scale + FLOAT_ERROR));
  return { width: reduced(width), height: reduced(height) };
}
