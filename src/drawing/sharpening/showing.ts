import { chain, translation, type Matrix } from '../../plan/geometry/matrix.js';
import type { Canvas } from '../../platform/canvas.js';
import type { DrawPlan } from '../placing/draw-plan.js';
import type { Result } from '../resampling/image-resampler.js';

/** Has the browser draw a canvas under this transform in place of the context's own. `place` are the numbers of `drawImage`. */
export type Show = (canvas: Canvas, transform: Matrix, ...place: number[]) => void;

/** A result goes onto whole pixels. */
export function showResult({ canvas, box }: Result, { origin }: DrawPlan, show: Show): void {
  show(canvas, translation(origin), box.x, box.y);
}

/** A preview goes where the plan puts the image. `made` is the plan of the preview itself. */
export function showPreview({ canvas }: Result, made: DrawPlan, { rect, matrix, origin }: DrawPlan, show: Show): void {
  const [scaleX, , , scaleY, left, top] = made.matrix;
  const { x, y, width, height } = rect;
  const part = [left + scaleX * x, top + scaleY * y, scaleX * width, scaleY * height];
  show(canvas, chain(matrix, translation(origin)), ...part, x, y, width, height);
}
