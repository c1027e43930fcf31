import { mkdtempSync, openAsBlob, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { rotateToBlob } from 'shear-rotate';
import { build } from 'vite';
import { afterAll, expect, test, vi } from 'vitest';
import { factsOf, poolSuite } from '../suites/pool.suite.js';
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
