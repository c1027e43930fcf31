import { readBlockedError, RotationError } from '../errors.js';
import { createRaster, SRGB_BYTES } from '../pixels/pixels.js';
import type { Rotation } from '../plan/rotation.js';
import { areEqual, PROBE_SIZE, probePixels } from '../platform/known-bytes.js';
import { waitForLossEvent } from '../platform/timing.js';
import type { Size } from '../types.js';
import { Engine } from './engine.js';
import { checkContext, rendererOf } from './gl/context.js';
import { withSurfaces, type FlatSurface } from './gl/flat-surface.js';
import { FORMATS, type Format } from './gl/formats.js';
import { readNow, readOnce } from './gl/read-buffer.js';
import { GlState } from './gl/state.js';
import { passesSelfTest, type Alpha, type SelfTest } from './self-test.js';

/** A context of our own with its engine, and what has been found out about it by trying. It ends with the context's loss. */
export class Device {
  readonly gl: WebGL2RenderingContext;
  readonly engine: Engine;
  readonly #passed = new Set<string>();
  #readsChecked: Promise<void> | undefined;

  constructor(gl: WebGL2RenderingContext, largestTile?: Size) {
    this.gl = gl;
    this.engine = new Engine(gl, largestTile);
    new GlState(gl).takeOver();
  }

  /**
   * Each self-test runs once for each format, filter family, light and kind of edge. One that fails is run again with a narrower scratch
   * format. When none is left, this throws `no-webgl2`.
   */
  runSelfTests(selfTests: SelfTest[], rotation: Rotation, format: Format, alpha: Alpha): void {
    const { gl, engine } = this;
    for (const selfTest of selfTests) {
      const key = `${selfTest} ${format} ${rotation.edges} ${selfTest === 'copy' || !rotation.kernel || rotation.light}`;
      if (this.#passed.has(key)) continue;
      // What cannot be read back cannot be judged, and may still be shown.
      if (!passesSelfTest(gl, engine, selfTest, rotation, format, alpha) && this.#readbackIsExactNow()) {
        if (selfTest === 'copy') {
          throw new RotationError(
            'no-webgl2',
            `${rendererOf(gl)} copies a picture wrongly. Use rotatePixels, or rotate with backend: 'auto'.`,
          );
        }
        engine.useNarrowerScratch(rotation, format);
        // What has passed did so in scratch that is now given up.
        this.#passed.clear();
        return this.runSelfTests(selfTests, rotation, format, alpha);
      }
      this.#passed.add(key);
    }
  }

  /** Rejects with `read-blocked` if the browser changes what is read back. Only a yes is remembered. */
  checkReads(): Promise<void> {
    return (this.#readsChecked ??= this.#readKnownPixels().catch((error: unknown) => {
      this.#readsChecked = undefined;
      throw error;
    }));
  }

  async #readKnownPixels(): Promise<void> {
    const { storage } = FORMATS.rgba8;
    const reading = await this.#withKnownPixels(({ framebuffer }) =>
      readOnce(this.gl, framebuffer, PROBE_SIZE, storage),
    );
    if (reading && areEqual(reading, probePixels())) return;
    await waitForLossEvent();
    checkContext(this.gl);
    throw readBlockedError('WebGL', "rotate pixels or a PNG with backend: 'auto'");
  }

  #readbackIsExactNow(): boolean {
    const reading = createRaster(PROBE_SIZE, SRGB_BYTES);
    this.#withKnownPixels((surface) => readNow(this.gl, surface, reading, FORMATS.rgba8.storage));
    return areEqual(reading.data, probePixels());
  }

  #withKnownPixels<T>(read: (surface: FlatSurface) => T): T {
    return withSurfaces(this.gl, (surface) => {
      surface.replace(PROBE_SIZE, FORMATS.rgba8.storage, probePixels());
      return read(surface);
    });
  }
}
