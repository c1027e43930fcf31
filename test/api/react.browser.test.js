import { createElement, StrictMode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { rotatePixels } from 'shear-rotate';
import { useRotated } from 'virtual:toolchains/0';
import { expect, test } from 'vitest';
import { difference, noise, shown } from '../support/pictures.js';

const photo = noise(12, 8, 255);
const Picture = ({ degrees }) => createElement('div', { ref: useRotated(photo, degrees) });

test("the manual's hook survives StrictMode and 40 mounts beside a living one", async () => {
  const [living, passing] = [0, 1].map(() => document.createElement('div'));
  const [first, second] = [living, passing].map((element) => createRoot(element));
  const show = (root, degrees) =>
    flushSync(() => root.render(createElement(StrictMode, null, degrees && createElement(Picture, { degrees }))));
  show(first, 180);
  const canvases = new Set();
  for (let mounts = 0; mounts < 40; mounts++) {
    show(second, 180);
    canvases.add(passing.querySelector('canvas'));
    expect(difference(shown(passing.querySelector('canvas')), rotatePixels(photo, 180))).toBe(0);
    show(second, null);
  }
  show(first, 90);
  expect([canvases.size, living.querySelectorAll('canvas').length]).toEqual([1, 1]);
  expect(difference(shown(living.querySelector('canvas')), rotatePixels(photo, 90))).toBe(0);
  for (const root of [first, second]) root.unmount();
});
