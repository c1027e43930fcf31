import { AlphaFilter, ColorMatrixFilter, Container, Rectangle, Sprite, Texture } from 'pixi.js';
import { RotateFilter } from 'shear-rotate/pixi';
import { expect, test } from 'vitest';
import { refusal } from '../support/cases.js';
import { readCanvas, watch, watchComplaints } from '../support/gl.js';
import { centroid, difference, distance, paint, pixelAt } from '../support/pictures.js';
import { createRenderer, textureOf } from '../support/pixi.js';

// Ordinary scenes, judged against the same scene as the engine turns it.

const flat = (color, width = 30, height = 22) => paint(width, height, () => color);

/** A soft red spot off the middle of a clear picture. */
const spot = (width = 30, height = 22) =>
  paint(width, height, (x, y) => {
    const level = 255 * Math.exp(-((x - 12) ** 2 + (y - 9) ** 2) / 8);
    return [level, 0, 0, level];
  });

async function setUp(picture, settings) {
  const renderer = await createRenderer({ width: 80, height: 64, ...settings });
  const sprite = new Sprite({ texture: textureOf(picture), anchor: 0.5, x: 40, y: 32 });
  const parent = new Container({ children: [sprite] });
  const stage = new Container({ children: [parent] });
  const frame = () => (renderer.render(stage), readCanvas(renderer.gl));
  /** With the sprite's own rotation in place of ours. */
  const enginesFrame = (degrees) => {
    const filters = sprite.filters ?? [];
    Object.assign(sprite, { filters: filters.filter((each) => !(each instanceof RotateFilter)), angle: degrees });
    const shown = frame();
    Object.assign(sprite, { filters: [...filters], angle: 0 });
    return shown;
  };
  return { renderer, sprite, parent, stage, frame, enginesFrame };
}

const padded = (filter, padding) => Object.assign(filter, { padding });

test('scaling, resizing, sharing and destroying raise no warning, and a steady frame makes no texture', async () => {
  const { renderer, sprite, stage, frame, enginesFrame } = await setUp(spot());
  const complaints = watchComplaints();
  const filter = new RotateFilter(30);
  const expectRight = () => expect(distance(centroid(frame()), centroid(enginesFrame(30)))).toBeLessThan(0.1);
  sprite.filters = [filter];
  for (const scale of [1, 2.3, 0.5, 1]) {
    sprite.scale = scale;
    expectRight();
  }
  renderer.resize(120, 90, 2);
  expectRight();

  const other = stage.addChild(
    new Sprite({ texture: textureOf(flat([0, 0, 255, 255], 90, 70)), x: 70, filters: [filter] }),
  );
  expectRight();
  const textures = watch('createTexture');
  frame();
  expect(textures).not.toHaveBeenCalled();

  sprite.filters = [];
  other.filters = [new AlphaFilter({ alpha: 0.6 })];
  filter.destroy();
  expect(pixelAt(frame(), 200, 40)).toEqual([0, 0, 153, 153]);
  expect(complaints()).toEqual([]);
});

test.each([{}, { light: 'linear' }, { scale: 0.3 }, { filter: 'sinc', scale: 1.2 }])(
  'colour above alpha is kept with %j',
  async (options) => {
    const { sprite, frame, enginesFrame } = await setUp(flat([200, 120, 40, 0], 40, 40));
    const rotation = new RotateFilter(30, options);
    const expectKept = () => {
      const expected = pixelAt(enginesFrame(30), 40, 32);
      expect([expected[0] > expected[3] + 50, pixelAt(frame(), 40, 32)]).toEqual([true, expected]);
    };
    sprite.filters = [rotation];
    expectKept();

    const brighter = new ColorMatrixFilter();
    brighter.brightness(2.5);
    Object.assign(sprite, {
      texture: textureOf(flat([200, 120, 40, 255], 40, 40)),
      alpha: 0.4,
      filters: [brighter, rotation],
    });
    expectKept();
  },
);

test.each([
  [180, 1, {}],
  [90, 1, {}],
  [30, 1, {}],
  [180, 2, {}],
  [-140, 1.5, { filter: 'cubic' }],
])(
  'at %d° and resolution %d, a sprite that moves by tenths of a pixel does not wobble',
  async (degrees, resolution, options) => {
    const { sprite, frame, enginesFrame } = await setUp(spot(30, 21), { resolution });
    sprite.filters = [padded(new RotateFilter(degrees, options), 4)];
    for (let step = 0; step < 10; step++) {
      sprite.position.set(40 + step / 10, 32 + 0.3 * step);
      expect(distance(centroid(frame()), centroid(enginesFrame(degrees))), `step ${step}`).toBeLessThan(0.1);
    }
  },
);

test.each([{ pivot: { x: 5, y: 16 } }, { scale: 'cover' }, { scale: 'contain', center: { x: 13, y: 10 } }])(
  'with %j, the picture moves just as its sprite does',
  async (options) => {
    const { sprite, frame } = await setUp(spot());
    sprite.filters = [new RotateFilter(20, options)];
    const start = centroid(frame());
    for (const step of [0.1, 0.5, 0.9]) {
      sprite.position.set(40 + step, 32 - step);
      expect(distance(centroid(frame()), { x: start.x + step, y: start.y - step })).toBeLessThan(0.1);
    }
  },
);

