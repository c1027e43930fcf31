import { RotationError, sourceError, type RotationErrorCode } from '../../errors.js';
import { classOf } from '../../platform/class-of.js';
import type { Point, Size } from '../../types.js';

const MAX_SIDE = 65_535;
const MAX_PIXELS = 500_000_000;
const MAX_FRAMES = 10_000;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

/** A value as an error message shows it: short, and with strings told from numbers. */
export function describe(value: unknown, nested = false): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'function' && !isObject(value)) return String(value);
  if (nested || !['Array', 'Object'].includes(classOf(value))) return classOf(value);

  const isList = Array.isArray(value);
  if (isList && value.length > 6) return `an array of ${value.length}`;
  const entries = Object.entries(value).slice(0, 6);
  const items = entries.map(([key, item]) => (isList ? '' : `${key}: `) + describe(item, true)).join(', ');
  return isList ? `[${items}]` : `{ ${items} }`;
}

export function mustBe(code: RotationErrorCode, name: string, expected: string, got: unknown): RotationError {
  return new RotationError(code, `${name} must be ${expected}; got ${describe(got)}.`);
}

/** For a source that is none of those `expected`. */
export function unknownSourceError(expected: string, source: unknown): RotationError {
  if (!ArrayBuffer.isView(source) && classOf(source) !== 'ArrayBuffer')
    return mustBe('invalid-source', 'source', expected, source);
  return sourceError(
    'bare bytes. If they are a file, wrap them in a Blob for rotate or rotateToBlob: new Blob([bytes]). If they are pixels, pass { width, height, data }.',
  );
}

export function checkChoice<T extends string>(
  code: RotationErrorCode,
  name: string,
  value: T,
  choices: readonly T[],
): T {
  if (choices.includes(value)) return value;
  throw mustBe(code, name, `one of '${choices.join("', '")}'`, value);
}

export function checkAngle(degrees: unknown, otherwise = ''): void {
  if (!Number.isFinite(degrees))
    throw mustBe('invalid-angle', 'degrees', `a finite number, such as 30${otherwise}`, degrees);
}

export function checkPoint(name: string, point: Point): Point {
  if (isObject(point) && Number.isFinite(point.x) && Number.isFinite(point.y)) return { x: point.x, y: point.y };
  throw mustBe('invalid-option', name, '{ x, y } in finite numbers', point);
}

export function checkLimits(name: string, { width, height }: Size): void {
  if (width <= MAX_SIDE && height <= MAX_SIDE && width * height <= MAX_PIXELS) return;
  throw new RotationError(
    'too-large',
    `${name} is ${width}×${height}, past the limit of 65,535 px a side and 500 megapixels. ` +
      'Use a smaller image, size or scale.',
  );
}

/** A few bytes can claim thousands of huge frames, so the limit on pixels is for all of them together. */
export function checkFrames(name: string, count: number, size: Size): void {
  checkLimits(name, size);
  if (count <= MAX_FRAMES && count * size.width * size.height <= MAX_PIXELS) return;
  throw new RotationError(
    'too-large',
    `${name} has ${count} frames of ${size.width}×${size.height}, past the limit of 10,000 frames and 500 megapixels in all. Use a shorter or a smaller animation.`,
  );
}

export function checkSide(code: RotationErrorCode, name: string, length: number): number {
  if (Number.isInteger(length) && length > 0) return length;
  throw mustBe(code, name, 'a whole number above 0, as an image cannot be empty', length);
}

export function checkSize(code: RotationErrorCode, name: string, size: Size): Size {
  if (!isObject(size)) throw mustBe(code, name, '{ width, height }', size);
  const checked = {
    width: checkSide(code, `${name}.width`, size.width),
    height: checkSide(code, `${name}.height`, size.height),
  };
  checkLimits(name, checked);
  return checked;
}

export function checkFunction(name: string, value: unknown, expected = 'a function'): void {
  if (typeof value !== 'function') throw mustBe('invalid-option', name, expected, value);
}

/** Throws `too-large` unless a picture fits in one texture, as real-time drawing needs. */
export function checkFits({ maxSide }: { maxSide: number }, name: string, { width, height }: Size): void {
  if (width <= maxSide && height <= maxSide) return;
  throw new RotationError(
    'too-large',
    `${name} is ${width}×${height}, past this device's limit of ${maxSide} px a side. Use rotate(), which works in tiles.`,
  );
}
