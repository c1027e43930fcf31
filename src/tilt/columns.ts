import type { Gradients } from './gradients.js';

/** As shares of the page's width: the step in which gutters are looked for, and the least width of a column. */
const [STEP, NARROWEST] = [1 / 200, 1 / 6];

/** A gutter has less than this share of the usual count of gradients. A heading may cross it. */
const MOST_IN_GUTTER = 0.25;

/**
 * Cuts a page that leans by about `slope` at its gutters. The lines of two columns need not meet, and would seem to lean by
 * whatever joins them.
 */
export function columnsOf(page: Gradients, slope: number): Gradients[] {
  const { along, across, weights, length, breadth } = page;
  const [step, reach] = [Math.max(STEP * length, 1), (length + Math.abs(slope) * breadth) / 2 + 2];
  const places = along.map((x, n) => (x + slope * across[n]! + reach) / step);
  const counts = new Int32Array(Math.ceil((2 * reach) / step) + 1);
  for (let n = 0; n < places.length; n++) counts[places[n]!]! += Math.abs(weights[n]!);
  const used = counts.filter((count) => count > 0).sort();
  const isGutter = (place: number): boolean => counts[place]! < MOST_IN_GUTTER * (used[used.length >> 1] ?? 0);

  // A cut leaves a column's worth of print on both sides.
  let [column, printed, left] = [0, 0, counts.filter((_, place) => !isGutter(place)).length];
  const columnAt = counts.map((_, place) => {
    if (!isGutter(place)) [printed, left] = [printed + 1, left - 1];
    else if (Math.min(printed, left) * step >= NARROWEST * length) [column, printed] = [column + 1, 0];
    return column;
  });
  if (column === 0) return [page];
  return Array.from({ length: column + 1 }, (_, wanted) => {
    const own = { ...page, along: along.slice(), across: across.slice(), weights: weights.slice() };
    let count = 0;
    for (let n = 0; n < places.length; n++) {
      if (columnAt[places[n]!] !== wanted) continue;
      own.along[count] = along[n]!;
      own.across[count] = across[n]!;
      own.weights[count++] = weights[n]!;
    }
    return { ...own, along: own.along.subarray(0, count) };
  });
}
