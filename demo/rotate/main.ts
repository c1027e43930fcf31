import { planRotation, type Filter, type Point, type RotateOptions, type Size } from 'shear-rotate';
import { CROOKED_SAMPLES, offerSamples } from '../samples/samples.js';
import { byId, showProblem } from '../shared/site.js';
import { AngleControls } from './angle.js';
import { BatchMenu } from './batch.js';
import { clamp, frameOf, type Edit, type Frame } from './framing.js';
import { listenForGestures } from './gestures.js';
import { listenForFiles, openPicture, pool, type Picture } from './picture.js';
import './rotate.css';
import { isLossless, save } from './save.js';
import { Viewer } from './viewer.js';

const input = (id: string): HTMLInputElement => byId(id, HTMLInputElement);
const choice = (id: string): string => byId(id, HTMLSelectElement).value;
const report = (id: string, text: string): void => void (byId(id, HTMLElement).textContent = text);
const [stage, view, controls] = [
  byId('stage', HTMLElement),
  byId('view', HTMLCanvasElement),
  byId('controls', HTMLFormElement),
];
const [zoomSlider, realPixels] = [input('zoom'), input('real')];
const [sampleMenu, flipMenu] = [byId('sample', HTMLSelectElement), byId('flip', HTMLSelectElement)];

const angle = new AngleControls(drawSoon);
const batch = new BatchMenu((file) => open(file, file.name, batch.files));
let isFlipped = false;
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

/** The edit as it stands. On a photo of another size, its centre keeps its share of each side. */
function currentFraming({ size: shown }: Picture): (size: Size) => Frame {
  const { degrees } = angle;
  const [width, height] = choice('aspect').split(':').map(Number);
  const edit: Edit = {
    // Mirrored corners need no room, so the crop is that of the upright picture.
    degrees: choice('corners') === 'mirror' ? 90 * planRotation(shown, degrees).quarterTurns : degrees,
    center,
    aspect: width && height ? width / height : undefined,
    fillsCorners: ['zoom', 'mirror'].includes(choice('corners')),
    zoom: 2 ** zoomSlider.valueAsNumber,
    showsRealPixels: realPixels.checked,
  };
  const room = stageSize();
  return (size) => frameOf(size, { ...edit, center: moved(edit.center, shown, size) }, room);
}

function moved({ x, y }: Point, from: Size, to: Size): Point {
  return { x: x * (to.width / from.width), y: y * (to.height / from.height) };
}

function currentFrame(shown: Picture): Frame {
  return currentFraming(shown)(shown.size);
}

function draw(): void {
  if (!picture) return;
  const { degrees } = angle;
  input('background').hidden = choice('corners') !== 'color';
  const frame = currentFrame(picture);
  const start = performance.now();
  (viewer ??= new Viewer(view)).draw(picture.pixels, degrees, frame, look());
  requestAnimationFrame(() => report('time', `${Math.round(performance.now() - start)} ms`));

  const room = stageSize();
  const { width, height } = frame.view;
  const box = { left: (room.width - width) >> 1, top: (room.height - height) >> 1, width, height };
  const { style } = byId('crop', HTMLElement);
  for (const [name, pixels] of Object.entries(box)) style.setProperty(name, `${pixels / devicePixelRatio}px`);

  const { alpha, beta } = planRotation(picture.pixels, degrees);
  report('name', picture.name);
  report('output', `${frame.crop.width} × ${frame.crop.height}`);
  byId('lossless', HTMLElement).hidden = !isLossless(picture, degrees, frame.crop);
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

function move(from: Point, to: Point, zoomFactor: number): void {
  if (!picture) return;
  const { pixels } = picture;
  const under = (point: Point, frame: Frame): Point => {
    const { width, height } = frame.view;
    const plan = planRotation(pixels, angle.degrees, {
      flip: look().flip,
      size: frame.view,
      scale: frame.scale,
      center,
    });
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

function startOver({ pixels }: Picture): void {
  for (const id of ['aspect', 'flip']) byId(id, HTMLSelectElement).value = '';
  isFlipped = realPixels.checked = false;
  center = { x: pixels.width / 2, y: pixels.height / 2 };
  zoomSlider.valueAsNumber = 0;
  angle.set(0);
}

/** `files` are all that came together with it. Going from one of them to another keeps the edit. */
async function open(source: Blob | HTMLCanvasElement, name: string, files: File[] = []): Promise<boolean> {
  const opening = ++latestOpening;
  try {
    const opened = await openPicture(source, name);
    if (opening !== latestOpening) return true;
    showProblem();
    if (source instanceof Blob) sampleMenu.value = '';
    byId('jpeg', HTMLButtonElement).classList.toggle('primary', opened.isJpeg);
    byId('png', HTMLButtonElement).classList.toggle('primary', !opened.isJpeg);
    if (picture && files === batch.files) center = moved(center, picture.size, opened.size);
    else startOver(opened);
    batch.show(files, source);
    picture = opened;
    drawSoon();
    return true;
  } catch (error) {
    if (opening !== latestOpening) return true;
    showProblem(`${name}: ${(error as Error).message}`);
    batch.show(batch.files, picture?.source);
    return false;
  }
}

/** Shows the first that opens. */
async function openFiles(files: File[]): Promise<void> {
  for (const file of files) if (await open(file, file.name, files)) return;
}

async function levelByItself(): Promise<void> {
  const shown = picture;
  if (!shown) return;
  const { degrees, confidence } = await pool.findTilt(shown.pixels, { maxDegrees: 45 });
  if (shown !== picture) return;
  if (confidence < 0.5) return showProblem('Auto found no lines to level. Use the slider, or draw the horizon.');
  showProblem();
  angle.tiltTo(isFlipped ? degrees : -degrees);
}

byId('auto', HTMLButtonElement).addEventListener('click', () => levelByItself().catch(showProblem));
for (const format of ['png', 'jpeg']) {
  byId(format, HTMLButtonElement).addEventListener('click', () => {
    if (!picture) return;
    const treatment = { degrees: angle.degrees, frameFor: currentFraming(picture), look: look(), format };
    void save(batch.files.length > 1 ? batch.files : [picture], treatment);
  });
}
// The library flips before it turns. Reversing the angle keeps a straightened picture straight.
flipMenu.addEventListener('input', () => {
  if (isFlipped !== (flipMenu.value !== '')) angle.set(-angle.degrees);
  isFlipped = flipMenu.value !== '';
});
byId('start-over', HTMLButtonElement).addEventListener('click', () => picture && startOver(picture));
zoomSlider.addEventListener('input', () => (realPixels.checked = false));
controls.addEventListener('input', drawSoon);
controls.addEventListener('submit', (event) => event.preventDefault());
view.addEventListener('webglcontextrestored', drawSoon);
// The stage follows the window, and so does the pixel ratio.
addEventListener('resize', drawSoon);
// With no filter chosen, the screen gets the library's default, which is faster.
byId('filter', HTMLSelectElement).prepend(new Option('automatic: saves with finest', '', true, true));
listenForGestures({ turnBy: (turn) => angle.turnTo(angle.degrees + turn), move });
listenForFiles(openFiles);
offerSamples(sampleMenu, open, CROOKED_SAMPLES);
sampleMenu.append(Object.assign(new Option('none', ''), { disabled: true, hidden: true }));
