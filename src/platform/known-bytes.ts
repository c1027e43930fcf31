/** The same noise every time, to try a browser or a driver on. */
export function seededNoise(length: number): Uint8ClampedArray<ArrayBuffer> {
  let state = 1986;
  return new Uint8ClampedArray(length).map(() => (state = Math.imul(state, 1_664_525) + 1_013_904_223) >>> 24);
}

/** Privacy modes change as few as 20 pixels of a reading, and leave plain pictures alone. */
export const PROBE_SIZE = { width: 64, height: 64 };

/** Opaque, so that no canvas rounds it. */
export function probePixels(): Uint8ClampedArray<ArrayBuffer> {
  const bytes = seededNoise(4 * PROBE_SIZE.width * PROBE_SIZE.height);
  for (let alpha = 3; alpha < bytes.length; alpha += 4) bytes[alpha] = 255;
  return bytes;
}

export function areEqual(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return a.length === b.length;
}
