import { planRotation, RotationPass } from 'shear-rotate';
import { createContext, createTarget, read, upload } from '../gl.js';
import { pattern, race, withRatios, type Table } from '../measure.js';
import { contextFor, drawRotated } from '../peers/canvas.js';
import { onePass, type DrawTo } from '../peers/one-pass.js';

export async function measure(): Promise<Table> {
  const gl = createContext();
  const image = pattern(1920, 1080);
  const plan = planRotation(image, 30);
  const [source, target, pass] = [
    upload(gl, image),
    createTarget(gl, plan),
    new RotationPass(gl, { restoreState: false }),
  ];
  const finished = (draw: DrawTo) => (): void => {
    draw(target, source, 30);
    read(gl, target);
  };

  const [bitmap, context] = [await createImageBitmap(image), contextFor(plan)];
  const contenders: Record<string, () => void> = {
    'Canvas 2D'() {
      drawRotated(context, bitmap, plan);
      context.getImageData(0, 0, 1, 1);
    },
  };
  for (const filter of ['nearest', 'bilinear', 'Catmull-Rom', '6×6 Lanczos', '8×8 Lanczos'] as const)
    contenders[`one-pass ${filter}`] = finished(onePass(gl, filter));
  for (const filter of ['nearest', 'linear', 'cubic', 'lanczos', 'sinc'] as const) {
    contenders[filter] = finished(() => pass.renderTo(target, source, 30, { filter }));
  }
  const baselineOf = (name: string): string => (name.endsWith('nearest') ? 'one-pass nearest' : 'one-pass 6×6 Lanczos');
  return { title: '1920×1080 at 30°, texture to texture', rows: withRatios(await race(contenders, 21), baselineOf) };
}
