import { boxOf } from '../../plan/geometry/box.js';
import { chain, relativeTo, scaling } from '../../plan/geometry/matrix.js';
import { HALVING_SCALE } from '../../plan/halvings.js';
import type { DrawPlan } from './draw-plan.js';
import { pixelsUnder } from './placement.js';

// A preview is the whole of a picture, upright and reduced by a power of two. While the picture moves, the browser draws that in
// its place. It then scales by 0.68 to 1.36, which bilinear filtering does with little shimmer.

/** How often each preview halves the picture, beside the one that fits, from the best to the worst. A coarser one is blurred. */
const STAND_INS = [0, -1, 1, -2, -3, -4];

/**
 * The plans of the previews that can stand in for this picture, with the best first. That one is made from the mip level that the
 * picture itself is. There are none where the picture is hardly reduced.
 */
export function previewPlansOf({ rect, matrix: [a, b, c, d] }: DrawPlan): DrawPlan[] {
  const pixels = pixelsUnder(rect);
  const [across, down] = [Math.hypot(a, b), Math.hypot(c, d)].map((scale) =>
    Math.max(Math.floor(Math.log2((2 * HALVING_SCALE) / scale)) + 1, 0),
  ) as [number, number];
  const most = Math.max(across, down);
  return STAND_INS.filter((more) => most > 0 && most + more > 0).map((more) => {
    const side = (length: number, halvings: number): number => Math.ceil(length / 2 ** Math.max(halvings + more, 0));
    const box = boxOf({ width: side(pixels.width, across), height: side(pixels.height, down) });
    const matrix = chain(relativeTo(pixels), scaling({ x: box.width / pixels.width, y: box.height / pixels.height }));
    return { rect: pixels, matrix, origin: { x: 0, y: 0 }, bounds: box, box, isSnapped: true };
  });
}
