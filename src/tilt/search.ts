import type { Axis } from '../plan/geometry/axis.js';
import type { Raster, Tilt } from '../types.js';
import { columnsOf } from './columns.js';
import { FULL_WEIGHT, gradientsOf, STRIDE, type Gradients, type Marks } from './gradients.js';
import { greyOf, reduced, type Grey } from './grey.js';
import { SCORE_OF_A_ROW, sharpnessOf } from './sharpness.js';

/** The pixels of the picture that the answer is taken from, and of the one on which every angle is tried. */
export const MOST_PIXELS = 1.5e6;
const SWEPT_PIXELS = 2.2e5;

/** In degrees. Each search is around the best of the last. The first covers all angles, as a quarter turn swaps the axes. */
const SWEEP = { reach: 45.5, step: 0.5 };
const NEAR = { reach: 0.8, step: 0.1 };
const FINE = { reach: 0.08, step: 0.02 };

/** Columns can mislead the sweep by a few degrees. So the next search moves on while its best is at its end, up to so many times. */
const MOST_MOVES = 5;

/** In degrees from a peak: the angles whose median score it is judged against. */
const [NEAREST_ASIDE, FURTHEST_ASIDE] = [2, 8];

/** A straight edge of this many pixels of the swept picture has a confidence of a half. So specks that happen to line up have less. */
const SHORTEST_LINE = 30;

const LEAST_CONFIDENCE = 0.5;

/** In degrees. Less moves a corner of an A4 page by under a pixel at 300 dpi, and is not worth a resampling. */
const LEVEL = 0.025;

/** Lets the page run, and throws if the search is to stop. */
type Pause = () => Promise<void>;

interface Score {
  degrees: number;
  score: number;
}

/** The best angle for such marks along one axis. */
interface Peak extends Tilt {
  axis: Axis;
  marks: Marks;
  /** How far its score stands above those beside it. */
  height: number;
}

const slopeOf = (degrees: number): number => Math.tan((degrees * Math.PI) / 180);
const bestOf = (scores: Score[]): Score => scores.reduce((best, each) => (each.score > best.score ? each : best));

export async function searchTilt(picture: Raster, maxDegrees: number, pause: Pause): Promise<Tilt> {
  const large = greyOf(picture);
  await pause();
  const small = reduced(large, Math.max(Math.round(Math.sqrt(large.data.length / SWEPT_PIXELS)), 1));
  // Every mark has a say in whether there is an answer, as a photo's fine grain alone can pass for print.
  const ofAll = await sweepBothAxes(small, 'all', pause);
  if (ofAll.confidence < LEAST_CONFIDENCE) return { degrees: 0, confidence: ofAll.confidence };
  const ofPrint = await sweepBothAxes(small, 'print', pause);
  const { axis, marks, confidence, degrees: rough } = ofPrint.confidence < LEAST_CONFIDENCE ? ofAll : ofPrint;

  const gradients = gradientsOf(large, axis, marks);
  await pause();
  let degrees = await refined(gradients, rough, pause);
  degrees = Math.round(100 * (degrees - 90 * Math.round(degrees / 90))) / 100;
  if (Math.abs(degrees) < LEVEL) return { degrees: 0, confidence };
  return Math.abs(degrees) < maxDegrees ? { degrees, confidence } : { degrees: 0, confidence: 0 };
}

async function refined(gradients: Gradients, rough: number, pause: Pause): Promise<number> {
  let [degrees, columns, hasMoved] = [rough, [gradients], true];
  for (let moves = 0; hasMoved && moves < MOST_MOVES; moves++) {
    columns = columnsOf(gradients, slopeOf(degrees));
    const best = bestOf(await scoresAround(degrees, NEAR, columns, pause)).degrees;
    [degrees, hasMoved] = [best, Math.abs(best - degrees) > NEAR.reach - NEAR.step / 2];
  }
  return bestOf(await scoresAround(degrees, FINE, columns, pause)).degrees;
}

/** A page may lie on its side. */
async function sweepBothAxes(grey: Grey, marks: Marks, pause: Pause): Promise<Peak> {
  const [rows, columns] = [await sweep(grey, 'x', marks, pause), await sweep(grey, 'y', marks, pause)];
  return columns.height > rows.height ? columns : rows;
}

async function sweep(grey: Grey, axis: Axis, marks: Marks, pause: Pause): Promise<Peak> {
  const scores = await scoresAround(0, SWEEP, [gradientsOf(grey, axis, marks)], pause);
  const peak = bestOf(scores);
  const beside = scores
    .filter(
      ({ degrees }) =>
        Math.abs(degrees - peak.degrees) >= NEAREST_ASIDE && Math.abs(degrees - peak.degrees) <= FURTHEST_ASIDE,
    )
    .sort((a, b) => a.score - b.score);
  const usual = beside[beside.length >> 1]!.score;
  const height = peak.score - usual;
  // An edge is two rows of gradients, which nearly add up as one.
  const doubt = SCORE_OF_A_ROW * ((2 * SHORTEST_LINE * FULL_WEIGHT) / STRIDE) ** 2;
  return { axis, marks, degrees: peak.degrees, height, confidence: height / (peak.score + usual / 2 + doubt) };
}

async function scoresAround(
  middle: number,
  { reach, step }: typeof SWEEP,
  parts: Gradients[],
  pause: Pause,
): Promise<Score[]> {
  const measures = parts.map((part) => sharpnessOf(part, slopeOf(Math.abs(middle) + reach + step)));
  const scores: Score[] = [];
  for (let steps = -Math.round(reach / step); steps <= Math.round(reach / step); steps++) {
    await pause();
    const degrees = middle + steps * step;
    scores.push({ degrees, score: measures.reduce((sum, measure) => sum + measure(slopeOf(degrees)), 0) });
  }
  return scores;
}
