import { normalizePoints, rotatePixels, rotatePoint, shearFactors, type Point } from 'shear-rotate';
import { canvasOf, drawn, figure, pixelsOf } from '../samples/canvas.js';
import { SAMPLES } from '../samples/samples.js';
import { byId } from '../shared/site.js';

/** The unit square's side, and a panel's, in pixels. */
const [UNIT, PANEL] = [200, 440];
const ORIGIN = { x: 150, y: 145 };
const SQUARE = [
  { x: 0, y: 0 },
  { x: 1, y: 0 },
  { x: 1, y: 1 },
  { x: 0, y: 1 },
];
const NAMES = 'ABCD';

const source = drawn(UNIT, UNIT, (context) => context.drawImage(SAMPLES.Scene(), 220, 90, 280, 280, 0, 0, UNIT, UNIT));
const slider = byId('angle', HTMLInputElement);

/** `draw` works with (0, 0) where the axes cross. */
function step(title: string, corners: Point[], draw: (context: CanvasRenderingContext2D) => void): HTMLElement {
  const canvas = drawn(PANEL, PANEL, (context) => {
    context.translate(ORIGIN.x, ORIGIN.y);
    context.fillStyle = '#8886';
    context.fillRect(-PANEL, -1, 2 * PANEL, 2);
    context.fillRect(-1, -PANEL, 2, 2 * PANEL);
    context.save();
    draw(context);
    context.restore();
    Object.assign(context, { font: 'bold 18px sans-serif', textAlign: 'center', textBaseline: 'middle' });
    corners.forEach(({ x, y }, index) => {
      context.fillStyle = '#b8431a';
      context.beginPath();
      context.arc(UNIT * x, UNIT * y, 14, 0, 2 * Math.PI);
      context.fill();
      context.fillStyle = '#fff';
      context.fillText(NAMES[index]!, UNIT * x, UNIT * y + 1);
    });
  });
  const lines = corners.map(({ x, y }, index) => `${NAMES[index]} (${x.toFixed(3)}, ${y.toFixed(3)})`);
  return figure(canvas, [title, ...lines].join('\n'));
}

function show(): void {
  const degrees = slider.valueAsNumber;
  const { alpha, beta } = shearFactors(degrees);
  byId('factors', HTMLElement).textContent = `θ = ${degrees}°, α = ${alpha.toFixed(3)}, β = ${beta.toFixed(3)}`;

  const alongX = new DOMMatrix([1, 0, alpha, 1, 0, 0]);
  const twice = new DOMMatrix([1, beta, 0, 1, 0, 0]).multiply(alongX);
  const stages = {
    Source: new DOMMatrix(),
    '1. x += α·y': alongX,
    '2. y += β·x': twice,
    '3. x += α·y': alongX.multiply(twice),
  };
  const steps = Object.entries(stages).map(([title, matrix]) =>
    step(
      title,
      SQUARE.map((corner) => matrix.transformPoint(corner)),
      (context) => {
        context.setTransform(context.getTransform().multiply(matrix));
        context.drawImage(source, 0, 0);
      },
    ),
  );
  const result = canvasOf(rotatePixels(pixelsOf(source), degrees));
  const corners = normalizePoints(SQUARE.map((corner) => rotatePoint(corner, degrees)));
  byId('steps', HTMLElement).replaceChildren(
    ...steps,
    step('Normalized', corners, (context) => context.drawImage(result, 0, 0)),
  );
}

slider.addEventListener('input', show);
show();
