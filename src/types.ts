import type {
  HTMLCanvasElement,
  HTMLImageElement,
  HTMLVideoElement,
  ImageBitmap,
  OffscreenCanvas,
  VideoFrame,
  WebGLTexture,
} from './web-types.js';

/**
 * A width and a height, in pixels.
 *
 * @example
 * const size: Size = { width: 1920, height: 1080 };
 */
export interface Size {
  width: number;
  height: number;
}

/**
 * A position with x running right and y down. Pixel (i, j) has its centre at (i + 0.5, j + 0.5).
 *
 * @example
 * const middleOfFirstPixel: Point = { x: 0.5, y: 0.5 };
 */
export interface Point {
  x: number;
  y: number;
}

/**
 * An affine map from source to output, as `setTransform` takes it: x′ = a·x + c·y + e and y′ = b·x + d·y + f. It goes wherever
 * an angle does, and may mirror, stretch and skew. A `DOMMatrix` is one, and so is a plan's `matrix`.
 *
 * With `size: 'same'` or a `Size` it is used as it stands. With `'expand'` the output is the picture's bounding box, and `e`
 * and `f` do not matter. It may scale each axis by 1/131072 to 1024, and skew by up to 87°.
 *
 * @example
 * const square = rotatePixels(pixels, [224 / pixels.width, 0, 0, 224 / pixels.height, 0, 0]);
 */
export type Transform =
  | readonly [a: number, b: number, c: number, d: number, e: number, f: number]
  | { a: number; b: number; c: number; d: number; e: number; f: number };

/**
 * RGBA with straight alpha, top row first. An `ImageData` is one.
 *
 * @example
 * const drawn: Pixels = context.getImageData(0, 0, 640, 480);
 */
export interface Pixels extends Size {
  /** Four values a pixel. In floats, 1 is full and colour is not clamped. */
  data: Uint8ClampedArray | Uint8Array | Float32Array;
}

/**
 * Pixels in floats, which stay floats through a rotation.
 *
 * @example
 * const lamp: FloatPixels = { width: 1, height: 1, data: Float32Array.of(4, 3, 2, 1) };
 */
export interface FloatPixels extends Pixels {
  data: Float32Array;
}

/**
 * Pixels with 8 bits a channel.
 *
 * @example
 * const red: BytePixels = { width: 1, height: 1, data: Uint8Array.of(255, 0, 0, 255) };
 */
export interface BytePixels extends Pixels {
  data: Uint8ClampedArray | Uint8Array;
}

/**
 * A picture of one to four channels, top row first, with straight alpha where it has any.
 *
 * @example
 * const depths: Raster = { width: 640, height: 480, channels: 1, data: new Uint16Array(640 * 480) };
 */
export interface Raster extends Size {
  /** Grey; grey and alpha; RGB; or RGBA. */
  channels: 1 | 2 | 3 | 4;
  /** Full is 255, 65,535 or, in floats, 1. Floats are not clamped, and NaN is missing data. */
  data: Uint8ClampedArray | Uint8Array | Uint16Array | Float32Array;
}

/**
 * Anything that holds one picture and needs no decoding.
 *
 * @example
 * const sources: FrameSource[] = [pixels, canvas, video];
 */
export type FrameSource =
  Pixels | HTMLImageElement | HTMLCanvasElement | HTMLVideoElement | OffscreenCanvas | ImageBitmap | VideoFrame;

/**
 * The kind of interpolation.
 *
 * - `nearest` moves whole pixels: none is lost or doubled, and the rotation can be undone exactly.
 * - `linear` (2 taps), `cubic` (4), `lanczos` (8) and `sinc` (16) are smooth, each sharper than the last.
 * - `finest` shears on a finer grid, so that fine diagonal detail does not alias. It is the sharpest, and the slowest.
 *
 * @example
 * const filterFor = (isMask: boolean): Filter => (isMask ? 'nearest' : 'finest');
 */
export type Filter = 'nearest' | 'linear' | 'cubic' | 'lanczos' | 'sinc' | 'finest';

/**
 * The options that every way of rotating takes.
 *
 * @example
 * const banner: RotateOptions = { size: { width: 1200, height: 400 }, scale: 'cover' };
 */
