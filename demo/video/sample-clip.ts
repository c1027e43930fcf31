const WIDTH = 640;
const HEIGHT = 360;
export const FRAME_RATE = 30;
export const SECONDS = 4;

export function createClipCanvas(): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement('canvas'), { width: WIDTH, height: HEIGHT });
  // In memory. A timer paints it, and on a slow GPU those frames would queue up ahead of the rotation's.
  return canvas.getContext('2d', { alpha: false, willReadFrequently: true })!;
}

/** A seascape whose horizon needs levelling. */
export function paintClip(context: CanvasRenderingContext2D, seconds: number): void {
  const phase = (seconds / SECONDS) % 1;
  context.resetTransform();
  context.translate(WIDTH / 2, HEIGHT / 2);
  context.rotate((12 * Math.PI) / 180);
  context.fillStyle = '#ffd9a8';
  context.fillRect(-WIDTH, -HEIGHT, 2 * WIDTH, HEIGHT);
  context.fillStyle = '#e4572e';
  context.beginPath();
  context.arc(150, -30 + 25 * Math.cos(2 * Math.PI * phase), 55, 0, 2 * Math.PI);
  context.fill();
  context.fillStyle = '#17537a';
  context.fillRect(-WIDTH, 0, 2 * WIDTH, HEIGHT);
  context.fillStyle = '#bfe3f5';
  for (let row = 1; row < 14; row++) {
    for (let x = -WIDTH; x < WIDTH; x += 80) context.fillRect(x + 80 * ((phase + 0.37 * row) % 1), 18 * row, 36, 2);
  }
  context.fillStyle = '#1c1e22';
  context.font = '600 36px system-ui, sans-serif';
  context.fillText(`Level me  ${(phase * SECONDS).toFixed(1)} s`, -260, -24);
}

/** A live stream, so that it plays without waiting for an encoder. Stopping its track stops the painting. */
export function streamClip(): MediaStream {
  const context = createClipCanvas();
  const stream = context.canvas.captureStream();
  const timer = setInterval(() => {
    if (stream.active) paintClip(context, performance.now() / 1000);
    else clearInterval(timer);
  }, 1000 / FRAME_RATE);
  return stream;
}
