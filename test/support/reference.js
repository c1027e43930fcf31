import { resolveOptions } from '../../src/request/checks/options.ts';
import { resolveRotation } from '../../src/request/planning/rotation.ts';
import { plainWorkspace } from '../../src/cpu/plain-kernels.ts';
import { renderOnCpu } from '../../src/cpu/tile-renderer.ts';
import { patchOf } from '../../src/pixels/patch.ts';
import { createRaster, encodingOf } from '../../src/pixels/pixels.ts';

/** `rotatePixels` by the plain TypeScript kernels, against which the GPU and the SIMD kernels are both held. */
export function reference(source, degrees, options, workspace = plainWorkspace()) {
  const encoding = encodingOf(source);
  const { width, height, data } = source;
  const rotation = resolveRotation({ width, height }, encoding, degrees, resolveOptions(options));
  const output = createRaster(rotation.layout.output, encoding);
  renderOnCpu(rotation, patchOf({ width, height, data, channels: encoding.channels }), patchOf(output), workspace);
  return output;
}
