import { squareOf, type Pattern } from '../samples/patterns.js';

// A camera that samples a scene three times more coarsely than the scene's own pixels. What it sees of a scene that has been
// turned is the truth for a rotation of what it saw before. None of the library's code goes into it.

export const COARSENESS = 3;

type Field = (x: number, y: number) => number;

function lanczos(distance: number, lobes: number): number {
  const x = Math.PI * distance;
  return x === 0 ? 1 : (lobes * Math.sin(x) * Math.sin(x / lobes)) / x ** 2;
}

/** Reads a square of values at any point, through a Lanczos filter that is `width` times as wide as a pixel. */
export function filtered(values: Float32Array, side: number, lobes: number, width: number): Field {
  const tapsAround = (centre: number): { index: number; weight: number }[] => {
    const first = Math.ceil(centre - 0.5 - lobes * width);
    const weights = Array.from({ length: 2 * lobes * width }, (_, n) =>
      lanczos((first + n + 0.5 - centre) / width, lobes),
    );
    const sum = weights.reduce((total, weight) => total + weight);
    return weights.map((weight, n) => ({ index: Math.min(Math.max(first + n, 0), side - 1), weight: weight / sum }));
  };
  return (x, y) => {
    const columns = tapsAround(x);
    let sum = 0;
    for (const row of tapsAround(y)) {
      for (const column of columns) sum += row.weight * column.weight * values[row.index * side + column.index]!;
    }
    return sum;
  };
}

export function sample(field: Field, side: number): Float32Array {
  return Float32Array.from({ length: side ** 2 }, (_, index) =>
    field((index % side) + 0.5, Math.floor(index / side) + 0.5),
  );
}

/** A square of this side, of a scene that is turned by so many degrees. */
export function photograph(scene: Pattern, side: number, degrees: number): ImageData {
  const middle = (COARSENESS * side) / 2;
  const { a, b, c, d, e, f } = new DOMMatrix().rotate(-degrees).translate(-middle, -middle);
  const turned = sample((x, y) => scene(a * x + c * y + e, b * x + d * y + f), 2 * middle);
  const coarse = filtered(turned, 2 * middle, 3, COARSENESS);
  return squareOf(side, (x, y) => coarse(middle + COARSENESS * x, middle + COARSENESS * y));
}
