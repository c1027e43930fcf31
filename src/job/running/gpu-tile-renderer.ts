import { hasCode, RotationError } from '../../errors.js';
import { Device } from '../../gpu/device.js';
import type { Source, Target } from '../../gpu/endpoints.js';
import { Engine } from '../../gpu/engine.js';
import { contextLostError, createContext, destroyContext } from '../../gpu/gl/context.js';
import { enableFormat, type Format } from '../../gpu/gl/formats.js';
import { selfTestsOf } from '../../gpu/self-test.js';
import { isSlowRenderer, timedRotation } from '../../backend/speed.js';
import { fillOutside, type Patch } from '../../pixels/patch.js';
import { depthOf } from '../../pixels/pixels.js';
import type { Box } from '../../plan/geometry/box.js';
import { IDENTITY, relativeTo } from '../../plan/geometry/matrix.js';
import { readsOf, type Halving } from '../../plan/resize.js';
import type { Color } from '../../plan/edges.js';
import { activeKernel, withoutOutline, type Rotation } from '../../plan/rotation.js';
import { edgesIn, type Tile } from '../../plan/tile.js';
import { tileReadingLike } from '../../plan/tiling.js';
import { createCanvas, hasCanvas } from '../../platform/canvas.js';
import { waitForLossEvent } from '../../platform/timing.js';
import type { Raster, Size } from '../../types.js';
import { tripsOf } from './trips.js';
import { Transfers } from './transfers.js';

/** A GPU that loses this many new contexts over one tile is not coming back. */
const MAX_ATTEMPTS = 4;

/** Smaller than an animation's: a job allocates its scratch anew, and WebGL zeroes all that it allocates. */
const JOB_TILE = { width: 512, height: 512 };

const IN_MEMORY = { premultiplied: false, marksMissing: true };

/**
 * Renders tiles from memory to memory. All jobs can share one, as a tile is uploaded, drawn and queued for
 * reading in one synchronous step. A lost context is replaced, not waited for.
 */
export class GpuTileRenderer {
  #current: { device: Device; transfers: Transfers } | undefined;

  /** Whether it is plain, before any shear is compiled, that the CPU is faster. */
  isSlow(): Promise<boolean> {
    return this.#onDevice(timedRotation(90), 'rgba8', async (device) => isSlowRenderer(device));
  }

  /** The tile size to cut a rotation by. Rejects if the GPU cannot be trusted with it. */
  tileSizeFor(rotation: Rotation, like: Raster): Promise<Size> {
    const { format } = tripsOf(rotation, like)[0]!;
    return this.#onDevice(rotation, format, async ({ engine }) =>
      tileReadingLike(engine.tileBudget(rotation, format).tile, rotation.layout),
    );
  }

  /** Writes the tile's box of `result`. `source` is resized already. */
  async render(rotation: Rotation, { box, reads }: Tile, source: Patch, result: Patch): Promise<void> {
    // A fill value must arrive bit for bit, and in the same pixels as on the CPU.
    const cutsOutline = rotation.edges === 'fill' && activeKernel(rotation) !== undefined;
    const drawn = cutsOutline ? withoutOutline(rotation) : rotation;
    await this.#transfer(drawn, source, reads, result, box, (engine, input, output, background) =>
      engine.draw({ ...drawn, background, resizes: [] }, input, output),
    );
    if (cutsOutline) fillOutside(result, box, edgesIn(IDENTITY, rotation), rotation.background);
  }

  /** Writes a box of one of the rotation's halved pictures. */
  halve(rotation: Rotation, halving: Halving, source: Patch, result: Patch, box: Box): Promise<void> {
    return this.#transfer(rotation, source, readsOf(halving, box), result, box, (engine, input, output) =>
      engine.drawHalved(halving, input, output),
    );
  }

  /** Frees the memory, and keeps the context and its programs for the next job. */
  releaseMemory(): void {
    if (!this.#current) return;
    const { device, transfers } = this.#current;
    device.engine.releaseScratch();
    transfers.release();
    device.gl.flush();
  }

  /** Uploads what is read of the source, draws, and brings a box of the result back. */
  async #transfer(
    rotation: Rotation,
    source: Patch,
    reads: Box,
    result: Patch,
    box: Box,
    draw: (engine: Engine, input: Source, output: Target, background: Color) => void,
  ): Promise<void> {
    for (const trip of tripsOf(rotation, result)) {
      const { format } = trip;
      await this.#onDevice(rotation, format, ({ engine }, transfers) => {
        const texture = transfers.upload(source, reads, trip);
        const framebuffer = transfers.framebufferFor(box, trip);
        draw(
          engine,
          { texture, format, premultiplied: false, held: reads, toTexels: relativeTo(reads) },
          { ...IN_MEMORY, isBounded: depthOf(result) < 32, framebuffer, box, toFragments: relativeTo(box) },
          trip.background,
        );
        return transfers.download(result, box, trip);
      });
    }
  }

  /** Runs `work` on a device that has passed its self-test, and again on a new one if that is lost. */
  async #onDevice<T>(
    rotation: Rotation,
    format: Format,
    work: (device: Device, transfers: Transfers) => Promise<T>,
  ): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      let gl: WebGL2RenderingContext | undefined;
      try {
        if (!this.#current || this.#current.device.gl.isContextLost()) this.#open();
        const { device, transfers } = this.#current!;
        gl = device.gl;
        enableFormat(gl, format);
        await device.checkReads();
        device.runSelfTests(selfTestsOf(rotation), rotation, format, IN_MEMORY);
        return await work(device, transfers);
      } catch (error) {
        // A reset that the page has not heard of yet looks like a lack of memory, or like a faulty driver.
        if (gl && hasCode(error, 'too-large', 'no-webgl2')) await waitForLossEvent();
        if (!hasCode(error, 'context-lost') && !gl?.isContextLost()) throw error;
        if (gl) this.#abandon(gl);
        if (attempt === MAX_ATTEMPTS) throw contextLostError();
      }
    }
  }

  #open(): void {
    if (!hasCanvas()) throw new RotationError('no-webgl2', "There is no WebGL2 here. Use backend: 'auto' or 'cpu'.");
    const gl = createContext(createCanvas());
    // Should anyone restore this context, the objects that we hold would still be dead.
    gl.canvas.addEventListener('webglcontextlost', () => this.#abandon(gl));
    const device = new Device(gl, JOB_TILE);
    this.#current = { device, transfers: new Transfers(gl, device.engine.maxSide) };
  }

  #abandon(gl: WebGL2RenderingContext): void {
    if (this.#current?.device.gl === gl) this.#current = undefined;
    destroyContext(gl);
  }
}
