import { planRotation, Rotator, type Filter, type RotateOptions } from 'shear-rotate';
import { offerSamples } from '../samples/samples.js';
import { byId, showProblem } from '../shared/site.js';
import { listenForTurns } from './gestures.js';
import { listenForFiles, openPicture, type Picture } from './picture.js';
import './rotate.css';
import { save } from './save.js';

const input = (id: string): HTMLInputElement => byId(id, HTMLInputElement);
const report = (id: string, text: string): void => void (byId(id, HTMLElement).textContent = text);
const [view, slider, field] = [byId('view', HTMLCanvasElement), input('angle'), input('degrees')];

let degrees = slider.valueAsNumber;
let picture: Picture | undefined;
let uploaded: Picture | undefined;
let rotator: Rotator | undefined;
let isDrawDue = false;
let latestOpening = 0;

function options(): RotateOptions {
  return {
    filter: byId('filter', HTMLSelectElement).value as Filter,
    size: byId('size', HTMLSelectElement).value as 'expand' | 'same' | 'crop',
    background: input('filled').checked ? input('background').value : undefined,
  };
}

function draw(): void {
  if (!picture) return;
  rotator ??= new Rotator(view);
  if (uploaded !== picture) rotator.setSource(picture.preview);
  uploaded = picture;
  const start = performance.now();
  const shown = rotator.draw(degrees, options());
  requestAnimationFrame(() => report('time', `${Math.round(performance.now() - start)} ms`));

  const { width, height, alpha, beta } = planRotation(picture.whole, degrees, options());
  report('name', picture.name);
  report('output', `${width} × ${height}${picture.preview === picture.whole ? '' : ', previewed smaller'}`);
  report('factors', `${alpha.toFixed(4)}, ${beta.toFixed(4)}`);
  const isZoomed = byId('stage', HTMLElement).classList.toggle('real-pixels', input('zoom').checked);
  view.style.width = isZoomed ? `${shown.width / devicePixelRatio}px` : '';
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

async function open(source: Blob | HTMLCanvasElement, name: string): Promise<void> {
  const opening = ++latestOpening;
  try {
    const opened = await openPicture(source, name);
    if (opening !== latestOpening) return;
    picture = opened;
    showProblem();
    drawSoon();
  } catch (error) {
    showProblem(`${name}: ${(error as Error).message}`);
  }
}

for (const control of [slider, field])
  control.addEventListener('input', () => setAngle(control.valueAsNumber, control));
for (const format of ['png', 'jpeg']) {
  byId(format, HTMLButtonElement).addEventListener('click', () => picture && save(picture, degrees, options(), format));
}
const controls = byId('controls', HTMLFormElement);
controls.addEventListener('input', drawSoon);
controls.addEventListener('submit', (event) => event.preventDefault());
view.addEventListener('webglcontextrestored', () => {
  uploaded = undefined;
  drawSoon();
});
listenForTurns((turn) => setAngle(degrees + turn));
listenForFiles((file) => open(file, file.name));
offerSamples(byId('sample', HTMLSelectElement), open);