export interface RotateOptions {
  /** Default `'lanczos'`. */
  filter?: Filter | undefined;
  /**
   * What a smooth filter averages. `'stored'`, the default, takes the values as they are. `'linear'` takes linear light, so
   * fine detail keeps its brightness in a reduction, and it limits ringing, so a bright light gets no halo. Integers are then
   * decoded from sRGB's curve and encoded to it again. Floats are taken to be linear already.
   */
  light?: 'stored' | 'linear' | undefined;
  /**
   * The output's size.
   *
   * - `'expand'`, the default: the whole picture, on a larger canvas.
   * - `'same'`: the source's size.
   * - `'crop'`: the largest centred box of the source's shape, after its quarter turns, with no background in it.
   * - `'inscribed'`: the centred box of the largest area, of any shape, with no background in it.
   * - A `Size`: that size, centre on centre.
   */
  size?: 'expand' | 'same' | 'crop' | 'inscribed' | Size | undefined;
  /**
   * `0.5` halves the picture. The output shrinks with it, unless you fix its `size`. The default is 1, and the range is 1/131072
   * to 1024. The library can also choose the scale, which needs `size: 'same'` or a `Size`:
   *
   * - `'contain'`: the largest scale at which the whole turned picture shows.
   * - `'cover'`: the smallest scale at which no background shows.
   */
  scale?: number | 'contain' | 'cover' | undefined;
  /**
   * Reduces the result, keeping its shape, until it is no larger than this. It never enlarges and never pads. The sides are
   * rounded to the nearest pixel, and an upright picture fills them exactly. It needs the size `'expand'`, `'crop'` or
   * `'inscribed'`, and excludes `scale`.
   *
   * @example
   * const upload = await rotateToBlob(photo, 0, { within: { width: 2048, height: 2048 }, type: 'image/jpeg' });
   */
  within?: { width?: number | undefined; height?: number | undefined } | undefined;
  /** Mirrors the source before it turns. Points are still given in the source as it was. */
  flip?: 'horizontal' | 'vertical' | undefined;
  /** With `size: 'same'` or a `Size`, the source point that lands in the middle of the output. Default: the centre. */
  center?: Point | undefined;
  /** With `size: 'same'`, the source point that stays put. Default: the centre. */
  pivot?: Point | undefined;
  /**
   * With `scale: 'cover'`, slides the view as near to this source point as it can go without zooming. It excludes `center` and `pivot`.
   *
   * @example
   * const avatar = await rotateToBlob(photo, 0, { size: { width: 256, height: 256 }, scale: 'cover', focus: { x: 900, y: 300 } });
   */
  focus?: Point | undefined;
  /**
   * Fills what the picture does not cover, without showing through the picture's own transparency.
   * A CSS colour, or RGBA from 0 to 255. Default: transparent.
   */
  background?: string | readonly [r: number, g: number, b: number, a: number] | undefined;
  /**
   * What lies past the picture. `'background'` is the default. `'mirror'` reflects the picture about its outer edge, as SciPy's
   * `'reflect'` does, and `'clamp'` repeats its outermost pixels. Those two exclude `background` and `fillValue`.
   *
   * @example
   * const level = await rotateToBlob(photo, -3, { size: 'same', edges: 'mirror' });
   */
  edges?: 'background' | 'mirror' | 'clamp' | undefined;
  /**
   * What every channel of a raster holds outside the picture, in the data's own units, such as 255, −9999 or NaN. It is never
   * blended with the picture. The data's type must be able to hold it. It excludes `background`.
   *
   * @example
   * const labels = rotatePixels(mask, 12, { filter: 'nearest', size: 'same', fillValue: 255 });
   */
  fillValue?: number | undefined;
}

/**
 * The options of `rotate`.
 *
 * @example
 * const options: JobOptions = { size: 'crop', signal: AbortSignal.timeout(5000) };
 */
export interface JobOptions extends RotateOptions {
  /** `'auto'`, the default, takes the GPU or the CPU, whichever is faster, and falls back to the CPU. `'webgl'` never falls back. */
  backend?: 'auto' | 'webgl' | 'cpu' | undefined;
  /** What a file or an element is decoded into. Default `'srgb'`, but from file to file the source's own profile. */
  colorSpace?: 'srgb' | 'display-p3' | undefined;
  /** Stops the job, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Called with a rising fraction as the job goes, and with 1 at its end. */
  onProgress?: ((fraction: number) => void) | undefined;
}

