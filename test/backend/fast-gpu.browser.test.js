import { rotatePixels, RotationStream } from 'shear-rotate';
import { beforeEach, expect, test } from 'vitest';
import { simdWorkspace } from '../../src/cpu/simd-kernels.ts';
import { shareWithGpu } from '../../src/job/running/job-gpu.ts';
import { SRGB_BYTES } from '../../src/pixels/pixels.ts';
import { resolveOptions } from '../../src/request/checks/options.ts';
import { resolveRotation } from '../../src/request/planning/rotation.ts';
import { canvasOf, createContext2d, createDrawer, watchWork } from '../support/drawer.js';
import { displayed, makeFrame, runThrough } from '../support/frames.js';
import { tamper, watch } from '../support/gl.js';
import { difference, noise } from '../support/pictures.js';

// The clock is the tests': it moves only while the CPU works, so the GPU wins every race.
let now = 0;
beforeEach(() => {
  tamper('now', () => now, performance);
  tamper('reserve', (real, ...args) => (now++, real(...args)), simdWorkspace());
});

async function shareAt(scale) {
  const rotation = resolveRotation({ width: 2100, height: 1100 }, SRGB_BYTES, 0.5, resolveOptions({ scale }));
  const { halving, shears } = await shareWithGpu(rotation, 'auto');
  return { halving, shears };
}

test("'auto' takes the GPU for each kind of work where that wins its race, which is run until it ends once", async () => {
  const faulty = tamper('shaderSource', (real, shader, text) =>
    real(shader, text.includes('define TAPS') ? '?' : text),
  );
  expect(await shareAt(1)).toEqual({ halving: false, shears: false });
  faulty.mockRestore();
  for (const [scale, share] of [
    [1, { halving: false, shears: true }],
    [0.3, { halving: true, shears: true }],
    [0.05, { halving: true, shears: false }],
  ]) {
    expect(await shareAt(scale)).toEqual(share);
    const after = now;
    expect([await shareAt(scale), now]).toEqual([share, after]);
  }
});

test('a drawer takes the GPU from its second frame, and opens no context before', async () => {
  // A software renderer stands in for the hardware that a drawer asks for.
  const contexts = tamper(
    'getContext',
    (real, type, settings) =>
      real(type, type === 'webgl2' ? { ...settings, failIfMajorPerformanceCaveat: false } : settings),
    HTMLCanvasElement.prototype,
  );
  const [drawer, work, photo] = [createDrawer(), watchWork(), canvasOf(noise(400, 320))];
  const draw = () => (drawer.drawImage(createContext2d(100, 80), photo, 0, 0, 100, 80), work.renders.at(-1).name);
  expect([draw(), draw(), contexts.mock.calls.some(([type]) => type === 'webgl2')]).toEqual(['cpu', 'cpu', false]);
  await Promise.resolve();
  expect(draw()).toBe('gpu');
});

test.each([
  ['loses every context', 'drawArrays', (gl) => gl.getExtension('WEBGL_lose_context')?.loseContext()],
  ['runs out of memory', 'checkFramebufferStatus', (gl) => gl.FRAMEBUFFER_UNSUPPORTED],
])('a stream whose GPU %s midway goes on with the CPU, and frees its context', async (_, method, fail) => {
  const frames = [16, 16, 20, 20].map((width, timestamp) => makeFrame({ width, timestamp }));
  const truths = frames.map((frame) => rotatePixels(displayed(frame), 180));
  const [uploads, results, wasOnGpu] = [watch('bindTexture'), [], []];
  const angleOf = ({ timestamp }) => {
    wasOnGpu.push(uploads.mock.contexts.some((gl) => !gl.isContextLost()));
    if (timestamp === 2)
      tamper(method, function () {
        return fail(this);
      });
    return 180;
  };
  await runThrough(new RotationStream(angleOf), frames, (frame) =>
    results.push([frame.timestamp, difference(displayed(frame), truths.shift())]),
  );
  expect(results).toEqual([0, 1, 2, 3].map((timestamp) => [timestamp, 0]));
  expect(wasOnGpu).toEqual([false, true, true, false]);
});
