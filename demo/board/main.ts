import Konva from 'konva';
import { ImageDrawer } from 'shear-rotate/canvas';
import { byId, showProblem } from '../shared/site.ts';
import { CARDS } from './cards.ts';

/** The board's height over its width. */
const SHAPE = 0.7;

/** The board's own units across its width. */
const UNITS = 800;

const container = byId('board', HTMLDivElement);
const stage = new Konva.Stage({ container, width: UNITS, height: SHAPE * UNITS });
const layer = new Konva.Layer();
const handles = new Konva.Transformer({ keepRatio: true });
stage.add(layer.add(handles));

const drawer = new ImageDrawer();
const redraw = (): void => void layer.batchDraw();
let detach: (() => void) | undefined;

function useDrawer(isOurs: boolean): void {
  detach?.();
  detach = isOurs ? drawer.attach(layer.getNativeCanvasElement().getContext('2d')!, { redraw }) : undefined;
  byId('ours', HTMLButtonElement).ariaPressed = String(isOurs);
  byId('theirs', HTMLButtonElement).ariaPressed = String(!isOurs);
  layer.batchDraw();
}

/** An `ImageBitmap` cannot change, so the drawer keeps its results. A canvas would need `versionOf`. */
function addCard(image: ImageBitmap, { x, y, width, degrees }: Omit<(typeof CARDS)[number], 'draw'>): void {
  const scale = (width * UNITS) / image.width;
  const offset = { x: image.width / 2, y: image.height / 2 };
  const place = { x: x * UNITS, y: y * UNITS, rotation: degrees, scale: { x: scale, y: scale }, offset };
  layer.add(new Konva.Image({ image, draggable: true, ...place }));
  handles.moveToTop();
}

stage.on('pointerdown', ({ target }) => {
  if (target === stage) handles.nodes([]);
  if (!(target instanceof Konva.Image)) return;
  target.moveToTop();
  handles.nodes([target]).moveToTop();
});

new ResizeObserver(() => {
  const width = container.clientWidth;
  stage.size({ width, height: Math.round(SHAPE * width) }).scale({ x: width / UNITS, y: width / UNITS });
}).observe(container);

byId('ours', HTMLButtonElement).addEventListener('click', () => useDrawer(true));
byId('theirs', HTMLButtonElement).addEventListener('click', () => useDrawer(false));
const picker = byId('file', HTMLInputElement);
picker.addEventListener('change', async () => {
  const file = picker.files?.[0];
  if (!file) return;
  try {
    addCard(await createImageBitmap(file), { x: 0.5, y: SHAPE / 2, width: 0.4, degrees: 0 });
    showProblem();
  } catch {
    showProblem(`This browser cannot open ${file.name} as an image.`);
  }
});

useDrawer(true);
for (const { draw, ...place } of CARDS) addCard(await createImageBitmap(draw()), place);
