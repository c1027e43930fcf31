import { AlphaFilter, Container, Graphics, RendererType, Sprite } from 'pixi.js';
import { RotateFilter } from 'shear-rotate/pixi';
import { expect, test } from 'vitest';
import { refusal } from '../support/cases.js';
import { loseContext, readCanvas, watchLiveObjects } from '../support/gl.js';
import { difference, noise, paint, pixelAt, premultiplied } from '../support/pictures.js';
import { createRenderer, textureOf } from '../support/pixi.js';
import { reference } from '../support/reference.js';

const BOX = { x: 20, y: 14, width: 30, height: 22 };

async function setUp({ resolution = 1, antialias = false } = {}) {
  const renderer = await createRenderer({ width: 80, height: 50, resolution, antialias });
  const picture = noise(BOX.width * resolution, BOX.height * resolution, 255);
  const sprite = new Sprite({ texture: textureOf(picture, 'nearest'), ...BOX });
  const marks = [0, 70].map((x) => new Graphics().rect(x, 2, 6, 40).fill(0x30c060));
  const stage = new Container({ children: [marks[0], sprite, marks[1]] });
  const frame = () => (renderer.render(stage), readCanvas(renderer.gl));
  sprite.visible = false;
  const rest = frame();
  sprite.visible = true;

  /** The whole frame, with these pixels centred on the sprite. */
  const expectFrame = (pixels, tolerance) => {
    const [left, top] = [
      (BOX.x + BOX.width / 2) * resolution - pixels.width / 2,
      (BOX.y + BOX.height / 2) * resolution - pixels.height / 2,
    ];
    const isInside = (x, y) => x > left && y > top && x < left + pixels.width && y < top + pixels.height;
    const [shown, laid] = [frame(), premultiplied(pixels)];
    expect(
      difference(
        shown,
        paint(rest.width, rest.height, (x, y) =>
          isInside(x, y) ? pixelAt(laid, x - left, y - top) : pixelAt(shown, x, y),
        ),
      ),
    ).toBeLessThanOrEqual(tolerance);
    expect(
      difference(
        shown,
        paint(rest.width, rest.height, (x, y) => pixelAt(isInside(x, y) ? shown : rest, x, y)),
      ),
    ).toBe(0);
  };
  expectFrame(picture, 0);
  return { renderer, sprite, picture, frame, expectFrame };
}

const unchanging = () => new AlphaFilter({ alpha: 1, resolution: 'inherit' });

test.each([
  ['alone', {}, (filter) => [filter]],
  ['alone', { resolution: 2, antialias: true }, (filter) => [filter]],
  ['first', { resolution: 2 }, (filter) => [filter, unchanging()]],
  ['between others', {}, (filter) => [unchanging(), filter, unchanging()]],
  ['last', { resolution: 1.5 }, (filter) => [unchanging(), filter]],
])(
  '%s with %j, it equals the CPU reference, follows changes and leaves the rest as it was',
  async (_, settings, chain) => {
    const { sprite, picture, expectFrame } = await setUp(settings);
    const filter = new RotateFilter(24);
    sprite.filters = chain(filter);
    expectFrame(reference(picture, 24, { size: 'same' }), 2);
    for (const [degrees, options] of [
      [-130, { filter: 'nearest', scale: 'contain', flip: 'vertical' }],
      [10, { filter: 'cubic', scale: 'cover', center: { x: 12, y: 9 } }],
      [10, { scale: 'cover', focus: { x: 2, y: 9 } }],
      [90, { background: '#f008' }],
    ]) {
      Object.assign(filter, { degrees, options });
      expectFrame(reference(picture, degrees, { ...options, size: 'same' }), options.filter === 'nearest' ? 0 : 2);
    }
  },
);

test('padding keeps the corners', async () => {
  const { sprite, picture, expectFrame } = await setUp();
  sprite.filters = [Object.assign(new RotateFilter(40, { filter: 'nearest' }), { padding: 8 })];
  expectFrame(reference(picture, 40, { filter: 'nearest', size: { width: 46, height: 38 } }), 0);
});

test.each(['mirror', 'clamp'])("edges: '%s' fills the padding, and leaves no seam between pixels", async (edges) => {
  const { sprite, picture, frame, expectFrame } = await setUp();
  sprite.filters = [Object.assign(new RotateFilter(40, { edges }), { padding: 8 })];
  expectFrame(reference(picture, 40, { edges, size: { width: 46, height: 38 } }), 2);
  sprite.position.set(BOX.x + 0.7, BOX.y + 0.3);
  const shown = frame();
  const alphas = paint(46, 38, (x, y) => pixelAt(shown, x + BOX.x - 8, y + BOX.y - 8)).data.filter(
    (_, i) => i % 4 === 3,
  );
  expect(new Set(alphas)).toEqual(new Set([255]));
});

test('it survives a lost context, and frees all that it made', async () => {
  const { renderer, sprite, frame } = await setUp();
  sprite.filters = [new RotateFilter(24)];
  const before = frame();
  const restore = await loseContext(renderer.gl);
  frame();
  await restore();
  expect(difference(frame(), before)).toBe(0);

  sprite.filters[0].destroy();
  const countLive = watchLiveObjects();
  const second = new RotateFilter(10, { scale: 0.2 });
  sprite.filters = [second];
  frame();
  expect(countLive()).toBeGreaterThan(10);
  sprite.filters = [];
  second.destroy();
  expect(countLive()).toBe(0);
});

test('it names what it cannot work with, and PixiJS does not skip it on WebGPU', () => {
  const filter = new RotateFilter();
  expect(filter.compatibleRenderers & RendererType.WEBGPU).toBeTruthy();
  expect(() => filter.apply({ renderer: { type: RendererType.WEBGPU } })).toThrow(refusal('no-webgl2', 'WebGPU'));
  expect(() => new RotateFilter(1, { scale: 0 })).toThrow(refusal('invalid-option', 'scale'));
});
