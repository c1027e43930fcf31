import sharp from 'sharp';
import { findTilt, rotateToBlob, type Raster } from 'shear-rotate';
import { raceJobs, type Table } from '../measure.js';
import type { Photo } from '../photos.js';

const A4 = { width: 2480, height: 3508 };

/** Lines of dashes, for when the benchmark is given no scan. */
const DRAWN_PAGE = `<svg xmlns="http://www.w3.org/2000/svg" width="1240" height="1754"><rect width="100%" height="100%" fill="white"/>
  <path transform="rotate(1.2)" stroke="black" stroke-width="11" stroke-dasharray="2 3 2 6 7 3 2 14"
  d="${Array.from({ length: 55 }, (_, line) => `M${120 + (line % 7)} ${110 + 27 * line}h1000`).join('')}"/></svg>`;

/** The scan is the last picture that the benchmark was given. */
export async function measure(photos: Photo[]): Promise<Table> {
  const given = photos.at(-1);
  const page = sharp(given ? Buffer.from(given.base64, 'base64') : Buffer.from(DRAWN_PAGE)).resize({
    ...A4,
    fit: 'fill',
  });
  const grey: Raster = {
    ...A4,
    channels: 1,
    data: await page.clone().removeAlpha().toColourspace('b-w').raw().toBuffer(),
  };
  const rgba: Raster = {
    ...A4,
    channels: 4,
    data: await page.clone().toColourspace('srgb').ensureAlpha().raw().toBuffer(),
  };
  const png = await rotateToBlob(grey, 0);
  const contenders = {
    'findTilt of its pixels': () => findTilt(grey),
    'rotateToBlob from PNG to PNG': () => rotateToBlob(png, -1.2, { background: 'white' }),
    'findTilt of them as RGBA': () => findTilt(rgba),
    'findTilt of the PNG': () => findTilt(png),
  };
  return {
    title: `In Node ${process.version}, at 300 dpi`,
    rows: await raceJobs('grey A4', contenders, undefined, 11),
  };
}
