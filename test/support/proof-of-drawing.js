import { afterEach, beforeEach, expect } from 'vitest';

const { prototype } = WebGL2RenderingContext;
const { drawArrays } = prototype;
let draws = 0;

// Not a spy, as tests put their own on top of it, and restore those.
prototype.drawArrays = function (...args) {
  draws++;
  return drawArrays.apply(this, args);
};

/** Fails each test of this file that makes no draw on the GPU. The CPU gives the same pixels, so nothing else would show that. */
export function requireDrawing() {
  beforeEach(() => void (draws = 0));
  afterEach(() => expect(draws, 'draws on the GPU').toBeGreaterThan(0));
}

/** The same for one part of a test. */
export async function drawnOnGpu(work) {
  const before = draws;
  const result = await work();
  expect(draws - before, 'draws on the GPU').toBeGreaterThan(0);
  return result;
}
