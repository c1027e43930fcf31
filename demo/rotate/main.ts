import { planRotation, type Filter, type Point, type RotateOptions, type Size } from 'shear-rotate';
import { offerSamples } from '../samples/samples.js';
import { byId, showProblem } from '../shared/site.js';
import { clamp, frameOf, type Edit, type Frame } from './framing.js';
import { listenForGestures } from './gestures.js';
import { listenForFiles, openPicture, type Picture } from './picture.js';
import './rotate.css';
import { save } from './save.js';
import { Viewer } from './viewer.js';

const input = (id: string): HTMLInputElement => byId(id, HTMLInputElement);
const choice = (id: string): string => byId(id, HTMLSelectElement).value;
const report = (id: string, text: string): void => void (byId(id, HTMLElement).textContent = text);
const [stage, view, controls] = [
  byId('stage', HTMLElement),
  byId('view', HTMLCanvasElement),
  byId('controls', HTMLFormElement),
];
const [slider, field, zoomSlider, realPixels] = [input('angle'), input('degrees'), input('zoom'), input('real')];

let degrees = slider.valueAsNumber;
let center: Point = { x: 0, y: 0 };
let picture: Picture | undefined;
let viewer: Viewer | undefined;
let isDrawDue = false;
let latestOpening = 0;

function look(): Pick<RotateOptions, 'filter' | 'flip' | 'background' | 'edges'> {
  return {
    filter: (choice('filter') || undefined) as Filter | undefined,
    flip: (choice('flip') || undefined) as RotateOptions['flip'],
    background: choice('corners') === 'color' ? input('background').value : undefined,
    edges: choice('corners') === 'mirror' ? 'mirror' : undefined,
  };
}

function stageSize(): Size {
  return {
    width: Math.floor(stage.clientWidth * devicePixelRatio),
    height: Math.floor(stage.clientHeight * devicePixelRatio),
  };
}

function currentFrame({ pixels }: Picture): Frame {
  const [width, height] = choice('aspect').split(':').map(Number);
  const edit: Edit = {
    // Mirrored corners need no room, so the crop is that of the upright picture.
    degrees: choice('corners') === 'mirror' ? 90 * planRotation(pixels, degrees).quarterTurns : degrees,
    center,
    aspect: width && height ? width / height : undefined,
    fillsCorners: ['zoom', 'mirror'].includes(choice('corners')),
    zoom: 2 ** zoomSlider.valueAsNumber,
    showsRealPixels: realPixels.checked,
  };
  return frameOf(pixels, edit, stageSize());
}

function draw(): void {
  if (!picture) return;
  input('background').hidden = choice('corners') !== 'color';
  const frame = currentFrame(picture);
  const start = performance.now();
  (viewer ??= new Viewer(view)).draw(picture.pixels, degrees, frame, look());
  requestAnimationFrame(() => report('time', `${Math.round(performance.now() - start)} ms`));

  const room = stageSize();
  const { width, height } = frame.view;
  const box = { left: (room.width - width) >> 1, top: (room.height - height) >> 1, width, height };
  for (const [name, pixels] of Object.entries(box)) view.style.setProperty(name, `${pixels / devicePixelRatio}px`);

  const { alpha, beta } = planRotation(picture.pixels, degrees);
  report('name', picture.name);
  report('output', `${frame.crop.width} × ${frame.crop.height}`);
  report('scale', `${Math.round(100 * frame.scale)}%`);
  report('factors', `${alpha.toFixed(4)}, ${beta.toFixed(4)}`);
}

function drawSoon(): void {
  if (isDrawDue) return;
  isDrawDue = true;
  requestAnimationFrame(() => {
    isDrawDue = false;
    try {
      draw();
    } catch (error) {
      showProblem(error);
    }
  });
}

/** Leaves `typedIn` alone, so that a half-typed number is not rewritten. */
function setAngle(angle: number, typedIn?: HTMLInputElement): void {
  if (!Number.isFinite(angle)) return;
  degrees = angle - 360 * Math.round(angle / 360.001);
  for (const control of [slider, field]) if (control !== typedIn) control.value = String(Number(degrees.toFixed(2)));
  drawSoon();
}

function move(from: Point, to: Point, zoomFactor: number): void {
  if (!picture) return;
  const { pixels } = picture;
  const under = (point: Point, frame: Frame): Point => {
    const { width, height } = frame.view;
    const plan = planRotation(pixels, degrees, { flip: look().flip, size: frame.view, scale: frame.scale, center });
    return plan.toSource({ x: width / 2 + point.x * devicePixelRatio, y: height / 2 + point.y * devicePixelRatio });
  };
  const before = currentFrame(picture);
  // A pan past the edge is not remembered. The frame's rounding to whole pixels is, or a slow drag would never move.
  const keep = (axis: 'x' | 'y'): number => clamp(center[axis], before.center[axis] - 0.5, before.center[axis] + 0.5);
  center = { x: keep('x'), y: keep('y') };
  const held = under(from, before);
  if (zoomFactor !== 1) {
    zoomSlider.valueAsNumber = Math.log2(before.zoom * zoomFactor);
    realPixels.checked = false;
  }
  const landed = under(to, currentFrame(picture));
  center = { x: center.x + held.x - landed.x, y: center.y + held.y - landed.y };
  drawSoon();
}

function recentre({ pixels }: Picture): void {
  center = { x: pixels.width / 2, y: pixels.height / 2 };
  zoomSlider.valueAsNumber = 0;
  drawSoon();
}

async function open(source: Blob | HTMLCanvasElement, name: string): Promise<void> {
  const opening = ++latestOpening;
  try {
    const opened = await openPicture(source, name);
    if (opening !== latestOpening) return;
    showProblem();
    recentre((picture = opened));
  } catch (error) {
    showProblem(`${name}: ${(error as Error).message}`);
  }
}

for (const control of [slider, field])
  control.addEventListener('input', () => setAngle(control.valueAsNumber, control));
for (const format of ['png', 'jpeg']) {
  byId(format, HTMLButtonElement).addEventListener('click', () => {
    if (!picture) return;
    const frame = currentFrame(picture);
    void save(
      picture,
      degrees,
      { ...look(), filter: look().filter ?? 'finest', size: frame.crop, center: frame.center },
      format,
    );
  });
}
byId('start-over', HTMLButtonElement).addEventListener('click', () => {
  for (const id of ['aspect', 'flip']) byId(id, HTMLSelectElement).value = '';
  realPixels.checked = false;
  setAngle(0);
  if (picture) recentre(picture);
});
zoomSlider.addEventListener('input', () => (realPixels.checked = false));
controls.addEventListener('input', drawSoon);
controls.addEventListener('submit', (event) => event.preventDefault());
view.addEventListener('webglcontextrestored', drawSoon);
// The stage follows the window, and so does the pixel ratio.
addEventListener('resize', drawSoon);
// The screen gets the library's default, which is faster.
byId('filter', HTMLSelectElement).prepend(new Option('automatic: saves with finest', '', true, true));
listenForGestures({ turnBy: (turn) => setAngle(degrees + turn), move });
listenForFiles((file) => open(file, file.name));
offerSamples(byId('sample', HTMLSelectElement), open);
