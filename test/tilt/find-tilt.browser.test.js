import { findTilt, rotateToBlob } from 'shear-rotate';
import { expect, onTestFinished, test } from 'vitest';
import { imageOf } from '../support/files.js';
import { poolsOf } from '../support/pools.js';

const newPool = poolsOf(() => new Worker(new URL('../support/pool-worker.js', import.meta.url), { type: 'module' }));

test('a canvas, an image and a JPEG give their tilt, on the page and in a pool', async () => {
  const context = new OffscreenCanvas(900, 700).getContext('2d');
  context.rotate((-4.4 * Math.PI) / 180);
  for (let word = 0; word < 200; word++)
    context.fillRect(60 + 70 * (word % 10), 130 + 26 * Math.floor(word / 10), 35 + ((7 * word) % 29), 9);
  const jpeg = await rotateToBlob(context.canvas, 0, { type: 'image/jpeg' });
  const pool = newPool({ workers: 1 });
  onTestFinished(() => pool.dispose());
  for (const source of [context.canvas, await imageOf(jpeg), jpeg]) {
    const tilt = await findTilt(source);
    expect(tilt.degrees).toBeCloseTo(-4.4, 1);
    expect(await pool.findTilt(source)).toEqual(tilt);
  }
  expect(pool.started).toHaveLength(1);
});
