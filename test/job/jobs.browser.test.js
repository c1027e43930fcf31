import { rotate, rotatePixels, rotateToBlob } from 'shear-rotate';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/cases.js';
import { watch, watchLiveObjects } from '../support/gl.js';
import { difference, noise } from '../support/pictures.js';

const filter = 'nearest';
const large = noise(2100, 1100);

const nextTimer = () => new Promise((resolve) => setTimeout(resolve));

describe.each(['webgl', 'cpu'])('a long job on %s', (backend) => {
  test('reports rising progress up to 1, and lets the event loop run', async () => {
    const events = [];
    setTimeout(() => events.push('timer'));
    await rotate(large, 10, { backend, onProgress: (fraction) => events.push(fraction) });
    const fractions = events.filter((event) => event !== 'timer');
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(events).toContain('timer');
    expect(events.at(-1)).toBe(1);
  });

  test("stops at once with the signal's reason", async () => {
    const controller = new AbortController();
    let reports = 0;
    const onProgress = () => controller.abort(`report ${++reports}`);
    await expect(rotate(large, 10, { filter, backend, onProgress, signal: controller.signal })).rejects.toBe(
      'report 1',
    );
    expect(reports).toBe(1);
  });
});

test('recovers from a context loss in the middle of a job', async () => {
  const draws = watch('drawArrays');
  const onProgress = () => draws.mock.contexts[0].getExtension('WEBGL_lose_context')?.loseContext();
  const result = await rotate(large, 10, { filter, backend: 'webgl', onProgress });
  expect(new Set(draws.mock.contexts).size).toBe(2);
  expect(difference(result, rotatePixels(large, 10, { filter }))).toBe(0);
});

test('200 jobs at once come out right on one context, and give their memory back', async () => {
  // Programs are kept between jobs: those of the shears, and that of a quarter turn.
  for (const degrees of [5, 90]) await rotate(noise(2, 2), degrees, { filter, backend: 'webgl' });
  await nextTimer();
  const countLive = watchLiveObjects();
  const draws = watch('drawArrays');
  const sources = Array.from({ length: 200 }, (_, n) => noise(1 + (n % 50), 1 + (n % 13)));
  const results = await Promise.all(sources.map((source, n) => rotate(source, n, { filter, backend: 'webgl' })));
  expect(results.filter((result, n) => difference(result, rotatePixels(sources[n], n, { filter })) > 0)).toEqual([]);
  expect(new Set(draws.mock.contexts).size).toBe(1);
  await nextTimer();
  expect(countLive()).toBe(0);
});

test('a loop of jobs allocates only for the first', async () => {
  const turn = () => rotate(noise(20, 20), 5, { backend: 'webgl' });
  await turn();
  const allocations = watch('texStorage3D');
  await turn();
  await turn();
  expect(allocations).not.toHaveBeenCalled();
});

test('works in a worker, on the GPU where a worker has WebGL2', async () => {
  const worker = new Worker(new URL('../support/rotate-worker.js', import.meta.url), { type: 'module' });
  worker.postMessage(await rotateToBlob(noise(20, 9), 0));
  const {
    data: [file, onGpu],
  } = await new Promise((resolve) => worker.addEventListener('message', resolve));
  worker.terminate();
  expect(onGpu).toEqual(new OffscreenCanvas(1, 1).getContext('webgl2') ? 'rotated' : 'no-webgl2');
  expect(difference(await rotate(file, 0), rotatePixels(noise(20, 9), 30, { filter }))).toBe(0);
});

test('a device with small textures gives the same bytes', async () => {
  const source = noise(400, 300);
  const draws = watch('drawArrays');
  const onLargeDevice = await rotate(source, 40, { backend: 'webgl' });
  const drawsBefore = draws.mock.calls.length;

  // Losing the shared context makes the next job ask a new one for its limits.
  draws.mock.contexts[0].getExtension('WEBGL_lose_context').loseContext();
  const { getParameter, MAX_TEXTURE_SIZE } = WebGL2RenderingContext.prototype;
  watch('getParameter').mockImplementation(function (name) {
    return name === MAX_TEXTURE_SIZE ? 256 : getParameter.call(this, name);
  });
  expect(difference(await rotate(source, 40, { backend: 'webgl' }), onLargeDevice)).toBe(0);
  expect(draws.mock.calls.length).toBeGreaterThan(5 * drawsBefore);
});

test("'auto' keeps a sprite, and pixels that only move, on the CPU", async () => {
  const draws = watch('drawArrays');
  await Promise.all([rotate(noise(64, 64), 20), rotate(large, 20, { filter }), rotate(large, 90)]);
  expect(draws).not.toHaveBeenCalled();
});

test.each(['webgl', 'cpu'])('on %s, pixels that are transferred after the call are invalid-source', async (backend) => {
  const transfer = ({ data }) => structuredClone(data.buffer, { transfer: [data.buffer] });
  for (const options of [{}, { filter }, { scale: 0.2 }]) {
    const [early, late] = [noise(30, 20), noise(2100, 1100)];
    const jobs = [
      rotate(early, 10, { ...options, backend }),
      rotateToBlob(early, 90, { ...options, backend }),
      rotate(late, 10, { ...options, backend, onProgress: () => late.data.length > 0 && transfer(late) }),
    ];
    transfer(early);
    const reason = refusal('invalid-source', 'transferred');
    expect(await Promise.allSettled(jobs)).toEqual(Array(3).fill({ status: 'rejected', reason }));
  }
});