test('in a cached or a filtered parent, and with a filterArea, it does not wobble either', async () => {
  const { sprite, parent, frame, enginesFrame } = await setUp(spot());
  Object.assign(sprite, { x: 40.2, y: 31.9, filters: [new RotateFilter(180)] });
  const truth = centroid(enginesFrame(180));
  const gaps = [];
  for (const change of [
    () => (parent.filters = [new AlphaFilter()]),
    () => (sprite.filterArea = new Rectangle(-17, -12, 34, 24)),
    () => ((parent.filters = []), parent.cacheAsTexture(true)),
  ]) {
    change();
    gaps.push(distance(centroid(frame()), truth));
  }
  expect(Math.max(...gaps), String(gaps)).toBeLessThan(0.1);
});

test("at resolution 2, a pivot stays whatever another filter's resolution and padding", async () => {
  const { sprite, parent, frame, enginesFrame } = await setUp(spot(), { resolution: 2 });
  // The pivot is the sprite's own origin, in device pixels.
  sprite.anchor.set(8 / 30, 14 / 22);
  const truth = centroid(enginesFrame(40));
  const filter = new RotateFilter(40, { pivot: { x: 16, y: 28 } });
  for (const [own, parents] of [
    [[filter], []],
    [[filter, new AlphaFilter()], []],
    [[new AlphaFilter({ padding: 7 }), filter], []],
    [[filter], [new AlphaFilter()]],
  ]) {
    [sprite.filters, parent.filters] = [own, parents];
    expect(distance(centroid(frame()), truth)).toBeLessThan(0.2);
  }
});

test.each([
  ["a parent's filter", ({ parent, frame }) => ((parent.filters = [new AlphaFilter()]), frame())],
  [
    "a parent's sprite mask",
    ({ parent, stage, frame }) => {
      parent.mask = stage.addChild(new Sprite({ texture: Texture.WHITE, width: 80, height: 64 }));
      return frame();
    },
  ],
  ['cacheAsTexture', ({ parent, frame }) => (parent.cacheAsTexture(true), frame())],
  [
    'generateTexture',
    ({ renderer, parent }) => {
      const { pixels: data, width, height } = renderer.extract.pixels(renderer.generateTexture(parent));
      return { data, width, height };
    },
  ],
])('under %s, padding loses the corners and an empty sprite keeps them', async (_, show) => {
  const areaWith = async (grow) => {
    const scene = await setUp(flat([255, 0, 0, 255]));
    const card = scene.parent.addChild(new Container({ children: [scene.sprite], filters: [new RotateFilter(40)] }));
    grow(card);
    return show(scene).data.reduce((sum, level, i) => sum + (i % 4 === 3 ? level / 255 : 0), 0) / (30 * 22);
  };
  const makeRoom = (card) => {
    const { x, y, width, height } = card.getLocalBounds().clone().pad(8);
    card.addChild(new Sprite({ x, y, width, height }));
  };
  expect(await areaWith((card) => (card.filters[0].padding = 8))).toBeLessThan(0.9);
  expect(await areaWith(makeRoom)).toBeCloseTo(1, 1);
});

test('a container too wide for the device is an error that names filterArea, and the renderer stays sound', async () => {
  const { sprite, parent, stage, frame, enginesFrame } = await setUp(spot());
  parent.filters = [new AlphaFilter({ alpha: 0.8 })];
  const before = frame();
  const strip = new Sprite({ texture: Texture.WHITE, tint: 0x0000ff, width: 20_000, height: 4 });
  const wide = parent.addChild(new Container({ children: [strip], filters: [new RotateFilter(180)] }));
  for (let tries = 0; tries < 2; tries++) expect(frame).toThrow(refusal('too-large', 'filterArea'));
  wide.visible = false;
  expect(difference(frame(), before)).toBe(0);

  parent.filters = [];
  Object.assign(wide, { visible: true, filterArea: new Rectangle(0, 0, 80, 64) });
  expect(pixelAt(frame(), 3, 62)).toEqual([0, 0, 255, 255]);
  stage.addChild(sprite).filters = [new RotateFilter(30)];
  expect(distance(centroid(frame()), centroid(enginesFrame(30)))).toBeLessThan(0.1);
});

test('a bad option in a frame leaves the renderer sound too', async () => {
  const { sprite, parent, frame } = await setUp(spot());
  const filter = new RotateFilter(30);
  [sprite.filters, parent.filters] = [[filter], [new AlphaFilter({ alpha: 0.8 })]];
  const before = frame();
  filter.degrees = NaN;
  expect(frame).toThrow(refusal('invalid-angle'));
  filter.degrees = 30;
  expect(difference(frame(), before)).toBe(0);
});

test('pixel art stays crisp at right angles, wherever it lies', async () => {
  const { sprite, parent, frame, enginesFrame } = await setUp(
    paint(21, 20, (x, y) => [255 * ((x + y) & 1), 0, 0, 255]),
  );
  sprite.texture.source.scaleMode = 'nearest';
  sprite.position.set(40.25, 31.9);
  sprite.filters = [new RotateFilter(180)];
  const ours = frame();
  expect(distance(centroid(ours), centroid(enginesFrame(180)))).toBeLessThan(0.1);
  sprite.filters = [];
  for (const filter of [
    new RotateFilter(90),
    new RotateFilter(0, { flip: 'horizontal' }),
    new RotateFilter(180, { pivot: { x: 14.2, y: 14.2 } }),
  ]) {
    parent.filters = [padded(filter, 4)];
    expect(new Set(frame().data)).toEqual(new Set([0, 255]));
  }
});

test("a centre that lies only inside another filter's padding still finds a scale", async () => {
  const { sprite, frame } = await setUp(flat([255, 0, 0, 255]));
  sprite.filters = [
    new AlphaFilter({ padding: 20 }),
    new RotateFilter(10, { scale: 'cover', center: { x: 35, y: 31 } }),
  ];
  expect(pixelAt(frame(), 40, 32)).toEqual([255, 0, 0, 255]);
});
