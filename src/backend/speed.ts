import { fastestWorkspace } from '../cpu/simd-kernels.js';
import { renderOnCpu } from '../cpu/tile-renderer.js';
import { patchOf, type Patch } from '../pixels/patch.js';
import { createRaster, SRGB_BYTES } from '../pixels/pixels.js';
import { TRANSPARENT_OUTSIDE } from '../plan/edges.js';
import { boxOf } from '../plan/geometry/box.js';
import { IDENTITY } from '../plan/geometry/matrix.js';
import { layOut } from '../plan/layout.js';
import { rotationOf, type Rotation } from '../plan/rotation.js';
import { timeOf } from '../platform/timing.js';
import type { Size } from '../types.js';
import type { Device } from '../gpu/device.js';
import { FlatSurface } from '../gpu/gl/flat-surface.js';
import { FORMATS } from '../gpu/gl/formats.js';
import { readNow } from '../gpu/gl/read-buffer.js';

// A software renderer takes up to seconds to compile the shears, and then loses to the CPU. A copy compiles at once, and
// tells the two apart.

/** The size of every picture by which the back ends are timed. */
export const TIMED_SIZE = { width: 512, height: 512 };

/** The shears and their transfers cost about six copies. A GPU makes this many well within the CPU's time for one turn. */
const COPIES = 16;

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

/** Whether the renderer is too slow for a race with the CPU to be worth its shaders. It waits for the GPU. */
export function isSlowRenderer({ gl, engine }: Device): boolean {
  const { storage } = FORMATS.rgba8;
  const [picture, turned, pixel] = [
    opaquePatch(TIMED_SIZE),
    opaquePatch(TIMED_SIZE),
    opaquePatch({ width: 1, height: 1 }),
  ];
  const [turn, copy, box] = [timedRotation(30), timedRotation(90), boxOf(TIMED_SIZE)];
  const cpuTime = Math.min(
    ...[1, 2, 3].map(() => timeOf(() => renderOnCpu(turn, picture, turned, fastestWorkspace()))),
  );

  const surfaces = [new FlatSurface(gl), new FlatSurface(gl)];
  // Each copy reads the one before it, so that a driver can skip none.
  const timeCopies = (count: number): number =>
    timeOf(() => {
      for (let n = 0; n < count; n++) {
        const [from, to] = surfaces.reverse() as [FlatSurface, FlatSurface];
        engine.draw(
          copy,
          { texture: from.texture, format: 'rgba8', premultiplied: false, held: box, toTexels: IDENTITY },
          { framebuffer: to.framebuffer, premultiplied: false, box, toFragments: IDENTITY },
        );
      }
      readNow(gl, surfaces[1]!, pixel, storage);
    });
  try {
    for (const surface of surfaces) surface.replace(TIMED_SIZE, storage, picture.data);
    // The first round compiles, and the second shows how long any reading waits.
    const latency = Math.min(timeCopies(1), timeCopies(1));
    // It is asked twice, so that one hitch does not condemn a GPU.
    return [1, 2].every(() => timeCopies(1 + COPIES) - latency > cpuTime);
  } finally {
    for (const surface of surfaces) surface.dispose();
  }
}
