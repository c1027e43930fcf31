import type { Size, TextureSource } from 'shear-rotate';
import { createFramebufferInfo, createTexture } from 'twgl.js';

export function createContext(): WebGL2RenderingContext {
  return document.createElement('canvas').getContext('webgl2', { antialias: false, preserveDrawingBuffer: true })!;
}

export function upload(gl: WebGL2RenderingContext, { width, height, data }: ImageData): TextureSource {
  return { width, height, texture: createTexture(gl, { width, height, src: data, minMag: gl.NEAREST, auto: false }) };
}

export function createTarget(
  gl: WebGL2RenderingContext,
  { width, height }: Size,
  internalFormat: GLenum = gl.RGBA8,
): WebGLFramebuffer {
  return createFramebufferInfo(gl, [{ internalFormat }], width, height).framebuffer;
}

/** Reading waits for the GPU, which `gl.finish` does not do in every browser. One pixel is enough for that. */
export function read(gl: WebGL2RenderingContext, target: WebGLFramebuffer | null, width = 1, height = 1): ImageData {
  const image = new ImageData(width, height);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, target);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, image.data);
  return image;
}

/** The GL calls that `work` makes, how many of them are queries, and the render passes that they come to. */
export function countCalls(
  gl: WebGL2RenderingContext,
  work: () => void,
): { calls: number; queries: number; passes: number } {
  const counts = { calls: 0, queries: 0, passes: 0 };
  const methods = gl as unknown as Record<string, (...args: unknown[]) => unknown>;
  const names = Object.keys(WebGL2RenderingContext.prototype).filter((name) => typeof methods[name] === 'function');
  let bound: unknown = null;
  let drawn: unknown;
  for (const name of names) {
    const real = methods[name]!.bind(gl);
    methods[name] = (...args) => {
      counts.calls++;
      if (/^(get|is|check)/.test(name)) counts.queries++;
      // A pass is a run of draws into one framebuffer.
      if (name === 'bindFramebuffer') bound = args[1];
      if (/^(draw(Arrays|Elements)|clear)/.test(name) && bound !== drawn)
        [drawn, counts.passes] = [bound, counts.passes + 1];
      return real(...args);
    };
  }
  work();
  for (const name of names) delete methods[name];
  return counts;
}
