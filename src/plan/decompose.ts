import { factorsOf, splitAngle } from './angle.js';
import { LARGEST_SCALE, SMALLEST_SCALE } from './fit.js';
import { NO_SIZE } from './geometry/box.js';
import { chain, invert, type Matrix } from './geometry/matrix.js';
import { turnBeforeOf, type Layout } from './layout.js';
import { firstShearFactor } from './stretch.js';

/** The linear part of a matrix as a mirror and quarter turns, a stretch, a rotation within ±45°, and more quarter turns. */
export type Decomposition = Pick<
  Layout,
  'flip' | 'turnsBefore' | 'turnsAfter' | 'turnsFirst' | 'alpha' | 'beta' | 'stretch'
>;

/** In degrees from a right angle between the picture's axes. It admits scales of 3 and 0.1 along any two directions. */
export const LARGEST_SKEW = 87;

/** Up to here, doubles still place a picture to a millionth of a pixel. */
export const LARGEST_TRANSLATION = 1e9;

/** The axes are swapped only for a first shear that is this much smaller, so that a matrix near an angle's goes the angle's way. */
const SWAP_MARGIN = 0.05;

/** Which limit the linear part of a finite matrix is past, if any. */
export function limitBrokenBy([a, b, c, d]: Matrix): 'inverse' | 'scale' | 'skew' | undefined {
  const [determinant, scales] = [a * d - b * c, [Math.hypot(a, b), Math.hypot(c, d)].map(withoutNoise)];
  if (determinant === 0) return 'inverse';
  if (!scales.every((scale) => scale >= SMALLEST_SCALE && scale <= LARGEST_SCALE)) return 'scale';
  return Math.abs(degreesOf(Math.abs(determinant), a * c + b * d)) > LARGEST_SKEW ? 'skew' : undefined;
}

/** A matrix that only turns, mirrors and scales evenly comes apart as its angle does, and so gives the same picture. */
export function decompose(matrix: Matrix): Decomposition {
  const [a, b, c, d] = matrix;
  // Either flip would do, with half a turn between them. The one with the smaller angle is the likelier to have been meant.
  const flip = a * d - b * c > 0 ? undefined : a <= 0 ? 'horizontal' : 'vertical';
  const { quarterTurns, turnsFirst } = splitAngle(flip === 'horizontal' ? degreesOf(-a, -b) : degreesOf(a, b));

  const afterTurns = (turnsBefore: number): Decomposition => {
    const [xx, xy, yx, yy] = chain(invert(turnBeforeOf(NO_SIZE, { flip, turnsBefore })), matrix);
    const { quarterTurns: turnsAfter, rest } = splitAngle(degreesOf(xx, xy));
    const x = Math.hypot(xx, xy);
    const y = (xx * yy - xy * yx) / x;
    const skew = y * toTenDecimals((xx * yx + xy * yy) / x / y);
    const stretch = { x: cleanScale(x), y: cleanScale(y), skew: withoutNoise(skew) };
    return { flip, turnsBefore, turnsAfter, turnsFirst, ...factorsOf(rest), stretch };
  };
  // Either source axis can be the one that the first shear runs along. The less that shear shifts, the less it aliases.
  const usual = afterTurns(turnsFirst ? quarterTurns : 0);
  const swapped = afterTurns((usual.turnsBefore + 1) % 4);
  const shiftOf = ({ stretch, alpha }: Decomposition): number => Math.abs(firstShearFactor(stretch, alpha));
  return shiftOf(swapped) < shiftOf(usual) - SWAP_MARGIN ? swapped : usual;
}

// Sines and cosines leave noise in a matrix's last digits. Without it, 90° is a copy and 45° is a tie, as for an angle.

function degreesOf(x: number, y: number): number {
  return toTenDecimals((Math.atan2(y, x) * 180) / Math.PI);
}

function toTenDecimals(value: number): number {
  return Math.round(value * 1e10) / 1e10 + 0;
}

function withoutNoise(value: number): number {
  return Number(value.toPrecision(14));
}

/** A rotation in 32-bit floats, or from CSS with six digits, is this far from a whole scale. `nearest` would drop a row for it. */
function cleanScale(scale: number): number {
  return Math.abs(Math.round(scale) / scale - 1) < 1e-6 ? Math.round(scale) : withoutNoise(scale);
}
