import { describe, expect, test } from 'vitest';
import { RESULT, SCENE, SOURCE } from '../../demo/hosts/layout.ts';
import { rotatePixels } from '../../src/index.ts';
import { useDemo } from '../support/demo.js';

const PAGES = ['three.html', 'pixi.html'];
const { open } = useDemo();

/** So that the first frames come from a context that the library has never touched. */
const startWithoutPass = (page) =>
  page.evaluateOnNewDocument(() =>
    document.addEventListener('readystatechange', () => (document.getElementById('enabled').checked = false), {
      once: true,
    }),
  );

/** Sets the controls and reads the canvas in one task, before the browser discards the drawing. */
async function drawFrame(page, settings) {
  const { problem, base64 } = await page.evaluate(({ enabled = true, degrees = 0, filter = 'lanczos' }) => {
    const byId = (id) => document.getElementById(id);
    byId('enabled').checked = enabled;
    byId('angle').value = degrees;
    byId('filter').value = filter;
    byId('angle').dispatchEvent(new Event('input', { bubbles: true }));

    const { width, height } = byId('scene');
    const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
    context.drawImage(byId('scene'), 0, 0);
    const { data } = context.getImageData(0, 0, width, height);
    return { problem: byId('problem').textContent, base64: new Uint8Array(data.buffer).toBase64() };
  }, settings);
  expect(problem).toBe('');
  return Buffer.from(base64, 'base64');
}

function sourceIn(frame) {
  const { x, y, width, height } = SOURCE;
  const data = new Uint8Array(width * height * 4);
  for (let row = 0; row < height; row++) {
    const start = ((y + row) * SCENE.width + x) * 4;
    data.set(frame.subarray(start, start + width * 4), row * width * 4);
  }
  return { data, width, height };
}

/** The largest errors of a frame against `result` laid over the bare scene: where it covers, and everywhere else. */
function errorsOf(frame, bare, result) {
  const { width, height } = SCENE;
  const errors = { ours: 0, rest: 0 };
  for (let pixel = 0; pixel < width * height; pixel++) {
    const x = (pixel % width) - RESULT.x;
    const y = Math.floor(pixel / width) - RESULT.y;
    const isInside = x >= 0 && y >= 0 && x < result.width && y < result.height;
    const start = (y * result.width + x) * 4;
    const alpha = isInside ? result.data[start + 3] / 255 : 0;
    const part = isInside ? 'ours' : 'rest';
    for (let channel = 0; channel < 3; channel++) {
      const index = pixel * 4 + channel;
      const expected = (alpha && alpha * result.data[start + channel]) + (1 - alpha) * bare[index];
      errors[part] = Math.max(errors[part], Math.abs(frame[index] - expected));
    }
  }
  return errors;
}

describe.each(PAGES)('%s', (name) => {
  test("shows the CPU reference's pixels, and leaves the rest of the scene as it was", async () => {
    const page = await open(name, startWithoutPass);
    await page.waitForSelector('#degrees:not(:empty), #problem:not(:empty)');
    const bare = await drawFrame(page, { enabled: false });
    const source = sourceIn(bare);
    expect(new Set(source.data).size, 'the source has detail').toBeGreaterThan(50);

    // Smooth filters may differ by one level from the reference, and the engine's blending rounds once more.
    for (const { degrees, filter, tolerance } of [
      { degrees: 24, filter: 'lanczos', tolerance: 2 },
      { degrees: -135, filter: 'nearest', tolerance: 0 },
      { degrees: 100, filter: 'cubic', tolerance: 2 },
    ]) {
      const frame = await drawFrame(page, { degrees, filter });
      const { ours, rest } = errorsOf(
        frame,
        bare,
        rotatePixels(source, degrees, { filter, size: 'same', scale: 'contain' }),
      );
      expect(ours, `${filter} at ${degrees}°`).toBeLessThanOrEqual(tolerance);
      expect(rest, `the scene around ${filter} at ${degrees}°`).toBe(0);
    }
    expect((await drawFrame(page, { enabled: false })).equals(bare), 'the scene after the pass').toBe(true);
  });
});
