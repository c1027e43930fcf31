import { BufferImageSource, Texture, WebGLRenderer } from 'pixi.js';
import { onTestFinished } from 'vitest';

export async function createRenderer(options) {
  const renderer = new WebGLRenderer();
  await renderer.init({ backgroundAlpha: 0, preserveDrawingBuffer: true, ...options });
  onTestFinished(() => renderer.destroy());
  return renderer;
}

/** The bytes go as they are, and count as premultiplied. */
export function textureOf({ width, height, data }, scaleMode = 'linear') {
  const resource = new Uint8Array(data);
  return new Texture({
    source: new BufferImageSource({
      resource,
      width,
      height,
      scaleMode,
      format: 'rgba8unorm',
      alphaMode: 'premultiplied-alpha',
    }),
  });
}
