// The README's picture: one page, downscaled and turned by the browser and by an ImageDrawer with its defaults.
import { ImageDrawer } from 'shear-rotate/canvas';
import { drawn } from '../../demo/samples/canvas.js';
import { sheetOf, type Panel } from './sheet.js';

const CELL = { width: 260, height: 220 };
const [SCALE, DEGREES] = [0.21, -6];

const TEXT = [
  'A scanned page rarely lies straight, and it',
  'rarely fits the screen. Turning and shrinking',
  'it should keep every letter whole. Stripes',
  'that are too fine to show should turn grey.',
];

function drawPage(context: CanvasRenderingContext2D): void {
  context.fillStyle = 'white';
  context.fillRect(0, 0, 1500, 1300);
  Object.assign(context, { font: '48px serif', fillStyle: 'black' });
  TEXT.forEach((line, n) => context.fillText(line, 210, 270 + 70 * n, 1080));
  // The stripes grow finer to the right. Past a period of 9.5 px, the result cannot hold them.
  for (let x = 0, phase = 0; x < 1080; x++) {
    phase += (2 * Math.PI) / (30 * 0.1 ** (x / 1080));
    context.globalAlpha = 0.5 + 0.5 * Math.cos(phase);
    context.fillRect(210 + x, 560, 1, 520);
  }
}

export function draw(): HTMLCanvasElement {
  const page = drawn(1500, 1300, drawPage);
  const panel = (caption: string, prepare: (context: CanvasRenderingContext2D) => unknown): Panel => ({
    caption: [caption],
    canvas: drawn(CELL.width, CELL.height, (context) => {
      prepare(context);
      context.translate(CELL.width / 2, CELL.height / 2);
      context.rotate((DEGREES * Math.PI) / 180);
      context.scale(SCALE, SCALE);
      context.drawImage(page, -page.width / 2, -page.height / 2);
    }),
  });
  const panels = [
    panel('Canvas 2D', () => {}),
    panel('Canvas 2D, high quality', (context) => (context.imageSmoothingQuality = 'high')),
    panel('shear-rotate', (context) => new ImageDrawer().attach(context)),
  ];
  return sheetOf(panels, CELL, 3, 'bold 14px sans-serif');
}
