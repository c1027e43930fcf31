import { fastestWorkspace } from '../cpu/simd-kernels.js';
import { renderInSlices } from '../cpu/tile-renderer.js';
import { createPatch, pixelOf, type Patch } from '../pixels/patch.js';
import { activeKernel, type Rotation } from '../plan/rotation.js';
import { pairedWithAlpha, takeAlpha, takeSamples } from './alpha-pairs.js';
import { samplingOf, type Planes } from './planes.js';

/** Writes the `output` planes. The luma and each chroma have a rotation, and alpha goes with the luma. */
export async function turnPlanes(
  { planes, format, sampling }: Planes,
  rotations: Rotation[],
  output: Patch[],
): Promise<void> {
  const most = 2 ** format.bits - 1;
  for (const [n, rotation] of rotations.entries()) {
    const [plane, turned] = [planes[n]!, output[n]!];
    if (format.hasAlpha) {
      const pairs = createPatch(turned, { ...turned, channels: 2 });
      await renderInSlices(
        rotation,
        pairedWithAlpha(plane, samplingOf(n, sampling), planes[3]!, most),
        pairs,
        fastestWorkspace(),
      );
      const isFiltered = activeKernel(rotation) !== undefined;
      takeSamples(pairs, turned, isFiltered ? pixelOf(rotation.background, turned)[0] : undefined);
      if (n === 0) takeAlpha(pairs, output[3]!, most);
    } else {
      turned.data.fill(0);
      await renderInSlices(rotation, plane, turned, fastestWorkspace());
    }
    if (format.bits > 8) limit(turned, most);
  }
}

/** The engine holds overshoot only to the 16 bits of the array. */
function limit({ data }: Patch, most: number): void {
  for (let i = 0; i < data.length; i++) if (data[i]! > most) data[i] = most;
}
