import { COARSENESS, filtered, photograph, sample } from '../../demo/compare/camera.js';
import { psnr } from '../../demo/compare/psnr.js';
import type { Turn } from '../../demo/compare/scaled.js';
import { halftone, squareOf, stripes } from '../../demo/samples/patterns.js';
import { round, type Table } from '../measure.js';
import { squaresOf, type Photo } from '../photos.js';
import { turners } from '../turners.js';

const ANGLES = [2, 12, 30, 45];
const WAVE_HEADINGS = [20, 45, 70, 110, 135, 160];

/** Returns what the camera sees of a square of grey values, by the angle through which that is turned. */
function cameraOn(grey: Float32Array, width: number): (degrees: number) => ImageData {
  const scene = filtered(grey, width, 4, 1);
  const side = 2 * Math.floor(width / COARSENESS / 2);
  return (degrees) => photograph((x, y) => scene(x + width / 2, y + width / 2), side, degrees);
}

function greyOf({ data, width }: ImageData): Float32Array {
  return new Float32Array(width ** 2).map(
    (_, n) => 0.299 * data[4 * n]! + 0.587 * data[4 * n + 1]! + 0.114 * data[4 * n + 2]!,
  );
}

async function score(turn: Turn, source: ImageData, degrees: number, truth: ImageData): Promise<number> {
  return psnr(await turn(source, degrees, { size: 'same' }), (index) => truth.data[index]!);
}

export async function measure(photos: Photo[]): Promise<Table> {
  const { squares, names } = await squaresOf(photos, 768);
  const shots = squares
    .map((square) => cameraOn(greyOf(square), square.width))
    .map((shoot) => ({ source: shoot(0), truths: ANGLES.map(shoot) }));
  const [dots, turnedDots] = [0, 40].map(
    cameraOn(
      sample((x, y) => halftone(7.5)(x - 300, y - 300), 600),
      600,
    ),
  );
  const wave = (heading: number): ImageData => squareOf(200, stripes(0.8 * Math.PI, heading));

  const rows: Table['rows'] = {};
  for (const [name, turn] of Object.entries(await turners())) {
    const row: Table['rows'][string] = (rows[name] = {});
    for (const [column, degrees] of ANGLES.entries()) {
      let total = 0;
      for (const { source, truths } of shots) total += await score(turn, source, degrees, truths[column]!);
      row[`${degrees}°`] = round(total / shots.length);
    }
    let worst = Infinity;
    for (const heading of WAVE_HEADINGS)
      worst = Math.min(worst, await score(turn, wave(heading), 40, wave(heading + 40)));
    row['worst wave'] = round(worst);
    row.halftone = round(await score(turn, dots!, 40, turnedDots!));
  }
  return { title: `One turn, PSNR in dB, on ${names}`, rows };
}
