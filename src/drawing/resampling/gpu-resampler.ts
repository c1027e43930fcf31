import { Device } from '../../gpu/device.js';
import { canvasTarget, ownSource } from '../../gpu/endpoints.js';
import { checkContext, outOfMemoryError, setCanvasColorSpace } from '../../gpu/gl/context.js';
import { FlatSurface } from '../../gpu/gl/flat-surface.js';
import { FORMATS } from '../../gpu/gl/formats.js';
import { selfTestsOf } from '../../gpu/self-test.js';
import { intersection, type Box } from '../../plan/geometry/box.js';
import { chain, relativeTo, verticalFlip } from '../../plan/geometry/matrix.js';
import type { Halving } from '../../plan/resize.js';
import { afterHalvings, type Rotation } from '../../plan/rotation.js';
import { resizeCanvas, type Context2d } from '../../platform/canvas.js';
import type { Size } from '../../types.js';
import { bytesOf, type Piece, type Resampler } from './resampler.js';

interface GpuPiece extends Piece {
  surface: FlatSurface;
}

/** The size of the WebGL canvas too. It keeps the scratch textures at about 10 MB, which are not counted in `maxBytes`. */
const SLICE = { width: 512, height: 512 };

const { storage } = FORMATS.rgba8;

let contexts = 0;

/** Resamples with the engine on a context of its own. It reads nothing back but its self-tests, so it works in privacy modes. */
export class GpuResampler implements Resampler<GpuPiece> {
  readonly name = `gpu ${++contexts}`;
  readonly readsBack = false;
  readonly pieceSide = 1000;
  readonly device: Device;
  readonly #joined: FlatSurface;

  constructor(gl: WebGL2RenderingContext) {
    this.device = new Device(gl, SLICE);
    this.#joined = new FlatSurface(gl);
  }

  knows(colorSpace: PredefinedColorSpace): boolean {
    const { gl } = this.device;
    return colorSpace === 'srgb' || ('unpackColorSpace' in gl && 'drawingBufferColorSpace' in gl);
  }

  sliceFor(): Size {
    return SLICE;
  }

  load({ canvas }: Context2d, box: Box, colorSpace: PredefinedColorSpace): GpuPiece {
    const { gl } = this.device;
    if ('unpackColorSpace' in gl) gl.unpackColorSpace = colorSpace;
    return this.#pieceOf(box, (surface) => surface.replace(box, storage, canvas));
  }

  create(box: Box): GpuPiece {
    return this.#pieceOf(box, (surface) => surface.reshape(box, storage));
  }

  join(pieces: GpuPiece[], box: Box): GpuPiece {
    const { gl } = this.device;
    this.#joined.reserve(box, storage);
    gl.bindTexture(gl.TEXTURE_2D, this.#joined.texture);
    for (const { surface, box: held } of pieces) {
      const { x, y, width, height } = intersection(box, held)!;
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, surface.framebuffer);
      gl.copyTexSubImage2D(gl.TEXTURE_2D, 0, x - box.x, y - box.y, x - held.x, y - held.y, width, height);
    }
    return { box, surface: this.#joined, bytes: 0, dispose() {} };
  }

  halve(halving: Halving, from: GpuPiece, { surface, box: held }: GpuPiece, box: Box): void {
    const destination = { framebuffer: surface.framebuffer, box, toFragments: relativeTo(held) };
    this.device.engine.drawHalved(halving, ownSource(from.surface.texture, from.box), destination);
  }

  render(rotation: Rotation, from: GpuPiece, box: Box, into: Context2d, colorSpace: PredefinedColorSpace): void {
    const { device } = this;
    const { gl } = device;
    resizeCanvas(gl.canvas, SLICE);
    setCanvasColorSpace(gl, colorSpace);
    checkContext(gl);
    if (gl.drawingBufferWidth !== SLICE.width || gl.drawingBufferHeight !== SLICE.height)
      throw outOfMemoryError(gl, SLICE);

    const toFragments = chain(relativeTo(box), verticalFlip(SLICE.height));
    const target = { ...canvasTarget(gl, rotation.layout), box, toFragments };
    device.runSelfTests(selfTestsOf(rotation), rotation, 'rgba8', target);
    device.engine.draw(afterHalvings(rotation), ownSource(from.surface.texture, from.box), target);
    into.drawImage(gl.canvas, 0, 0, box.width, box.height, box.x, box.y, box.width, box.height);
    checkContext(gl);
  }

  dispose(): void {
    this.#joined.dispose();
    this.device.engine.dispose();
  }

  #pieceOf(box: Box, fill: (surface: FlatSurface) => void): GpuPiece {
    const surface = new FlatSurface(this.device.gl);
    try {
      fill(surface);
    } catch (error) {
      surface.dispose();
      throw error;
    }
    return { box, surface, bytes: bytesOf(box), dispose: () => surface.dispose() };
  }
}
