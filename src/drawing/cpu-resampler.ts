import { halve } from '../cpu/halve-pass.js';
import { fastestWorkspace } from '../cpu/simd-kernels.js';
import { renderOnCpu } from '../cpu/tile-renderer.js';
import { createPatch, patchOf, type Patch } from '../pixels/patch.js';
import { boxOf } from '../plan/geometry/box.js';
import { afterHalvings } from '../plan/rotation.js';
import type { MipLevel, Resampler } from './mip-level.js';

export const CPU_RESAMPLER: Resampler = {
  name: 'cpu',
  readsBack: true,
  load: (picture) => levelOf(patchIn(picture.getImageData(0, 0, picture.canvas.width, picture.canvas.height))),
};

function patchIn({ width, height, data }: ImageData): Patch {
  return patchOf({ width, height, data, channels: 4 });
}

function levelOf(pixels: Patch): MipLevel {
  return {
    bytes: pixels.data.byteLength,
    halved(halving) {
      const half = createPatch(boxOf(halving.size), pixels);
      halve(halving, pixels, half, boxOf(half), fastestWorkspace());
      return levelOf(half);
    },
    render(rotation, into) {
      const { width, height } = rotation.layout.output;
      const result = into.createImageData(width, height);
      renderOnCpu(afterHalvings(rotation), pixels, patchIn(result), fastestWorkspace());
      into.putImageData(result, 0, 0);
    },
    dispose() {},
  };
}
