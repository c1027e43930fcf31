import { RotationError } from '../../errors.js';
import { LARGEST_SKEW, LARGEST_TRANSLATION, limitBrokenBy } from '../../plan/decompose.js';
import type { Matrix } from '../../plan/geometry/matrix.js';
import type { Framing } from '../../plan/layout.js';
import type { Transform } from '../../types.js';
import { checkAngle, isObject, mustBe } from './values.js';

/** Degrees or a matrix, checked, and copied so that the caller may change its own. */
export type ResolvedTransform = number | Matrix;

const TERMS = ['a', 'b', 'c', 'd', 'e', 'f'];

const LIMITS = {
  inverse: 'one with an inverse, which does not flatten the picture to a line',
  scale: 'one that scales each axis by 1/131072 to 1024',
  skew: `one that skews by ${LARGEST_SKEW}° at most`,
};

/** The options that place the picture, which a matrix does by itself. */
const PLACING_OPTIONS = ['scale', 'within', 'flip', 'center', 'pivot', 'focus'] as const;

export function resolveTransform(given: number | Transform, framing: Framing): ResolvedTransform {
  const terms = termsOf(given);
  if (!terms) {
    checkAngle(given, ', or a matrix [a, b, c, d, e, f]');
    return given as number;
  }
  const refuse = (expected: string): RotationError => mustBe('invalid-angle', 'The matrix', expected, terms);
  if (terms.length !== 6 || !terms.every(Number.isFinite)) throw refuse('six finite numbers, a to f');
  if ((given as Partial<DOMMatrix>).is2D === false) throw refuse('2-D, but this DOMMatrix is 3-D');
  const matrix = terms as unknown as Matrix;
  const broken = limitBrokenBy(matrix);
  if (broken) throw refuse(LIMITS[broken]);
  if (framing.size !== 'expand' && Math.max(Math.abs(matrix[4]), Math.abs(matrix[5])) > LARGEST_TRANSLATION) {
    throw refuse('one that moves the picture by 10⁹ px at most');
  }
  checkPlacesNothing(framing);
  return matrix;
}

function termsOf(given: unknown): unknown[] | undefined {
  if (Array.isArray(given)) return Array.from(given);
  return isObject(given) && 'a' in given ? TERMS.map((term) => given[term]) : undefined;
}

function checkPlacesNothing(framing: Framing): void {
  const { size } = framing;
  const option =
    size === 'crop' || size === 'inscribed'
      ? `size: '${size}'`
      : PLACING_OPTIONS.find((name) => framing[name] !== undefined);
  if (!option) return;
  throw new RotationError(
    'invalid-option',
    `A matrix excludes ${option}, as it places the picture itself. Leave that out, or pass an angle.`,
  );
}
