import { RotationError } from '../../errors.js';
import type { Filtering, Light } from '../../plan/filters/filtering.js';
import { LARGEST_SCALE, SMALLEST_SCALE } from '../../plan/fit.js';
import type { Framing } from '../../plan/layout.js';
import { classOf } from '../../platform/class-of.js';
import type { Filter, RotateOptions, Size } from '../../types.js';
import { checkChoice, checkPoint, checkSide, checkSize, describe, isObject, mustBe } from './values.js';

export const BACKENDS = ['auto', 'webgl', 'cpu'] as const;
const FILTERS: readonly Filter[] = ['nearest', 'linear', 'cubic', 'lanczos', 'sinc', 'finest'];
const LIGHTS: readonly Light[] = ['stored', 'linear'];
const EDGES = ['background', 'mirror', 'clamp'] as const;
const SIZE_MODES = ['expand', 'same', 'crop', 'inscribed'] as const;
const FLIPS = ['horizontal', 'vertical'] as const;
const FRAMING_NAMES = ['size', 'scale', 'within', 'flip', 'center', 'pivot', 'focus'];
const OPTION_NAMES = ['filter', 'light', ...FRAMING_NAMES, 'background', 'edges', 'fillValue'];

type SizeMode = (typeof SIZE_MODES)[number];
export type Background = NonNullable<RotateOptions['background']>;

/** Options that have been checked, given their defaults, and copied so that the caller may reuse its own. */
export interface ResolvedOptions extends Framing, Filtering {
  background: Background;
  edges: (typeof EDGES)[number];
  fillValue: number | undefined;
}

/** The extra options that an entry point takes, and its default size. */
export interface OptionRules {
  extraNames?: readonly string[];
  defaultSize?: SizeMode;
}

export function resolveOptions(
  options: RotateOptions = {},
  { extraNames = [], defaultSize = 'expand' }: OptionRules = {},
): ResolvedOptions {
  checkNames(options, [...OPTION_NAMES, ...extraNames]);
  const { size = defaultSize, scale, within, flip, center, pivot, focus, background = [0, 0, 0, 0] } = options;
  const { edges = 'background', fillValue } = options;
  if (fillValue !== undefined && typeof fillValue !== 'number')
    throw mustBe('invalid-option', 'fillValue', 'a number, such as 255 or NaN', fillValue);
  const resolved = {
    ...resolveFiltering(options),
    size: resolveSize(size),
    scale: checkScale(scale),
    within: within === undefined ? undefined : checkWithin(within),
    flip: flip === undefined ? undefined : checkChoice('invalid-option', 'flip', flip, FLIPS),
    center: center === undefined ? undefined : checkPoint('center', center),
    pivot: pivot === undefined ? undefined : checkPoint('pivot', pivot),
    focus: focus === undefined ? undefined : checkPoint('focus', focus),
    background: checkBackground(background),
    edges: checkChoice('invalid-option', 'edges', edges, EDGES),
    fillValue,
  };
  const conflict = conflictIn(resolved) ?? conflictOutside(options);
  if (conflict) throw new RotationError('invalid-option', conflict);
  return resolved;
}

function conflictIn({ size, scale, within, center, pivot, focus }: Framing): string | undefined {
  const isFixed = size === 'same' || typeof size === 'object';
  const [one, other] = Object.entries({ center, pivot, focus }).flatMap(([name, point]) => (point ? [name] : []));
  if (other) return `${one} and ${other} exclude each other, as each places the picture. Leave one out.`;
  if (within && scale !== undefined)
    return 'within and scale exclude each other, as each sets the scale. Leave one out.';
  if (within && isFixed) {
    return `within needs size: 'expand', 'crop' or 'inscribed', but size is ${describe(size)}, which is fixed. Set one of those, or use scale: 'contain'.`;
  }
  if (focus && scale !== 'cover') {
    return `focus needs scale: 'cover', but scale is ${describe(scale)}. Set that, or use center.`;
  }
  if (pivot && size !== 'same') {
    return `pivot needs size: 'same', but size is ${describe(size)}, which is centred. Set size: 'same', or leave pivot out.`;
  }
  const needsFrame = typeof scale === 'string' ? `scale: '${scale}'` : center && 'center';
  if (!needsFrame || isFixed) return undefined;
  return `${needsFrame} needs size: 'same' or { width, height }, but size is "${size}", which follows from the picture.`;
}

function conflictOutside({ background, edges = 'background', fillValue }: RotateOptions): string | undefined {
  const [one, other] = [
    edges !== 'background' && `edges: '${edges}'`,
    background !== undefined && 'background',
    fillValue !== undefined && 'fillValue',
  ].filter(Boolean);
  return other
    ? `${one} and ${other} exclude each other, as each says what lies past the picture. Leave one out.`
    : undefined;
}

export function isLegalScale(scale: unknown): boolean {
  return typeof scale === 'number' && scale >= SMALLEST_SCALE && scale <= LARGEST_SCALE;
}

function checkScale(scale: Framing['scale']): Framing['scale'] {
  if (scale === undefined || scale === 'contain' || scale === 'cover' || isLegalScale(scale)) return scale;
  throw mustBe('invalid-option', 'scale', "a number from 1/131072 to 1024, 'contain' or 'cover'", scale);
}

function checkWithin(within: NonNullable<Framing['within']>): Framing['within'] {
  if (!isObject(within) || (within.width === undefined && within.height === undefined))
    throw mustBe('invalid-option', 'within', '{ width }, { height } or { width, height }', within);
  const limitOf = (side: keyof Size): number | undefined =>
    within[side] === undefined ? undefined : checkSide('invalid-option', `within.${side}`, within[side]);
  return { width: limitOf('width'), height: limitOf('height') };
}

export function resolveFiltering({ filter = 'lanczos', light = 'stored' }: RotateOptions): Filtering {
  return {
    filter: checkChoice('invalid-option', 'filter', filter, FILTERS),
    light: checkChoice('invalid-option', 'light', light, LIGHTS),
  };
}

export function checkNames(options: object, known: readonly string[]): void {
  if (classOf(options) !== 'Object') throw mustBe('invalid-option', 'options', 'an object', options);
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new RotationError('invalid-option', `Unknown option "${unknown}". The options here are ${known.join(', ')}.`);
}

function resolveSize(size: SizeMode | Size): SizeMode | Size {
  if (typeof size === 'object' && size !== null) return checkSize('invalid-option', 'size', size);
  if (SIZE_MODES.includes(size)) return size;
  throw mustBe('invalid-option', 'size', `'${SIZE_MODES.join("', '")}' or { width, height }`, size);
}

/** CSS text is left for `checkColor`, so that programs which only plan do not carry a colour parser. */
function checkBackground(background: Background): Background {
  if (typeof background === 'string') return background;
  if (Array.isArray(background) && background.length === 4) {
    const copy = [background[0], background[1], background[2], background[3]] as const;
    if (copy.every((channel) => Number.isFinite(channel) && channel >= 0 && channel <= 255)) return copy;
  }
  throw mustBe('invalid-option', 'background', 'a CSS colour or [r, g, b, a], each from 0 to 255', background);
}
