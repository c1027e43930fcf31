import { expect, test } from 'vitest';
import { clipOfColors } from '../support/clips.js';
import { pixelAt, shown } from '../support/pictures.js';

const COLORS = ['red', 'lime', 'blue'];

test.each([
  ['the README', () => import('virtual:README/4')],
  ['the manual', () => import('virtual:video/0')],
])('the live recipe of %s follows a paused video that is sought', async (_, runRecipe) => {
  const src = URL.createObjectURL(await clipOfColors(COLORS));
  const video = Object.assign(document.createElement('video'), { muted: true, src });
  const canvas = document.createElement('canvas');
  // Each recipe declares these two, and goes on using them.
  Object.assign(globalThis, { video, canvas });
  await runRecipe();

  const colorShown = () => COLORS[pixelAt(shown(canvas), 20, 20).findIndex((level) => level > 128)];
  const showsAt = async (second) => {
    if (second !== Math.floor(video.currentTime)) video.currentTime = second + 0.5;
    await expect.poll(colorShown, { timeout: 5000 }).toBe(COLORS[second]);
  };
  for (const second of [0, 2, 1]) await showsAt(second);

  // Whether a seek's callback comes before its frame is a matter of timing. From here on it does.
  video.requestVideoFrameCallback = (callback) => video.addEventListener('seeking', callback, { once: true });
  for (const second of [0, 1, 2, 0]) await showsAt(second);
});