/**
 * The options of `rotateToBlob`.
 *
 * @example
 * const options: BlobOptions = { type: 'image/jpeg', quality: 0.9, metadata: 'keep' };
 */
export interface BlobOptions extends JobOptions {
  /**
   * The file's MIME type. Default `'image/png'`, and the source's with `lossless`. `'source'` keeps a JPEG, a PNG or a WebP what
   * it is, where that can be written. An opaque AVIF or HEIC then becomes a JPEG, and all else a PNG.
   */
  type?: string | undefined;
  /** From 0 to 1, for lossy types. Default 0.92 for JPEG, and 0.85 for WebP. */
  quality?: number | undefined;
  /**
   * Whether a file's EXIF, XMP, IPTC, comments and PNG text are carried over. Default `'strip'`, as they can hold a place. `'keep'` leaves out
   * whatever shows or describes the old pixels, such as thumbnails, makers' notes and face regions.
   */
  metadata?: 'strip' | 'keep' | undefined;
  /** Turns every frame of an animation, into an animated PNG. By default only the first is turned. */
  animated?: boolean | undefined;
  /**
   * Turns a JPEG file by a multiple of 90°, or flips it, with no loss: the compressed picture is copied, and only its orientation
   * tag changes. A reader that ignores EXIF will not see the turn. Anything that would need new pixels is `invalid-option`.
   *
   * `'auto'` copies whenever `true` could, and otherwise encodes as without it. `quality` counts only then.
   *
   * @example
   * const turned = await rotateToBlob(file, 90, { lossless: true, metadata: 'keep' });
   */
  lossless?: boolean | 'auto' | undefined;
  /**
   * Pixels an inch, from 1 to 65,535. `'scaled'` follows the scale, so that the picture prints as large as before. By default it is
   * the source's.
   *
   * @example
   * const half = await rotateToBlob(file, 0, { scale: 0.5, density: 'scaled' });
   */
  density?: number | 'scaled' | undefined;
}

/**
 * How a page leans.
 *
 * @example
 * const { degrees, confidence }: Tilt = await findTilt(file);
 */
export interface Tilt {
  /** How far the lines lean clockwise, so `-degrees` levels them. It is 0 when the confidence is under 0.5. */
  degrees: number;
  /** From 0 to 1. */
  confidence: number;
}

/**
 * The geometry of one rotation. Its `width` and `height` are the output's.
 *
 * @example
 * const plan: RotationPlan = planRotation(photo, 30);
 * context.setTransform(...plan.matrix);
 */
export interface RotationPlan extends Size {
  /** Clockwise quarter turns, 0 to 3, which are copied and not sheared. */
  quarterTurns: number;
  /** −tan(θ/2) of the angle that remains, within ±45°. */
  alpha: number;
  /** sin θ of the angle that remains. */
  beta: number;
  /** Output pixels for each source pixel. For a matrix, the square root of its determinant's magnitude. */
  scale: number;
  /** From source to output, in the order of `setTransform`'s arguments. */
  matrix: readonly [number, number, number, number, number, number];
  /** Where a source point lands: for boxes and landmarks. */
  toOutput(point: Point): Point;
  /** Where an output point came from: for hit tests. */
  toSource(point: Point): Point;
}

/**
 * A 2-D texture in the caller's WebGL2 context. Its `width` and `height` are the whole texture's.
 *
 * @example
 * const rendered: TextureSource = { texture, width: 640, height: 480, origin: 'bottom-left' };
 */
export interface TextureSource extends Size {
  texture: WebGLTexture;
  /** Where texel (0, 0) is in the picture. Default `'top-left'`. */
  origin?: 'top-left' | 'bottom-left' | undefined;
  /** Default `'straight'`. */
  alpha?: 'straight' | 'premultiplied' | undefined;
  /** Default `'rgba8'`. `'srgb8'` is `SRGB8_ALPHA8`. */
  format?: 'rgba8' | 'srgb8' | 'rgba16f' | 'rgba32f' | undefined;
  /** Rotate only these texels, such as a sprite in an atlas. Counted from texel (0, 0), whatever the origin. */
  rect?: (Point & Size) | undefined;
  /**
   * While the texture and this value stay the same, the picture counts as still, and its mip levels are kept. Give another value
   * whenever you change the texture, or a downscale shows the old picture. Undefined keeps nothing.
   */
  version?: unknown;
}
