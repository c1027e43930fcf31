import { measureDetail, measureMoire, type Turn } from '../../demo/compare/scaled.js';
import { round, type Table } from '../measure.js';
import { turners } from '../turners.js';

/** 0.17 and 0.34 are the hardest: there the shears use most of a halved copy's band. */
const SCALES = [0.1, 0.125, 0.17, 0.34, 0.37, 0.5, 0.8, 1.01, 2.5, 3];
const METHODS = ['Canvas 2D', 'Canvas 2D, high', 'OpenCV.js Lanczos4', 'cubic', 'lanczos', 'sinc', 'finest'];
const TESTS: Record<string, (turn: Turn, scale: number) => Promise<number>> = {
  detail: measureDetail,
  moiré: measureMoire,
  'diagonal moiré': (turn, scale) => measureMoire(turn, scale, -45),
};

export async function measure(): Promise<Table> {
  const turns = await turners();
  const rows: Table['rows'] = {};
  for (const [test, run] of Object.entries(TESTS)) {
    for (const method of METHODS) {
      const row: Table['rows'][string] = (rows[`${test}: ${method}`] = {});
      for (const scale of SCALES)
        if (test === 'detail' || scale <= 0.5) row[`×${scale}`] = round(await run(turns[method]!, scale));
    }
  }
  return { title: 'Turned by 23° and scaled, PSNR in dB', rows };
}
