import { destroyContext, openContext } from '../gpu/gl/context.js';
import { FlatSurface } from '../gpu/gl/flat-surface.js';
import { FORMATS } from '../gpu/gl/formats.js';
import type { Size } from '../types.js';
import type { StoredBytes } from './stored-bytes.js';

/**
 * Reads the stored bytes through WebGL. That needs a context and a texture of the picture's size, so it is only the
 * fallback for reading through a VideoFrame.
 */
export function throughWebGl(source: HTMLImageElement | ImageBitmap, size: Size): StoredBytes {
  const gl = openContext();
  const surface = new FlatSurface(gl);
  try {
    surface.replace(size, FORMATS.rgba8.storage, source);
  } catch (error) {
    destroyContext(gl);
    throw error;
  }
  return {
    async read({ x, y, width, height }) {
      const bytes = new Uint8Array(4 * width * height);
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, surface.framebuffer);
      gl.readPixels(x, y, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
      return bytes;
    },
    close: () => destroyContext(gl),
  };
}
