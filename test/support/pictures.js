/** A picture whose pixel at centre (x, y) is `colorAt(x, y)`. */
export function paint(width, height, colorAt, Data = Uint8ClampedArray) {
  const data = new Data(4 * width * height);
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i += 4) {
      const color = colorAt(x + 0.5, y + 0.5);
      // Several times as fast as `set`, and the tests paint hundreds of megapixels.
      for (let channel = 0; channel < color.length; channel++) data[i + channel] = color[channel];
    }
  }
  return { width, height, data };
}

const nextState = (state) => (Math.imul(state, 1664525) + 1013904223) | 0;

/** The same random bytes every time, alpha included unless it is given. */
export function noise(width, height, alpha) {
  let state = 7919 * width + height;
  const data = new Uint8ClampedArray(4 * width * height);
  for (let i = 0; i < data.length; i++)
    data[i] = i % 4 === 3 && alpha !== undefined ? alpha : (state = nextState(state)) >>> 24;
  return { width, height, data };
}

/** Smooth enough for every filter to agree on it, and steep enough that half a pixel makes a difference of 10 levels. */
export function ripples(width, height) {
  return paint(width, height, (x, y) => [128 + 100 * Math.cos(x / 4.8), 128 + 100 * Math.cos(y / 4.8), x + y, 255]);
}

export function pixelAt({ data, width }, x, y) {
  const start = 4 * (Math.floor(y) * width + Math.floor(x));
  if (!(start >= 0 && start < data.length)) throw new RangeError(`(${x}, ${y}) lies outside the picture.`);
  return [data[start], data[start + 1], data[start + 2], data[start + 3]];
}

export function forEachPixel(picture, visit) {
  for (let y = 0.5; y < picture.height; y++) {
    for (let x = 0.5; x < picture.width; x++) visit(pixelAt(picture, x, y), x, y);
  }
}

/** The largest difference in any channel. `weighted` scales colour by alpha. */
export function difference(a, b, { weighted = false } = {}) {
  if (a.width !== b.width || a.height !== b.height) return Infinity;
  let largest = 0;
  for (let i = 0; i < a.data.length; i++) {
    const weight = weighted && i % 4 < 3 ? Math.min(a.data[i | 3], b.data[i | 3]) / 255 : 1;
    largest = Math.max(largest, weight * Math.abs(a.data[i] - b.data[i]));
  }
  return largest;
}

export function flipped(picture) {
  return paint(picture.width, picture.height, (x, y) => pixelAt(picture, x, picture.height - y));
}

export function premultiplied(picture) {
  const multiply = ([r, g, b, a]) => [(r * a) / 255, (g * a) / 255, (b * a) / 255, a];
  return paint(picture.width, picture.height, (x, y) => multiply(pixelAt(picture, x, y)));
}

/** What the browser shows for anything that `drawImage` takes. */
export function shown(source, width = source.width, height = source.height) {
  const context = new OffscreenCanvas(width, height).getContext('2d');
  context.drawImage(source, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}

export function mirrored(picture) {
  return paint(picture.width, picture.height, (x, y) => pixelAt(picture, picture.width - x, y));
}

/** Where the red of a picture has its centre of mass. */
export function centroid(picture) {
  let [mass, sumX, sumY] = [0, 0, 0];
  forEachPixel(picture, ([red], x, y) => {
    [mass, sumX, sumY] = [mass + red, sumX + red * x, sumY + red * y];
  });
  return { x: sumX / mass, y: sumY / mass };
}

export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

export function asFloats(picture) {
  return { ...picture, data: Float32Array.from(picture.data, (byte) => byte / 255) };
}

/** Seeded noise of any shape. Floats lie from 0 to 1. */
export function raster(width, height, channels, Data) {
  let state = 7919 * width + height;
  const scale = { 1: 1 / 257, 2: 1, 4: 1 / 65_535 }[Data.BYTES_PER_ELEMENT];
  const data = new Data(channels * width * height);
  for (let i = 0; i < data.length; i++) data[i] = ((state = nextState(state)) >>> 16) * scale;
  return { width, height, channels, data };
}

/** The largest difference between two rasters, as a share of full, with colour scaled by alpha. */
export function rasterGap(a, b) {
  if (a.width !== b.width || a.data.length !== b.data.length) return Infinity;
  const channels = a.data.length / (a.width * a.height);
  const full = { 1: 255, 2: 65_535, 4: 1 }[a.data.BYTES_PER_ELEMENT];
  let largest = 0;
  for (let i = 0; i < a.data.length; i++) {
    const alpha = i - (i % channels) + channels - 1;
    const weight = channels % 2 || i === alpha ? 1 : Math.min(a.data[alpha], b.data[alpha]) / full;
    largest = Math.max(largest, (weight * Math.abs(a.data[i] - b.data[i])) / full);
  }
  return largest;
}

export function unpremultiplied(picture) {
  const divide = ([r, g, b, a]) => [(r * 255) / a, (g * 255) / a, (b * 255) / a, a];
  return paint(picture.width, picture.height, (x, y) => divide(pixelAt(picture, x, y)));
}
