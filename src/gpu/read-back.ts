import { pause } from '../timing.js';
import type { Pixels } from '../types.js';
import { isFloat } from '../input/pixels.js';
import { checkContext, contextLostError } from './context.js';

/** Reads a framebuffer's corner into `pixels` without blocking. The framebuffer is free again as soon as this is called. */
export async function readBack(
  gl: WebGL2RenderingContext,
  framebuffer: WebGLFramebuffer,
  pixels: Pixels,
): Promise<void> {
  const buffer = gl.createBuffer();
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, framebuffer);
  gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer);
  gl.bufferData(gl.PIXEL_PACK_BUFFER, pixels.data.byteLength, gl.STREAM_READ);
  gl.readPixels(0, 0, pixels.width, pixels.height, gl.RGBA, isFloat(pixels) ? gl.FLOAT : gl.UNSIGNED_BYTE, 0);
  gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  if (!fence) throw contextLostError();
  gl.flush();

  let status: GLenum;
  do {
    await pause();
    status = gl.clientWaitSync(fence, 0, 0);
  } while (status === gl.TIMEOUT_EXPIRED);
  // The buffer and the fence went with the context, even if it is back by now.
  if (status === gl.WAIT_FAILED) throw contextLostError();

  gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer);
  gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, pixels.data);
  gl.deleteBuffer(buffer);
  gl.deleteSync(fence);
  checkContext(gl);
}
