import { RotationError } from '../../errors.js';
import { createCanvas, hasCanvas, type Canvas } from '../../platform/canvas.js';
import { pause } from '../../platform/timing.js';
import type { Size } from '../../types.js';

export function contextLostError(): RotationError {
  return new RotationError(
    'context-lost',
    "The WebGL context is lost. Try again after the 'webglcontextrestored' event.",
  );
}

/** A lost context has no drawing buffer, so a live one is told with no call of WebGL. */
export function isLost(gl: WebGL2RenderingContext): boolean {
  return gl.drawingBufferWidth === 0 && gl.isContextLost();
}

export function checkContext(gl: WebGL2RenderingContext): void {
  if (isLost(gl)) throw contextLostError();
}

/** With `needsHardware`, the browser is asked to refuse a context that it would run in software. */
export function createContext(canvas: Canvas, needsHardware = false): WebGL2RenderingContext {
  // The drawing is preserved so that toBlob and drawImage work at any time, as they do on a 2-D canvas.
  const attributes = {
    antialias: false,
    depth: false,
    preserveDrawingBuffer: true,
    failIfMajorPerformanceCaveat: needsHardware,
  };
  const gl = canvas.getContext('webgl2', attributes) as WebGL2RenderingContext | null;
  if (gl) return gl;
  throw new RotationError(
    'no-webgl2',
    'There is no WebGL2 here, or the canvas already has a context of another kind. ' +
      "Use a new canvas, or rotate with backend: 'auto' or 'cpu'.",
  );
}

/** A context on a canvas of its own. */
export function openContext(needsHardware = false): WebGL2RenderingContext {
  if (!hasCanvas()) throw new RotationError('no-webgl2', "There is no WebGL2 here. Use backend: 'auto' or 'cpu'.");
  return createContext(createCanvas(), needsHardware);
}

/** Browsers allow about 16 contexts and then drop the oldest, so one of ours must not wait for the collector. */
export function destroyContext(gl: WebGL2RenderingContext): void {
  if (!gl.isContextLost()) gl.getExtension('WEBGL_lose_context')?.loseContext();
}

/** Says what the canvas's values mean, where the browser lets us. A change clears the canvas. */
export function setCanvasColorSpace(gl: WebGL2RenderingContext, colorSpace: PredefinedColorSpace): void {
  if (!('drawingBufferColorSpace' in gl) || gl.drawingBufferColorSpace === colorSpace) return;
  gl.drawingBufferColorSpace = colorSpace;
  // Chromium's `drawImage` goes on reading the canvas in its old colour space until it is resized.
  gl.canvas.width += 0;
}

const premultipliedCanvases = /* @__PURE__ */ new WeakMap<WebGL2RenderingContext, boolean>();

/** Whether the page expects the canvas's colour to be premultiplied. With no alpha, that is the picture on black. */
export function canvasIsPremultiplied(gl: WebGL2RenderingContext): boolean {
  // Attributes never change, but a lost context gives none.
  const attributes = premultipliedCanvases.has(gl) ? null : gl.getContextAttributes();
  if (attributes) premultipliedCanvases.set(gl, !attributes.alpha || attributes.premultipliedAlpha === true);
  return premultipliedCanvases.get(gl) ?? true;
}

/**
 * The error for a failed allocation. Callers find those by a framebuffer's status, as calling `getError` would swallow
 * the host's own errors.
 */
export function outOfMemoryError(gl: WebGL2RenderingContext, { width, height }: Size): RotationError {
  if (gl.isContextLost()) return contextLostError();
  return new RotationError(
    'too-large',
    `The GPU has no memory for ${width}×${height} pixels of this format. Use a smaller size, or rotate(), which works in tiles.`,
  );
}

export function isComplete(gl: WebGL2RenderingContext): boolean {
  return gl.checkFramebufferStatus(gl.DRAW_FRAMEBUFFER) === gl.FRAMEBUFFER_COMPLETE;
}

/** Resolves when the GPU has done all that it has been given, with no blocking. */
export async function whenGpuIsDone(gl: WebGL2RenderingContext): Promise<void> {
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  if (!fence) throw contextLostError();
  gl.flush();
  let status: GLenum;
  do {
    await pause();
    status = gl.clientWaitSync(fence, 0, 0);
  } while (status === gl.TIMEOUT_EXPIRED);
  // The fence went with the context, even if that is back by now.
  if (status === gl.WAIT_FAILED) throw contextLostError();
  gl.deleteSync(fence);
}

export function rendererOf(gl: WebGL2RenderingContext): string {
  return String(gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER));
}
