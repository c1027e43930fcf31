import type { Patch } from '../pixels/patch.js';
import { fullValue } from '../pixels/pixels.js';
import type { Color } from '../plan/edges.js';
import { chain, invert, scaling } from '../plan/geometry/matrix.js';
import type { Layout } from '../plan/layout.js';
import { rotationOf, type Rotation } from '../plan/rotation.js';
import type { ResolvedOptions } from '../request/checks/options.js';
import { resolveLayout } from '../request/planning/layout.js';
import { resolveOutside } from '../request/planning/outside.js';
import type { Size } from '../types.js';
import { samplingOf, type PlanarFormat, type Planes } from './planes.js';
import { samplesOf } from './yuv.js';

/** An odd side loses its last row or column, so every point still lands where the layout says. */
export function frameSizeFor({ output }: Layout, { sampling }: PlanarFormat): Size {
  const roundDown = (side: number, unit: number): number => Math.max(side - (side % unit), unit);
  return { width: roundDown(output.width, sampling.x), height: roundDown(output.height, sampling.y) };
}

/**
 * The rotation of the luma and of each chroma, from the layout of the frame as it is displayed. A sample of chroma lies in the
 * middle of its pixels, which is where browsers draw it.
 */
export function planPlanes(source: Planes, layout: Layout, options: ResolvedOptions, output: Patch[]): Rotation[] {
  const { planes, format, colorSpace, toShown } = source;
  const { edges, background } = resolveOutside(options, { depth: 32, channels: 4, colorSpace: 'srgb' });
  // With no alpha to hold it, a translucent background shows on black, as a translucent picture does.
  const [r, g, b, a] = background;
  const color: Color = format.hasAlpha ? background : [a * r, a * g, a * b, 1];
  return samplesOf(color, colorSpace, format.bits).map((sample, n) => {
    const [plane, from, to] = [planes[n]!, samplingOf(n, source.sampling), samplingOf(n, format.sampling)];
    const matrix = chain(scaling(from), toShown, layout.matrix, invert(scaling(to)));
    const own = resolveLayout(sizeOf(plane), matrix, { size: sizeOf(output[n]!) });
    const share = Math.min(Math.round(sample), 2 ** format.bits - 1) / fullValue(plane);
    return rotationOf(
      { ...own, showsNoBackground: own.showsNoBackground || layout.showsNoBackground },
      options,
      { edges, background: [share, share, share, color[3]] },
      true,
      // An odd side ends within a sample of chroma.
      { x: 0, y: 0, width: planes[0]!.width / from.x, height: planes[0]!.height / from.y },
    );
  });
}

function sizeOf({ width, height }: Size): Size {
  return { width, height };
}
