import { getEventListeners } from 'node:events';
import { mkdtempSync, openAsBlob, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { rotate, rotateToBlob } from 'shear-rotate';
import { build } from 'vite';
import { afterAll, expect, test, vi } from 'vitest';
import { factsOf, poolSuite } from '../suites/pool.suite.js';
import { refusal } from '../support/cases.js';
import { noise } from '../support/pictures.js';
import { poolsOf } from '../support/pools.js';

// Node cannot run the source, so the worker is built. `test:package` has the pool find its own.
const folder = mkdtempSync(join(tmpdir(), 'shear-rotate-'));
const script = join(folder, 'worker.mjs');
const [{ output }] = [await build({ mode: 'worker', logLevel: 'error', build: { write: false } })].flat();
writeFileSync(script, output[0].code);
afterAll(() => rmSync(folder, { recursive: true }));

const newPool = poolsOf(() => new Worker(script));
poolSuite(newPool, (worker) => worker.terminate());

test('a file on disk is turned, and its result outlives the worker', async () => {
  const path = join(folder, 'noise.png');
  writeFileSync(path, Buffer.from(await (await rotateToBlob(noise(60, 50), 0)).arrayBuffer()));
  const pool = newPool();
  const result = await pool.rotateToBlob(await openAsBlob(path), 9);
  await pool.started[0].terminate();
  expect(await factsOf(result)).toEqual(await factsOf(await rotateToBlob(await openAsBlob(path), 9)));
});

test('a script that fails to load is named in the warning', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const pool = poolsOf(() => new Worker(join(folder, 'missing.mjs')))({ workers: 2 });
  await Promise.all([1, 2, 3].map(() => pool.rotate(noise(4, 4), 1)));
  expect(warn.mock.calls).toEqual([[expect.stringContaining('missing.mjs')]]);
  warn.mockRestore();
});

test('many jobs share one listener on their signal, which all of them obey, and which goes with the last', async () => {
  const [pool, controller] = [newPool({ workers: 1 }), new AbortController()];
  const { signal } = controller;
  const queue = () => Array.from({ length: 30 }, (_, n) => (n % 2 ? pool.rotate : rotate)(noise(4, 4), 1, { signal }));
  const listeners = () => getEventListeners(signal, 'abort').length;
  const done = queue();
  expect(listeners()).toBe(1);
  await Promise.all(done);
  await expect.poll(listeners).toBe(0);
  const stopped = queue();
  controller.abort('stop');
  expect(await Promise.allSettled(stopped)).toEqual(Array(30).fill({ status: 'rejected', reason: 'stop' }));
});

test('pixels that are transferred while the pool copies them are invalid-source', async () => {
  const [pool, source] = [newPool({ workers: 1 }), noise(1000, 600)];
  const { data } = source;
  data.subarray = (...range) => {
    queueMicrotask(() => data.length > 0 && structuredClone(data.buffer, { transfer: [data.buffer] }));
    return Uint8ClampedArray.prototype.subarray.apply(data, range);
  };
  await expect(pool.rotate(source, 90)).rejects.toEqual(refusal('invalid-source', 'transferred'));
});
