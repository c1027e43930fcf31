// Copied into each test project, where it runs in Node and in the browser.

/**
 * Throws unless this copy of the library turns a picture correctly.
 * @param {typeof import('shear-rotate').rotate} rotate
 * @param {'auto' | 'webgl'} backend
 */
export async function exercise(rotate, backend) {
  // The left half is red and the right half blue, so a clockwise turn of 60° puts red above the centre.
  const side = 32;
  const data = new Uint8ClampedArray(side * side * 4);
  for (let i = 0; i < side * side; i++) data.set(i % side < side / 2 ? [255, 0, 0, 255] : [0, 0, 255, 255], i * 4);
  const turned = await rotate({ data, width: side, height: side }, 60, { backend, size: 'same', background: 'lime' });

  for (const { x, y, expected } of [
    { x: 16, y: 8, expected: '255,0,0,255' },
    { x: 16, y: 24, expected: '0,0,255,255' },
    { x: 0, y: 0, expected: '0,255,0,255' },
  ]) {
    const start = (y * side + x) * 4;
    const found = turned.data.slice(start, start + 4).join();
    if (found !== expected) throw new Error(`Pixel (${x}, ${y}) is ${found}, not ${expected}.`);
  }
}

/**
 * Throws unless the pool's own workers do the same, and its errors are the root's class.
 * @param {import('shear-rotate/pool').RotationPool} pool
 * @param {typeof import('shear-rotate').RotationError} RotationError
 * @param {'auto' | 'webgl'} backend
 */
export async function exercisePool(pool, RotationError, backend) {
  // A pool warns when it falls back to this thread.
  const warnings = /** @type {string[]} */ ([]);
  console.warn = (message) => warnings.push(message);
  await exercise(pool.rotate, backend);
  const png = await pool.rotateToBlob({ width: 2, height: 1, data: new Uint8Array(8) }, 90);
  if ((await pool.rotate(png, 0)).height !== 2) throw new Error('The pool did not turn a PNG.');
  const refusal = await pool.rotate(png.slice(0, 40), 0).catch((error) => error);
  if (!(refusal instanceof RotationError)) throw new Error(`The pool refused with ${refusal}.`);
  if (warnings.length > 0) throw new Error(warnings.join());
}
