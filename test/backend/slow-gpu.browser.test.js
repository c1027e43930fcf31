import { rotate, RotationStream } from 'shear-rotate';
import { expect, test } from 'vitest';
import { canvasOf, createContext2d, createDrawer } from '../support/drawer.js';
import { makeFrame, runThrough } from '../support/frames.js';
import { tamper, watch } from '../support/gl.js';
import { noise } from '../support/pictures.js';

// A verdict lasts as long as its page, so the opposite one has a file of its own.

test('a failed probe is no verdict, and the one that works serves jobs, streams and drawers', async () => {
  // The clock is the test's: it moves only while the GPU works.
  let now = 0;
  tamper('now', () => now, performance);
  const draws = tamper('drawArrays', (real, ...args) => (now++, real(...args)));
  let asked = 0;
  tamper(
    'getContext',
    (real, type, settings) => (type === 'webgl2' && asked++ === 0 ? null : real(type, settings)),
    HTMLCanvasElement.prototype,
  );
  const [links, photo] = [watch('linkProgram'), noise(400, 300)];
  await rotate(photo, 30);
  expect([asked, now]).toEqual([1, 0]);

  // A slow renderer is found out by a copy, before any shear is compiled, and its context is given back.
  await rotate(photo, 30);
  expect([asked, links.mock.calls.length, draws.mock.contexts[0].isContextLost()]).toEqual([2, 1, true]);

  draws.mockClear();
  await rotate(photo, 30, { scale: 0.2 });
  await runThrough(new RotationStream(30), [makeFrame()], () => {});
  const drawer = createDrawer();
  for (const width of [100, 101])
    expect(await drawer.drawImage(createContext2d(100, 80), canvasOf(photo), 0, 0, width, 80)).toBe(true);
  expect([asked, draws.mock.calls.length]).toEqual([2, 0]);
});
