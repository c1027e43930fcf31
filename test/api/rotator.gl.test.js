import { encode } from 'fast-png';
import { expect, test } from 'vitest';
import { refusal } from '../support/cases.js';
import { createRotator, loseContext, watch } from '../support/gl.js';
import { difference, noise, paint, shown } from '../support/pictures.js';
import { reference } from '../support/reference.js';

const picture = noise(31, 20);
const nearest = { filter: 'nearest' };

function rotatorOf(source) {
  const rotator = createRotator();
  rotator.setSource(source);
  return rotator;
}

test("shows the drawing, and reads its exact pixels even after the next source's upload", async () => {
  const rotator = rotatorOf(picture);
  rotator.draw(30, nearest);
  rotator.setSource(noise(5, 5));
  const expected = reference(picture, 30, nearest);
  expect(difference(await rotator.read(), expected)).toBe(0);
  expect(difference(shown(rotator.canvas), expected, { weighted: true })).toBeLessThanOrEqual(2);
});

test.each([
  ['nearest', 4],
  ['lanczos', 6],
])(
  'an animation with %s compiles %d programs at first, and then never compiles, allocates or waits',
  (filter, programs) => {
    const links = watch('linkProgram');
    const rotator = rotatorOf(picture);
    rotator.draw(1, { filter });
    expect(links).toHaveBeenCalledTimes(programs);

    const costly = `compileShader createTexture texImage2D texImage3D texStorage2D texStorage3D
    finish readPixels clientWaitSync getError getParameter checkFramebufferStatus`.split(/\s+/);
    const spies = costly.map((method) => watch(method));
    for (let degrees = 0; degrees < 360; degrees += 7.5) rotator.draw(degrees, { filter });
    expect(costly.filter((_, index) => spies[index].mock.calls.length > 0)).toEqual([]);

    const draws = watch('drawArrays');
    rotator.draw(270, { filter });
    expect(draws).toHaveBeenCalledOnce();
  },
);

test.each(['none', 'premultiply'])('takes an ImageBitmap made with premultiplyAlpha: %s', async (premultiplyAlpha) => {
  // Of a file, as WebKit itself shows a straight bitmap of an ImageData wrongly.
  const rotator = rotatorOf(await createImageBitmap(new Blob([encode(picture)]), { premultiplyAlpha }));
  rotator.draw(0);
  expect(difference(await rotator.read(), picture, { weighted: true })).toBeLessThanOrEqual(2);
});

test('asks for setSource after a context loss, and then works', async () => {
  const rotator = rotatorOf(picture);
  rotator.draw(30);
  const restore = await loseContext(rotator.canvas.getContext('webgl2'));
  expect(() => rotator.draw(30)).toThrow(refusal('context-lost'));
  await restore();
  expect(() => rotator.draw(30)).toThrow(refusal('invalid-source', 'setSource'));
  rotator.setSource(picture);
  rotator.draw(30, nearest);
  expect(difference(await rotator.read(), reference(picture, 30, nearest))).toBe(0);
});

test('keeps its drawing through refusals, until it is disposed of', async () => {
  const rotator = rotatorOf(picture);
  rotator.draw(0);
  expect(() => rotator.draw(0, { size: { width: 60_000, height: 9 } })).toThrow(refusal('too-large'));
  expect(() => rotator.setSource(new Image())).toThrow(refusal('invalid-source', 'broken'));
  expect(difference(await rotator.read(), picture)).toBe(0);
  rotator.dispose();
  expect(() => rotator.draw(0)).toThrow(refusal('disposed'));
});

test('refuses a canvas that the browser gave fewer pixels', () => {
  const rotator = rotatorOf(picture);
  rotator.draw(0);
  const gl = rotator.canvas.getContext('webgl2');
  Object.defineProperty(gl, 'drawingBufferWidth', { get: () => Math.min(gl.canvas.width, 100) });
  expect(() => rotator.draw(0, { size: { width: 200, height: 9 } })).toThrow(refusal('too-large', 'canvas'));
  expect(difference(shown(rotator.canvas), picture, { weighted: true })).toBeLessThanOrEqual(2);
});

test('its canvas follows each source into its colour space, also at one size', () => {
  const rotator = createRotator();
  const hasWideCanvas = 'drawingBufferColorSpace' in rotator.canvas.getContext('webgl2');
  const inP3 = (source) => {
    const context = new OffscreenCanvas(8, 8).getContext('2d', { colorSpace: 'display-p3' });
    context.drawImage(source, 0, 0);
    return context.getImageData(0, 0, 8, 8);
  };
  for (const colorSpace of ['srgb', hasWideCanvas ? 'display-p3' : 'srgb', 'srgb']) {
    const source = new ImageData(paint(8, 8, () => [255, 0, 51, 255]).data, 8, 8, { colorSpace });
    const truth = new OffscreenCanvas(8, 8).getContext('2d', { colorSpace });
    truth.putImageData(source, 0, 0);
    rotator.setSource(source);
    rotator.draw(0);
    expect(difference(inP3(rotator.canvas), inP3(truth.canvas)), colorSpace).toBeLessThanOrEqual(1);
  }
});
