import { PROFILES, type ColorProfile } from '../pixels/color-profile.js';
import { bytesOf, hasText, join, numberAt, textAt, type Bytes } from './bytes.js';
import { MOST_TAG_BYTES } from './header.js';

const HEADER_BYTES = 128;
/** Room for a thousand tags. Real profiles have a few dozen. */
const MOST_TABLE_BYTES = 12_200;

/** The white of every ICC profile, as XYZ. */
export const D50 = [0.9642, 1, 0.8249];

/** A profile's tags by name. Returns undefined if it is damaged. */
export function iccTagsOf(icc: Bytes): Map<string, Bytes> | undefined {
  const length = numberAt(icc, 0, 4);
  const tableEnd = HEADER_BYTES + 4 + 12 * numberAt(icc, HEADER_BYTES, 4);
  if (
    !hasText(icc, 36, 'acsp') ||
    length > Math.min(icc.length, MOST_TAG_BYTES) ||
    tableEnd > Math.min(length, MOST_TABLE_BYTES)
  )
    return undefined;
  const tags = new Map<string, Bytes>();
  for (let at = HEADER_BYTES + 4; at < tableEnd; at += 12) {
    const start = numberAt(icc, at + 4, 4);
    const end = start + numberAt(icc, at + 8, 4);
    if (end > length) return undefined;
    tags.set(textAt(icc, at, 4), icc.subarray(start, end));
  }
  return tags;
}

export function isRgbProfile(icc: Bytes): boolean {
  return hasText(icc, 16, 'RGB ');
}

export function isGreyProfile(icc: Bytes): boolean {
  return hasText(icc, 16, 'GRAY');
}

function fixedAt(bytes: Bytes, start: number): number {
  return (numberAt(bytes, start, 4) | 0) / 65_536;
}

function toneCurveIn(tag: Bytes | undefined): ((value: number) => number) | undefined {
  if (tag && hasText(tag, 0, 'para')) {
    const kind = numberAt(tag, 8, 2);
    const [g = 1, a = 1, b = 0, c = 0, d = 0, e = 0, f = 0] = Array.from(
      { length: [1, 3, 4, 5, 7][kind] ?? 0 },
      (_, n) => fixedAt(tag, 12 + 4 * n),
    );
    const power = (value: number): number => Math.max(a * value + b, 0) ** g;
    return kind < 3 ? (value) => power(value) + c : (value) => (value >= d ? power(value) + e : c * value + f);
  }
  const count = tag && hasText(tag, 0, 'curv') ? numberAt(tag, 8, 4) : Infinity;
  if (!tag || 12 + 2 * count > tag.length) return undefined;
  const entry = (n: number): number => numberAt(tag, 12 + 2 * n, 2);
  if (count < 2) return (value) => value ** (count === 0 ? 1 : entry(0) / 256);
  return (value) => {
    const n = Math.min(Math.floor(value * (count - 1)), count - 2);
    return (entry(n) + (value * (count - 1) - n) * (entry(n + 1) - entry(n))) / 65_535;
  };
}

/**
 * Reads the curves and the matrix of a valid profile. Returns undefined for one that is made of lookup tables, as
 * printers' are.
 */
export function readIcc(icc: Bytes): ColorProfile | undefined {
  const tags = iccTagsOf(icc)!;
  const grey = toneCurveIn(tags.get('kTRC'));
  if (isGreyProfile(icc)) return grey && { ...PROFILES.srgb, curves: [grey, grey, grey] };
  const curves = [...'rgb'].flatMap((name) => toneCurveIn(tags.get(`${name}TRC`)) ?? []);
  const primaries = [...'rgb'].flatMap((name) => tags.get(`${name}XYZ`) ?? []);
  if (!isRgbProfile(icc) || curves.length < 3 || primaries.length < 3) return undefined;
  return { curves, toXyz: [0, 1, 2].map((row) => primaries.map((primary) => fixedAt(primary, 8 + 4 * row))) };
}

/** A version 4 display profile, for the formats that have no shorter way to say Display P3. */
export function displayP3Icc(): Bytes {
  const fixed = (values: number[]): number[] => values.flatMap((value) => bytesOf(Math.round(value * 65_536), 4));
  const zeros = (length: number): Uint8Array => new Uint8Array(length);
  const typed = (type: string, ...body: (ArrayLike<number> | string)[]): Bytes => join([type, zeros(4), ...body]);
  // Padded to whole words by their even lengths.
  const text = (words: string): Bytes =>
    typed(
      'mluc',
      bytesOf(1, 4),
      bytesOf(12, 4),
      'enUS',
      bytesOf(2 * words.length, 4),
      bytesOf(28, 4),
      words.replace(/./g, '\0$&'),
    );
  const curve = typed('para', [0, 3, 0, 0], fixed([2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045]));
  const tags: [string, Bytes][] = [
    ['desc', text('Display P3')],
    ['cprt', text('No copyright')],
    ['wtpt', typed('XYZ ', fixed(D50))],
    [
      'chad',
      typed('sf32', fixed([1.04793, 0.02295, -0.05019, 0.02963, 0.99043, -0.01707, -0.00924, 0.01506, 0.75187])),
    ],
    ...[...'rgb'].flatMap((name, column): [string, Bytes][] => [
      [`${name}XYZ`, typed('XYZ ', fixed(PROFILES['display-p3'].toXyz.map((row) => row[column]!)))],
      [`${name}TRC`, curve],
    ]),
  ];
  let end = HEADER_BYTES + 4 + 12 * tags.length;
  const entries = tags.map(([name, { length }]) =>
    join([name, bytesOf((end += length) - length, 4), bytesOf(length, 4)]),
  );
  const date = [2026, 1, 1, 0, 0, 0].flatMap((part) => bytesOf(part, 2));
  return join([
    bytesOf(end, 4),
    zeros(4),
    [4, 0, 0, 0],
    'mntrRGB XYZ ',
    date,
    'acsp',
    zeros(28),
    fixed(D50),
    zeros(48),
    bytesOf(tags.length, 4),
    ...entries,
    ...tags.map(([, body]) => body),
  ]);
}
