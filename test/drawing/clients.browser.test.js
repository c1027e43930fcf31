import Cropper from 'cropperjs';
import { Canvas, Circle, FabricImage, Group, Point, Rect } from 'fabric';
import Konva from 'konva';
import OpenSeadragon from 'openseadragon';
import { rotate, rotateToBlob } from 'shear-rotate';
import * as recipes from 'virtual:recipes';
import { describe, expect, onTestFinished, test } from 'vitest';
import { canvasOf, createDrawer, imageOf, watchWork } from '../support/drawer.js';
import { imageOf as imageOfFile } from '../support/files.js';
import { paint, pixelAt, shown } from '../support/pictures.js';

/** Fine stripes in red, which must reduce to 128, on ramps in green and blue, which say where a pixel is from. */
const card = paint(900, 700, (x, y) => [127.5 + 127.5 * Math.cos(2.1 * x), x / 4, y / 4, 255]);

function place(element) {
  onTestFinished(() => element.remove());
  return document.body.appendChild(element);
}

/** Of the middle of a canvas: how far the stripes are from grey, and where the picture is. */
function inspect(canvas) {
  const pixels = shown(canvas);
  const [x, y] = [canvas.width / 2, canvas.height / 2];
  const reds = Array.from({ length: 31 }, (_, n) => pixelAt(pixels, x - 15 + n, y + (n % 3))[0]);
  return {
    moire: Math.max(...reds.map((red) => Math.abs(red - 127.5))),
    ramps: pixelAt(pixels, x + 20, y - 10).slice(1),
  };
}

/** `draw` gives a canvas. `sharpen` is called between a drawing by the browser and one by us. */
function expectSharpened(draw, sharpen) {
  const theirs = inspect(draw());
  sharpen();
  const ours = inspect(draw());
  expect(ours.ramps).toEqual(theirs.ramps.map((level) => expect.closeTo(level, -0.7)));
  expect(ours.moire).toBeLessThanOrEqual(1.5);
  expect(theirs.moire).toBeGreaterThan(1.5);
}

/** The same for a canvas on screen. That is painted once with no work of ours, and must then sharpen by itself. */
async function expectSharpenedAtRest(paintOnce, sharpen) {
  const canvas = paintOnce();
  const theirs = inspect(canvas);
  const work = watchWork();
  sharpen();
  paintOnce();
  expect([work.loaded, theirs.moire > 1.5]).toEqual([0, true]);
  await expect.poll(() => inspect(canvas).moire).toBeLessThanOrEqual(1.5);
  expect(inspect(canvas).ramps).toEqual(theirs.ramps.map((level) => expect.closeTo(level, -0.7)));
}

describe('Konva', () => {
  async function board(attributes) {
    const stage = new Konva.Stage({ container: place(document.createElement('div')), width: 240, height: 200 });
    onTestFinished(() => void stage.destroy());
    const node = new Konva.Image({
      image: await imageOf(card),
      x: 120,
      y: 100,
      width: 190,
      height: 140,
      offsetX: 95,
      offsetY: 70,
      rotation: 12,
      ...attributes,
    });
    const layer = new Konva.Layer().add(node);
    stage.add(layer);
    return { stage, layer, node };
  }

  test.each([{}, { crop: { x: 100, y: 50, width: 700, height: 600 }, cornerRadius: 9, skewX: 0.2 }])(
    'is sharp on screen with %j, and still finds what is under the pointer',
    async (attributes) => {
      const { stage, layer, node } = await board(attributes);
      await expectSharpenedAtRest(
        () => layer.draw().getNativeCanvasElement(),
        () => recipes.sharpenKonvaLayer(layer, createDrawer()),
      );
      expect([stage.getIntersection({ x: 120, y: 100 }) === node, stage.getIntersection({ x: 3, y: 3 })]).toEqual([
        true,
        null,
      ]);
    },
  );

  test.each([{}, { stroke: 'white', shadowBlur: 4 }])('is sharp in an export with %j', async (attributes) => {
    const { stage, layer, node } = await board(attributes);
    expectSharpened(
      () => stage.toCanvas({ pixelRatio: 1.3 }),
      () => recipes.sharpenKonvaImage(node, createDrawer()),
    );
    layer.draw();
    expect(stage.getIntersection({ x: 120, y: 100 })).toBe(node);
  });

  test.each([{}, { stroke: 'white', shadowBlur: 4 }])('sharpens one image on screen with %j', async (attributes) => {
    const { layer, node } = await board(attributes);
    await expectSharpenedAtRest(
      () => layer.draw().getNativeCanvasElement(),
      () => recipes.sharpenKonvaImage(node, createDrawer()),
    );
  });

  test('is sharp in a cached node', async () => {
    const { layer, node } = await board();
    expectSharpened(
      () => (node.cache(), layer.draw().getNativeCanvasElement()),
      () => recipes.sharpenKonvaImage(node, createDrawer()),
    );
  });
});

