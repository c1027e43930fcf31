import { Device } from '../gpu/device.js';
import { canvasTarget, type Source } from '../gpu/endpoints.js';
import { checkContext, destroyContext, outOfMemoryError, setCanvasColorSpace } from '../gpu/gl/context.js';
import { FlatSurface } from '../gpu/gl/flat-surface.js';
import { FORMATS } from '../gpu/gl/formats.js';
import { selfTestsOf } from '../gpu/self-test.js';
import { isSlowRenderer } from '../gpu/slow-renderer.js';
import { boxOf, holds } from '../plan/geometry/box.js';
import { IDENTITY } from '../plan/geometry/matrix.js';
import { afterHalvings, type Rotation } from '../plan/rotation.js';
import { resizeCanvas, shrinkCanvas, type Context2d } from '../platform/canvas.js';
import type { Size } from '../types.js';
import type { MipLevel, Resampler } from './mip-level.js';

/** This tile size keeps the scratch textures at about 10 MB. They are not counted in `maxBytes`. */
const TILE = { width: 512, height: 512 };

/** The WebGL canvas is sized in these steps, so that a turning picture does not reallocate it in every frame. */
const CANVAS_STEP = 128;

/** A larger WebGL canvas, as after an export, is not kept for the next call. */
const MAX_IDLE_PIXELS = 2 ** 22;

const { storage } = FORMATS.rgba8;

/** Resamples with the engine on a context of its own. It reads nothing back but its self-tests, so it works in privacy modes. */
export class GpuResampler implements Resampler {
  readonly name = 'gpu';
  readonly readsBack = false;
  readonly #device: Device;

  constructor(gl: WebGL2RenderingContext) {
    this.#device = new Device(gl, TILE);
  }

  get isLost(): boolean {
    return this.#device.gl.isContextLost();
  }

  isSlow(): boolean {
    return isSlowRenderer(this.#device);
  }

  canHold(size: Size, colorSpace: PredefinedColorSpace): boolean {
    const { gl, engine } = this.#device;
    const knowsColors = colorSpace === 'srgb' || ('unpackColorSpace' in gl && 'drawingBufferColorSpace' in gl);
    return knowsColors && holds({ width: engine.maxSide, height: engine.maxSide }, size);
  }

  load({ canvas }: Context2d, colorSpace: PredefinedColorSpace): MipLevel {
    const { gl } = this.#device;
    const size = { width: canvas.width, height: canvas.height };
    if ('unpackColorSpace' in gl) gl.unpackColorSpace = colorSpace;
    return this.#levelOf(size, colorSpace, (surface) => surface.replace(size, storage, canvas));
  }

  dispose(): void {
    this.#device.engine.dispose();
    destroyContext(this.#device.gl);
  }

  #levelOf(size: Size, colorSpace: PredefinedColorSpace, fill: (surface: FlatSurface) => void): MipLevel {
    const { gl, engine } = this.#device;
    const surface = new FlatSurface(gl);
    try {
      fill(surface);
    } catch (error) {
      surface.dispose();
      throw error;
    }
    const source: Source = {
      texture: surface.texture,
      format: 'rgba8',
      premultiplied: false,
      held: boxOf(size),
      toTexels: IDENTITY,
    };
    return {
      bytes: 4 * size.width * size.height,
      halved: (halving) =>
        this.#levelOf(halving.size, colorSpace, (half) => {
          half.reshape(halving.size, storage);
          engine.drawHalved(halving, source, {
            framebuffer: half.framebuffer,
            box: boxOf(halving.size),
            toFragments: IDENTITY,
          });
        }),
      render: (rotation, into) => this.#render(rotation, source, colorSpace, into),
      dispose: () => surface.dispose(),
    };
  }

  #render(rotation: Rotation, source: Source, colorSpace: PredefinedColorSpace, into: Context2d): void {
    const device = this.#device;
    const { gl } = device;
    const { output } = rotation.layout;
    const padded = (side: number): number => CANVAS_STEP * Math.ceil(side / CANVAS_STEP);
    const size = { width: padded(output.width), height: padded(output.height) };
    resizeCanvas(gl.canvas, size);
    setCanvasColorSpace(gl, colorSpace);
    if (gl.drawingBufferWidth !== size.width || gl.drawingBufferHeight !== size.height)
      throw outOfMemoryError(gl, size);

    const target = canvasTarget(gl, rotation.layout);
    device.runSelfTests(selfTestsOf(rotation), rotation, 'rgba8', target);
    device.engine.draw(afterHalvings(rotation), source, target);
    // The picture is in the canvas's bottom left corner.
    into.drawImage(gl.canvas, 0, output.height - size.height);
    checkContext(gl);
    if (size.width * size.height > MAX_IDLE_PIXELS) shrinkCanvas(gl.canvas);
  }
}
