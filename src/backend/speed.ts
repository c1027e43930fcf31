import { fastestWorkspace } from '../cpu/simd-kernels.js';
import { renderOnCpu } from '../cpu/tile-renderer.js';
import type { Device } from '../gpu/device.js';
import { ownSource, ownTarget } from '../gpu/endpoints.js';
import { withSurfaces } from '../gpu/gl/flat-surface.js';
import { FORMATS } from '../gpu/gl/formats.js';
import { readNow } from '../gpu/gl/read-buffer.js';
import { patchOf, type Patch } from '../pixels/patch.js';
import { createRaster, SRGB_BYTES } from '../pixels/pixels.js';
import { TRANSPARENT_OUTSIDE } from '../plan/edges.js';
import { boxOf } from '../plan/geometry/box.js';
import { layOut } from '../plan/layout.js';
import { rotationOf, type Rotation } from '../plan/rotation.js';
import { timeOf } from '../platform/timing.js';
import type { Size } from '../types.js';

/** The size of every picture by which the back ends are timed. */
export const TIMED_SIZE = { width: 512, height: 512 };

/** The shears and their transfers cost about six copies. A GPU makes this many well within the CPU's time for one turn. */
const COPIES = 16;

const verdicts = new Map<string, unknown>();

/** Measures once for a page, so that the same call always gives the same bytes. A measurement that fails is no verdict. */
export function verdictOn<Verdict extends boolean | Promise<boolean>>(name: string, measure: () => Verdict): Verdict {
  if (!verdicts.has(name)) {
    const verdict = measure();
    verdicts.set(name, verdict);
    Promise.resolve(verdict).catch(() => verdicts.delete(name));
  }
  return verdicts.get(name) as Verdict;
}

/** A turn of a picture of that size, with the default filter. */
export function timedRotation(degrees: number, scale = 1): Rotation {
  const layout = layOut(TIMED_SIZE, degrees, { size: scale === 1 ? 'same' : 'expand', scale });
  return rotationOf(layout, { filter: 'lanczos', light: 'stored' }, TRANSPARENT_OUTSIDE, scale !== 1);
}

export function opaquePatch(size: Size): Patch {
  const raster = createRaster(size, SRGB_BYTES);
  raster.data.fill(255);
  return patchOf(raster);
}

/**
 * A software renderer takes up to seconds to compile the shears, and then loses to the CPU. A copy compiles at once, and is enough to
 * tell such a renderer from a GPU. This waits for the GPU.
 */
export function isSlowRenderer({ gl, engine }: Device): boolean {
  const { storage } = FORMATS.rgba8;
  const [picture, turned] = [opaquePatch(TIMED_SIZE), opaquePatch(TIMED_SIZE)];
  const [turn, copy, box] = [timedRotation(30), timedRotation(90), boxOf(TIMED_SIZE)];
  const cpuTime = bestTimeOf(() => renderOnCpu(turn, picture, turned, fastestWorkspace()));
  return withSurfaces(gl, (...surfaces) => {
    // Each copy reads the one before it, so that a driver can skip none.
    const copyAndWait = (count: number): void => {
      for (let n = 0; n < count; n++) {
        surfaces.reverse();
        engine.draw(copy, ownSource(surfaces[0].texture, box), ownTarget(surfaces[1].framebuffer, box));
      }
      readNow(gl, surfaces[1], opaquePatch({ width: 1, height: 1 }), storage);
    };
    for (const surface of surfaces) surface.replace(TIMED_SIZE, storage, picture.data);
    const latency = bestTimeOf(() => copyAndWait(1));
    // It is asked twice, so that one hitch does not condemn a GPU.
    return [1, 2].every(() => timeOf(() => copyAndWait(1 + COPIES)) - latency > cpuTime);
  });
}

/** The best of three rounds is taken, as the first compiles and allocates. */
export function bestTimeOf(work: () => void): number {
  return Math.min(timeOf(work), timeOf(work), timeOf(work));
}
