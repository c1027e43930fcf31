import { describe, expect, test } from 'vitest';
import {
  bitmapOf,
  canvasOf,
  createContext2d,
  createDrawer,
  preferBackend,
  sharedDrawer,
  watchWork,
} from '../support/drawer.js';
import { difference, noise } from '../support/pictures.js';

const picture = noise(611, 523, 255);

/** Each is a canvas, and where its corner lies in the scene. */
const WHOLE = { x: -500, y: -500, width: 1000, height: 1000 };
const VIEWS = [
  { x: -40, y: -30, width: 107, height: 107 },
  { x: -43, y: -34, width: 114, height: 114 },
  { x: -150, y: 11, width: 151, height: 90 },
];

function drawn(drawer, image, view, matrix) {
  const context = createContext2d(view.width, view.height);
  context.setTransform(new DOMMatrix().translate(0.3 - view.x, 0.6 - view.y).multiply(matrix));
  expect(drawer.drawImage(context, image, -300, -260)).toBe(true);
  return context;
}

/** Premultiplied, so that a faint edge counts for as little as it shows. */
function partOf(context, x, y, { width, height }) {
  const onBlack = createContext2d(width, height);
  onBlack.fillRect(0, 0, width, height);
  onBlack.drawImage(context.canvas, -x, -y);
  return onBlack.getImageData(0, 0, width, height);
}

function worstDifference(drawerFor, image, matrix) {
  const whole = drawn(drawerFor(), image(), WHOLE, matrix);
  const gaps = VIEWS.map((view) => {
    const part = partOf(drawn(drawerFor(), image(), view, matrix), 0, 0, view);
    return difference(part, partOf(whole, view.x - WHOLE.x, view.y - WHOLE.y, view));
  });
  return Math.max(...gaps);
}

const MATRICES = {
  turned: new DOMMatrix().rotate(30),
  'turned the other way and reduced': new DOMMatrix().rotate(-117).scale(0.6),
  'halved twice': new DOMMatrix().rotate(30).scale(0.16),
  'upright and reduced': new DOMMatrix().scale(0.23),
  'enlarged, mirrored and skewed': new DOMMatrix().rotate(200).scale(-7, 3).skewX(20),
};

describe.each(Object.entries(MATRICES))('views of a picture that is %s agree where they overlap', (_, matrix) => {
  test.each(['lanczos', 'finest', 'nearest'])('by %s', async (filter) => {
    preferBackend('cpu');
    const bitmap = await bitmapOf(picture);
    expect(
      worstDifference(
        () => createDrawer({ filter }),
        () => bitmap,
        matrix,
      ),
    ).toBeLessThanOrEqual(1);
  });

  // A canvas may change at any time, so nothing of it is kept.
  test.each(['cpu', 'gpu'])('for a canvas, on the %s', (backend) => {
    preferBackend(backend);
    const canvas = canvasOf(picture);
    expect(
      worstDifference(
        () => sharedDrawer(backend),
        () => canvas,
        matrix,
      ),
    ).toBeLessThanOrEqual(2);
  });
});

test.each(['cpu', 'gpu'])('the far corner of a picture is in place at a zoom of 1,000, on the %s', (backend) => {
  preferBackend(backend);
  const corner = noise(40, 40, 255);
  const large = createContext2d(4000, 3000);
  large.drawImage(canvasOf(corner), 3960, 2960);
  const views = [large.canvas, canvasOf(corner)].map((image) => {
    const context = createContext2d(400, 400);
    context.setTransform(new DOMMatrix().translate(300, 300).rotate(30).scale(1000));
    expect(sharedDrawer(backend).drawImage(context, image, -image.width, -image.height)).toBe(true);
    return partOf(context, 0, 0, context.canvas);
  });
  expect(difference(...views)).toBeLessThanOrEqual(2);
});

test('a small view of a large canvas loads little more than what shows', () => {
  preferBackend('cpu');
  const [work, context] = [watchWork(), createContext2d(100, 100)];
  context.scale(0.25, 0.25);
  createDrawer().drawImage(context, createContext2d(3000, 2000).canvas, -1000, -1000);
  expect(work.loaded).toBeGreaterThan(400 ** 2);
  expect(work.loaded).toBeLessThan(2 * 400 ** 2);
});