describe('Fabric', () => {
  async function board(arrange = (image) => image) {
    const canvas = new Canvas(place(document.createElement('div')).appendChild(document.createElement('canvas')), {
      width: 240,
      height: 200,
      perPixelTargetFind: true,
    });
    const drawer = createDrawer();
    onTestFinished(() => canvas.dispose());
    const image = new FabricImage(await imageOf(card), { left: 120, top: 100, scaleX: 0.21, scaleY: 0.2, angle: 12 });
    const object = arrange(image);
    canvas.add(object);
    return { canvas, drawer, image, object, onScreen: () => (canvas.renderAll(), canvas.getElement()) };
  }

  function expectHits(canvas, object) {
    const targetAt = (x, y) => canvas.searchPossibleTargets([object], new Point(x, y)).target;
    expect([targetAt(120, 100) === object, targetAt(3, 3)]).toEqual([true, undefined]);
  }

  test('is sharp on screen, and still finds what is under the pointer', async () => {
    const { canvas, drawer, object, onScreen } = await board();
    await expectSharpenedAtRest(onScreen, () => recipes.sharpenFabricCanvas(canvas, drawer));
    expectHits(canvas, object);
  });

  test('is sharp in an export', async () => {
    const { canvas, drawer } = await board();
    expectSharpened(
      () => canvas.toCanvasElement(1.3),
      () => recipes.sharpenFabricCanvas(canvas, drawer),
    );
  });

  test.each([
    ['a group', (image) => new Group([image], { angle: 7 })],
    ['a clipped image', (image) => image.set('clipPath', new Circle({ radius: 330 }))],
  ])('is sharp through the object cache of %s, which is never stale', async (_, arrange) => {
    const { canvas, drawer, image, object, onScreen } = await board(arrange);
    await expectSharpenedAtRest(onScreen, () => recipes.sharpenFabricCanvas(canvas, drawer));
    expect([object.shouldCache(), inspect(canvas.toCanvasElement(1.3)).moire <= 1.5]).toEqual([true, true]);
    expectHits(canvas, object);
    image.setElement(await imageOf(paint(900, 700, () => [0, 0, 255, 255])));
    image.set('dirty', true);
    expect(inspect(onScreen()).ramps).toEqual([0, 255, 255]);
  });

  test("an export is sharp while a group's cache on screen is not yet", async () => {
    const { canvas, drawer, onScreen } = await board((image) => new Group([image]));
    recipes.sharpenFabricCanvas(canvas, drawer);
    expect([inspect(onScreen()).moire > 1.5, inspect(canvas.toCanvasElement()).moire <= 1.5]).toEqual([true, true]);
  });

  test('leaves the caches of shapes to the browser', async () => {
    const { canvas, drawer, onScreen } = await board(
      () => new Rect({ left: 99, top: 99, width: 50, height: 50, angle: 9 }),
    );
    const work = watchWork();
    recipes.sharpenFabricCanvas(canvas, drawer);
    onScreen();
    canvas.toCanvasElement(1.3);
    expect([canvas.item(0).ownCaching, work.renders]).toEqual([true, []]);
  });
});

test.each([1, 0.99])(
  'OpenSeadragon sharpens at rest with an opacity of %d, and a pan reads no tile again',
  async (opacity) => {
    const element = place(document.createElement('div'));
    element.style.cssText = 'width: 190px; height: 150px';
    const viewer = OpenSeadragon({ element, drawer: 'canvas', showNavigationControl: false });
    onTestFinished(() => viewer.destroy());
    const drawn = () => new Promise((resolve) => viewer.addOnceHandler('tile-drawn', () => setTimeout(resolve)));
    const tileSource = { type: 'image', url: canvasOf(card).toDataURL(), buildPyramid: false };
    viewer.addTiledImage({ tileSource, opacity });
    await drawn();
    const { canvas } = viewer.drawer;
    const theirs = inspect(canvas);

    const work = watchWork();
    recipes.sharpenOpenSeadragon(viewer);
    viewer.forceRedraw();
    await expect.poll(() => inspect(canvas).moire).toBeLessThanOrEqual(1.5);
    expect([theirs.moire > 1.5, ...inspect(canvas).ramps]).toEqual([
      true,
      ...theirs.ramps.map((level) => expect.closeTo(level, -0.7)),
    ]);
    const { loaded } = work;
    viewer.viewport.panBy(new OpenSeadragon.Point(0.013, 0), true);
    await drawn();
    await expect.poll(() => inspect(canvas).moire).toBeLessThanOrEqual(1.5);
    expect([loaded > 0, work.loaded]).toEqual([true, loaded]);
  },
);

test('a cropperjs selection is exported at full resolution, and holds what the page shows inside it', async () => {
  const photo = paint(1200, 800, (x, y) => [x - 470, y - 270, 0, 255]);
  const file = await rotateToBlob(photo, 0);
  const container = place(document.createElement('div'));
  // With no initial-coverage, which would move the selection at some time after the photo has loaded.
  const template =
    '<cropper-canvas><cropper-image rotatable scalable translatable></cropper-image><cropper-selection></cropper-selection></cropper-canvas>';
  const cropper = new Cropper(container.appendChild(imageOfFile(file)), { template });
  cropper.getCropperCanvas().style.cssText = 'width: 300px; height: 200px';
  const [image, selection] = [cropper.getCropperImage(), cropper.getCropperSelection()];
  await new Promise((resolve) => image.$image.addEventListener('load', () => setTimeout(resolve)));
  image.$resetTransform().$move(-450, -300).$scale(-0.25, 0.25).$rotate('17deg');
  selection.$change(100, 60, 90, 70);

  const ours = await rotate(await recipes.exportSelection(cropper, file), 0);
  expect([ours.width, ours.height, pixelAt(ours, 180, 140)[3]]).toEqual([360, 280, 255]);
  // The page's layout says where a point of the photo is shown. Red and green change by a level a pixel there.
  const marker = image.shadowRoot.appendChild(document.createElement('div'));
  for (const [x, y] of [
    [600, 400],
    [520, 330],
    [700, 450],
    [660, 300],
  ]) {
    marker.style.cssText = `position: absolute; left: ${x}px; top: ${y}px`;
    const [point, frame] = [marker, selection].map((element) => element.getBoundingClientRect());
    const found = pixelAt(ours, 4 * (point.x - frame.x), 4 * (point.y - frame.y));
    expect(found).toEqual(pixelAt(photo, x, y).map((level) => expect.closeTo(level, -0.5)));
  }
});
