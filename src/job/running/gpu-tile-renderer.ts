import { GpuLease } from '../../backend/gpu-lease.js';
import { Device } from '../../gpu/device.js';
import { ownSource, type Source, type Target } from '../../gpu/endpoints.js';
import { Engine } from '../../gpu/engine.js';
import { enableFormat, type Format } from '../../gpu/gl/formats.js';
import { selfTestsOf } from '../../gpu/self-test.js';
import { fillOutside, type Patch } from '../../pixels/patch.js';
import { depthOf } from '../../pixels/pixels.js';
import type { Color } from '../../plan/edges.js';
import type { Box } from '../../plan/geometry/box.js';
import { IDENTITY, relativeTo } from '../../plan/geometry/matrix.js';
import { readsOf, type Halving } from '../../plan/resize.js';
import { activeKernel, withoutOutline, type Rotation } from '../../plan/rotation.js';
import { edgesIn, type Tile } from '../../plan/tile.js';
import { tileReadingLike } from '../../plan/tiling.js';
import type { Raster, Size } from '../../types.js';
import { Transfers } from './transfers.js';
import { tripsOf } from './trips.js';

/** Smaller than an animation's: a job allocates its scratch anew, and WebGL zeroes all that it allocates. */
const JOB_TILE = { width: 512, height: 512 };

const IN_MEMORY = { premultiplied: false, marksMissing: true };

type Work<T> = (engine: Engine, transfers: Transfers) => T | Promise<T>;

/** Renders tiles from memory to memory. Each tile is uploaded, drawn and queued for reading with no wait between, so jobs can share this. */
export class GpuTileRenderer {
  readonly lease = new GpuLease((gl) => {
    const device = new Device(gl, JOB_TILE);
    const transfers = new Transfers(gl, device.engine.maxSide);
    return { device, transfers, dispose: () => transfers.release() };
  });

  /** The tile size to cut a rotation by. Rejects if the GPU cannot be trusted with it. */
  tileSizeFor(rotation: Rotation, like: Raster): Promise<Size> {
    const { format } = tripsOf(rotation, like)[0]!;
    return this.#onDevice(rotation, format, (engine) =>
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
    if (!this.lease.tenant) return;
    const { device, transfers } = this.lease.tenant;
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
      await this.#onDevice(rotation, format, (engine, transfers) => {
        const texture = transfers.upload(source, reads, trip);
        const framebuffer = transfers.framebufferFor(box, trip);
        draw(
          engine,
          ownSource(texture, reads, format),
          { ...IN_MEMORY, isBounded: depthOf(result) < 32, framebuffer, box, toFragments: relativeTo(box) },
          trip.background,
        );
        return transfers.download(result, box, trip);
      });
    }
  }

  /** Runs `work` on a device that has passed its self-test. */
  #onDevice<T>(rotation: Rotation, format: Format, work: Work<T>): Promise<T> {
    return this.lease.use(async ({ device, transfers }) => {
      enableFormat(device.gl, format);
      await device.checkReads();
      device.runSelfTests(selfTestsOf(rotation), rotation, format, IN_MEMORY);
      return work(device.engine, transfers);
    });
  }
}
