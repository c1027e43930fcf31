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
