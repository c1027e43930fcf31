import { plainWorkspace } from '../cpu/plain-kernels.js';
import { renderOnCpu } from '../cpu/tile-renderer.js';
import { patchOf } from '../pixels/patch.js';
import { createRaster, encodingOf, fullValue, SRGB_BYTES } from '../pixels/pixels.js';
import { boxOf } from '../plan/geometry/box.js';
import { IDENTITY } from '../plan/geometry/matrix.js';
import { halvesOneAxis } from '../plan/halvings.js';
import { layOut } from '../plan/layout.js';
import { layOutMatrix } from '../plan/matrix-layout.js';
import { halvingsIn, rotationOf, type Rotation } from '../plan/rotation.js';
import { isIdentity } from '../plan/stretch.js';
import { seededNoise } from '../platform/known-bytes.js';
import type { Raster, Size } from '../types.js';
import { ownSource, type Target } from './endpoints.js';
import { Engine } from './engine.js';
import { withSurfaces } from './gl/flat-surface.js';
import { FORMATS, type Format } from './gl/formats.js';
import { readNow } from './gl/read-buffer.js';

// A driver is trusted only once it has turned a small picture as the CPU reference does.

/** Several groups of pixels each way, and no multiple of one. */
const SIZE = { width: 27, height: 19 };

/** Halved once it has that size, and the second halving is then an odd one. */
const DOUBLE_SIZE = { width: 54, height: 38 };

/** What each self-test draws, so that together they run every program that a filter may need. */
const SELF_TESTS = {
  copy: () => layOut(SIZE, 90, { size: 'expand' }),
  shears: () => layOut(SIZE, 30, { size: 'expand' }),
  scaling: () => layOut(DOUBLE_SIZE, 30, { size: 'expand', scale: 0.165 }),
  fineGrid: () => layOut(SIZE, 30, { size: 'expand' }),
  stretching: () => layOutMatrix(SIZE, [0.28, 0.16, -0.5, 0.87, 0, 0], 'expand'),
};

export type SelfTest = keyof typeof SELF_TESTS;

/** The self-tests that run the programs of this rotation. */
export function selfTestsOf(rotation: Rotation): SelfTest[] {
  const { layout, fineGrid, scaling } = rotation;
  if (!layout.needsShears) return ['copy'];
  const halvings = halvingsIn(rotation);
  const usual = halvings.some(halvesOneAxis) ? 'stretching' : scaling ? 'scaling' : 'shears';
  if (!fineGrid) return [usual];
  return halvings.length > 0 ? ['fineGrid', usual] : ['fineGrid'];
}

/** An animation may come to any angle, so all that it can run is tried at its start. */
export function selfTestsOfAnimation(rotation: Rotation): SelfTest[] {
  const zooming: SelfTest[] = rotation.mayZoom ? ['scaling', ...selfTestsOf(rotation)] : [];
  return ['copy', 'shears', ...zooming, ...(rotation.filter === 'finest' ? (['fineGrid'] as const) : [])];
}

/** The kind of alpha that decides which programs draw. */
export type Alpha = Pick<Target, 'premultiplied' | 'isBounded' | 'marksMissing'>;

/** Middling colours, whose overshoot no target clamps, under alphas of a half and more. */
function knownPicture(size: Size, float: boolean): Raster {
  const picture = createRaster(size, { ...SRGB_BYTES, depth: float ? 32 : 8 });
  seededNoise(picture.data.length).forEach((byte, i) => {
    picture.data[i] = ((byte >> 1) + (i % 4 === 3 ? 128 : 64)) / (float ? 255 : 1);
  });
  return picture;
}

/** Reads back at once, and so waits for the GPU. */
export function passesSelfTest(
  gl: WebGL2RenderingContext,
  engine: Engine,
  selfTest: SelfTest,
  { filter, light, edges }: Rotation,
  format: Format,
  alpha: Alpha,
): boolean {
  const layout = SELF_TESTS[selfTest]();
  // Without its fine grid, `finest` runs the programs of `sinc`.
  const filtering = { filter: filter === 'finest' && selfTest !== 'fineGrid' ? 'sinc' : filter, light };
  const rotation = rotationOf(
    layout,
    filtering,
    { edges, background: [0.2, 0.4, 0.6, 1] },
    !isIdentity(layout.stretch),
  );
  const picture = knownPicture(layout.source, format !== 'rgba8');
  const blank = (): Raster => createRaster(rotation.layout.output, encodingOf(picture));
  const [expected, drawn] = [blank(), blank()];
  renderOnCpu(rotation, patchOf(picture), patchOf(expected), plainWorkspace());

  const { storage } = FORMATS[format];
  withSurfaces(gl, (input, output) => {
    input.replace(layout.source, storage, picture.data);
    output.reshape(drawn, storage);
    const target = { ...alpha, framebuffer: output.framebuffer, box: boxOf(drawn), toFragments: IDENTITY };
    engine.draw(rotation, ownSource(input.texture, boxOf(picture), format), target);
    readNow(gl, output, drawn, storage);
  });

  const full = fullValue(picture);
  const isExact = rotation.taps === 1 && !alpha.premultiplied;
  // The background alone may be a float's rounding off.
  const tolerance = full * (isExact ? 1e-6 : 2 / 255);
  return expected.data.every((value: number, i: number) => {
    const wanted = alpha.premultiplied && i % 4 < 3 ? (value * expected.data[i | 3]!) / full : value;
    return Math.abs(drawn.data[i]! - wanted) <= tolerance;
  });
}
