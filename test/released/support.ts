// What the programs of every release share. It uses nothing of the library.

export const RED = [255, 0, 0, 255];
export const BLUE = [0, 0, 255, 255];

interface Picture {
  width: number;
  height: number;
  data: Uint8ClampedArray<ArrayBuffer>;
}

/** Red on the left and blue on the right, so that a clockwise turn puts red above blue. */
export function halves(width: number, height: number): Picture {
  const data = new Uint8ClampedArray(4 * width * height);
  for (let i = 0; i < width * height; i++) data.set(i % width < width / 2 ? RED : BLUE, 4 * i);
  return { width, height, data };
}

export function pixelAt({ width, data }: { width: number; data: ArrayLike<number> }, x: number, y: number): number[] {
  return [0, 1, 2, 3].map((channel) => data[4 * (y * width + x) + channel]!);
}

export function expectSame(name: string, found: unknown, expected: unknown): void {
  const [got, wanted] = [JSON.stringify(found), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`${name} gives ${got}, not ${wanted}.`);
}

export function expectNear(name: string, found: number[], expected: number[]): void {
  if (!expected.every((level, index) => Math.abs(level - found[index]!) <= 4)) expectSame(name, found, expected);
}

export function canvasOf({ width, height, data }: Picture): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')!.putImageData(new ImageData(data, width), 0, 0);
  return canvas;
}

/** The top left of what the browser shows. */
export function shown(source: CanvasImageSource): ImageData {
  const context = new OffscreenCanvas(64, 64).getContext('2d')!;
  context.drawImage(source, 0, 0);
  return context.getImageData(0, 0, 64, 64);
}

export function uploadTexture(gl: WebGL2RenderingContext, { width, height, data }: Picture): WebGLTexture {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, data);
  return texture;
}

export function readTexture(
  gl: WebGL2RenderingContext,
  { texture, width, height }: { texture: WebGLTexture; width: number; height: number },
): Picture {
  const data = new Uint8ClampedArray(4 * width * height);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferTexture2D(gl.READ_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, data);
  return { width, height, data };
}

/** A short WebM of the canvas. */
export async function recordClip(canvas: HTMLCanvasElement): Promise<Blob> {
  const recorder = new MediaRecorder(canvas.captureStream(), { mimeType: 'video/webm' });
  const redraw = setInterval(() => canvas.getContext('2d')!.drawImage(canvas, 0, 0), 30);
  const parts: Blob[] = [];
  await new Promise((resolve) => {
    recorder.addEventListener('dataavailable', ({ data }) => {
      if (data.size > 0 && parts.push(data) === 4) recorder.stop();
    });
    recorder.addEventListener('stop', resolve);
    recorder.start(100);
  });
  clearInterval(redraw);
  return new Blob(parts, { type: 'video/webm' });
}
