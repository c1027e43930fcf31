// What an example in the manual or in a comment may use without importing or declaring it.

declare const rotate: typeof import('shear-rotate').rotate, rotatePixels: typeof import('shear-rotate').rotatePixels;
declare const file: File, photo: ImageBitmap, pixels: ImageData;
declare const mask: import('shear-rotate').Raster, heights: import('shear-rotate').Raster;
declare const canvas: HTMLCanvasElement, context: CanvasRenderingContext2D;
declare const slider: HTMLInputElement, video: HTMLVideoElement;
declare const camera: ReadableStream<VideoFrame>, encoder: WritableStream<VideoFrame>;
declare const gl: WebGL2RenderingContext, texture: WebGLTexture, framebuffer: WebGLFramebuffer;
declare const renderer: import('three').WebGLRenderer, material: import('three').MeshBasicMaterial;
declare const videoTexture: import('three').VideoTexture, card: import('pixi.js').Container;
