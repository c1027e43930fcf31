import type { RotationPlan } from 'shear-rotate';

export function drawRotated(
  context: OffscreenCanvasRenderingContext2D,
  source: CanvasImageSource,
  plan: RotationPlan,
): void {
  context.resetTransform();
  context.clearRect(0, 0, plan.width, plan.height);
  context.setTransform(...plan.matrix);
  context.drawImage(source, 0, 0);
}

export function contextFor({ width, height }: RotationPlan): OffscreenCanvasRenderingContext2D {
  return new OffscreenCanvas(width, height).getContext('2d')!;
}
