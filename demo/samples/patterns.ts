/** A grey level for each offset from a picture's centre. */
export type Pattern = (x: number, y: number) => number;

/** Rings that grow finer outwards, up to `share` of Nyquist at the radius `rim`. They look the same at any angle. */
export function zonePlate(share: number, rim: number): Pattern {
  return (x, y) => 127.5 + 127.5 * Math.cos((share * Math.PI * (x ** 2 + y ** 2)) / (2 * rim));
}

export function squareOf(side: number, pattern: Pattern): ImageData {
  const image = new ImageData(side, side);
  const { data } = image;
  for (let y = 0.5, i = 0; y < side; y++) {
    for (let x = 0.5; x < side; x++, i += 4) {
      data[i] = data[i + 1] = data[i + 2] = pattern(x - side / 2, y - side / 2);
      data[i + 3] = 255;
    }
  }
  return image;
}

export function stripes(frequency: number, degrees: number): Pattern {
  const radians = (degrees * Math.PI) / 180;
  return (x, y) => 127.5 + 127.5 * Math.cos(frequency * (x * Math.cos(radians) + y * Math.sin(radians)) + 1);
}

/** Dots that shade from white to black over 800 px. The pattern repeats every `pitch` pixels along each axis. */
export function halftone(pitch: number): Pattern {
  return (x, y) => (Math.cos((2 * Math.PI * x) / pitch) * Math.cos((2 * Math.PI * y) / pitch) > x / 400 ? 255 : 0);
}
