import { drawn } from '../samples/canvas.ts';
import { SAMPLES } from '../samples/samples.ts';

/** Lines that close up from left to right, until they are finer than the board can show. */
function stripes(): HTMLCanvasElement {
  return drawn(1200, 800, (context) => {
    context.fillStyle = '#fff';
    context.fillRect(0, 0, 1200, 800);
    context.fillStyle = '#000';
    for (let x = 0; x < 1200;) {
      const width = Math.max(2, Math.ceil(14 * (1 - x / 1200) ** 2));
      context.fillRect(x, 0, width, 800);
      x += 2 * width;
    }
  });
}

/** Where each card starts, and how wide it is, as shares of the board's width. */
export const CARDS = [
  { draw: () => SAMPLES.Scene(3), x: 0.27, y: 0.19, width: 0.42, degrees: -6 },
  { draw: () => SAMPLES.Text(3), x: 0.73, y: 0.2, width: 0.44, degrees: 4 },
  { draw: stripes, x: 0.29, y: 0.52, width: 0.36, degrees: 9 },
  { draw: () => SAMPLES['Zone plate'](), x: 0.72, y: 0.53, width: 0.22, degrees: -12 },
];
