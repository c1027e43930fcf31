import { expect, test } from 'vitest';
import { centred, compose, inverse, apply, skew, stretch, turn } from '../support/matrices.js';
import { difference, forEachPixel, noise, paint } from '../support/pictures.js';

const VIEW = { width: 48, height: 48 };

function wave(share, heading) {
  const { x: u, y: v } = apply(turn(heading), { x: share * Math.PI, y: 0 });
  return (x, y) => 127.5 + 127.5 * Math.cos(u * x + v * y + 1);
}

/** What `filter: 'finest'` promises, of either back end. */
export function testFinestPromises(rotate) {
  /** Of a pattern under a matrix, against `truth` at each pixel's place in the source. */
  async function psnrOf(filter, linear, side, pattern, truth = pattern) {
    const source = paint(side, side, (x, y) => [pattern(x, y), 0, 0, 255]);
    const matrix = centred(linear, source, VIEW);
    const back = inverse(matrix);
    let sum = 0;
    forEachPixel(await rotate(source, matrix, { filter, size: VIEW }), ([red], x, y) => {
      const from = apply(back, { x, y });
      sum += (red - truth(from.x, from.y)) ** 2;
    });
    return 10 * Math.log10((255 ** 2 * VIEW.width * VIEW.height) / sum);
  }

  test('finest turns a wave at 0.8 of Nyquist at 48 dB or better, whatever its heading', async () => {
    for (const heading of [20, 45, 70, 110, 135, 160])
      expect(await psnrOf('finest', turn(40), 100, wave(0.8, heading)), `${heading}°`).toBeGreaterThan(48);
  });

  test('finest keeps a diagonal wave that sinc aliases between its passes, also under a stretch and a skew', async () => {
    for (const linear of [compose(stretch(2, 2), turn(45)), compose(stretch(1.6, 2.2), skew(-15), turn(35))]) {
      expect(await psnrOf('finest', linear, 100, wave(1.1, 45))).toBeGreaterThan(45);
      expect(await psnrOf('sinc', linear, 100, wave(1.1, 45))).toBeLessThan(25);
    }
  });

  test.each([0.5, 0.24])('reduced to %d, finest has the detail of sinc, and no more moiré', async (scale) => {
    const [linear, side] = [compose(stretch(scale, scale), turn(45)), Math.ceil(90 / scale)];
    for (const [pattern, truth] of [
      [wave(0.55 * scale, 30)],
      [wave(1.6 * scale, -45), () => 127.5],
      [wave(1.6 * scale, 0), () => 127.5],
    ]) {
      const ofSinc = await psnrOf('sinc', linear, side, pattern, truth);
      // Both may be near the 54 dB that rounding to bytes allows.
      expect(await psnrOf('finest', linear, side, pattern, truth)).toBeGreaterThanOrEqual(Math.min(ofSinc, 53));
    }
  });

  test('an upright picture needs no fine grid, and comes out as under sinc', async () => {
    const [byFinest, bySinc] = await Promise.all(
      ['finest', 'sinc'].map((filter) => rotate(noise(30, 20), 90, { filter, scale: 0.6 })),
    );
    expect(difference(byFinest, bySinc)).toBe(0);
  });
}
