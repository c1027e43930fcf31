import type { Size } from 'shear-rotate';
import { drawn } from '../../demo/samples/canvas.js';

export interface Panel {
  canvas: HTMLCanvasElement;
  caption: string[];
}

const [GAP, LINE] = [12, 18];

/** Lays panels out in rows, each in the middle of its cell and above its caption. */
export function sheetOf(panels: Panel[], cell: Size, columns: number, font: string): HTMLCanvasElement {
  const lines = Math.max(...panels.map(({ caption }) => caption.length));
  const step = { x: cell.width + GAP, y: cell.height + lines * LINE + GAP };
  return drawn(GAP + columns * step.x, GAP + Math.ceil(panels.length / columns) * step.y, (context) => {
    context.fillStyle = '#f2f2f2';
    context.fillRect(0, 0, context.canvas.width, context.canvas.height);
    Object.assign(context, { font, textAlign: 'center', fillStyle: '#1c1e22' });
    panels.forEach(({ canvas, caption }, n) => {
      const [x, y] = [GAP + (n % columns) * step.x, GAP + Math.floor(n / columns) * step.y];
      context.drawImage(canvas, x + ((cell.width - canvas.width) >> 1), y + ((cell.height - canvas.height) >> 1));
      caption.forEach((text, line) => context.fillText(text, x + cell.width / 2, y + cell.height + (line + 1) * LINE));
    });
  });
}
