// The web's classes, for the public types. A Node project or a worker lacks some of their names, and there each is `never`. So
// the declarations compile everywhere, and a function that takes one still refuses all else.

type Instance<Name extends string, Otherwise = never> =
  typeof globalThis extends Record<Name, { prototype: infer T }> ? T : Otherwise;

export type HTMLCanvasElement = Instance<'HTMLCanvasElement'>;
export type HTMLImageElement = Instance<'HTMLImageElement'>;
export type HTMLVideoElement = Instance<'HTMLVideoElement'>;
export type ImageBitmap = Instance<'ImageBitmap'>;
export type OffscreenCanvas = Instance<'OffscreenCanvas'>;
export type VideoFrame = Instance<'VideoFrame'>;
export type WebGL2RenderingContext = Instance<'WebGL2RenderingContext'>;
export type WebGLFramebuffer = Instance<'WebGLFramebuffer'>;
export type WebGLTexture = Instance<'WebGLTexture'>;
export type Worker = Instance<'Worker'>;

/** Where there is no such class, a result is a plain object of its shape. */
export type ImageData = Instance<'ImageData', { width: number; height: number; data: Uint8ClampedArray }>;
