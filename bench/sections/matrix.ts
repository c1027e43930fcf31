import { rotate } from 'shear-rotate';
import { psnr } from '../../demo/compare/psnr.js';
import { stripes, zonePlate, type Pattern } from '../../demo/samples/patterns.js';
import { greyImage, round, type Table } from '../measure.js';

const SIDE = 96;
const STRETCHES = [
  [0.1, 3],
  [3, 0.1],
  [0.1, 0.1],
  [0.34, 0.17],
  [0.4, 1.3],
  [1.6, 0.5],
  [3, 2.1],
] as const;
const ANGLES = [0, 23, 45];

/** The view of a source that shows `pattern` once it is under this matrix. */
async function viewOf(linear: DOMMatrix, pattern: Pattern): Promise<ImageData> {
  const [{ a, b, c, d }, back] = [linear, linear.inverse()];
  const [width, height] = [Math.hypot(back.a, back.c), Math.hypot(back.b, back.d)].map(
    (reach) => 2 * Math.ceil(0.5 * SIDE * reach + 8),
  ) as [number, number];
  const source = greyImage(width, height, (x, y) => {
    const [u, v] = [x - width / 2, y - height / 2];
    return pattern(a * u + c * v, b * u + d * v);
  });
  const matrix = new DOMMatrix()
    .translate(SIDE / 2, SIDE / 2)
    .multiply(linear)
    .translate(-width / 2, -height / 2);
  return rotate(source, matrix, { size: { width: SIDE, height: SIDE } });
}

/** Rings that are round in the output, and reach 0.55 of its Nyquist or of the source's, whichever is lower. */
async function detail(linear: DOMMatrix): Promise<number> {
  const { a, b, c, d } = linear;
  const largestScale = (Math.hypot(a + d, b - c) + Math.hypot(a - d, b + c)) / 2;
  const rings = zonePlate(0.55 / Math.max(largestScale, 1), 0.4 * SIDE);
  return psnr(await viewOf(linear, rings), (_, radius) => rings(radius, 0));
}

/** Stripes at 1.6 of the output's Nyquist, which vary along this direction of the output. */
async function moire(linear: DOMMatrix, direction: number): Promise<number> {
  return psnr(await viewOf(linear, stripes(1.6 * Math.PI, direction)), () => 127.5);
}

async function worst(measureAt: (degrees: number) => Promise<number>): Promise<number> {
  return round(Math.min(...(await Promise.all(ANGLES.map(measureAt)))));
}

export async function measure(): Promise<Table> {
  const rows: Table['rows'] = {};
  for (const [x, y] of STRETCHES) {
    const row: Table['rows'][string] = (rows[`detail at ${x} by ${y}`] = {});
    for (const skew of [0, 20, 45, -45])
      row[`skew ${skew}°`] = await worst((degrees) => detail(new DOMMatrix().rotate(degrees).skewX(skew).scale(x, y)));
  }
  for (const scale of [0.1, 0.17, 0.34, 0.5]) {
    rows[`moiré at ${scale}`] = {
      'x, then turned': await worst((degrees) => moire(new DOMMatrix().rotate(degrees).scale(scale, 1), degrees)),
      'y, then turned': await worst((degrees) => moire(new DOMMatrix().rotate(degrees).scale(1, scale), degrees + 90)),
      'turned, then x': await worst((degrees) => moire(new DOMMatrix().scale(scale, 1).rotate(degrees), 0)),
    };
  }
  return { title: `Matrices with lanczos: the least PSNR in dB over turns of ${ANGLES.join('°, ')}°`, rows };
}
