import { planRotation, rotate } from 'shear-rotate';
import type { Turn } from '../demo/compare/scaled.js';
import { createContext, createTarget, read, upload } from './gl.js';
import { contextFor, drawRotated } from './peers/canvas.js';
import { onePass } from './peers/one-pass.js';
import { openCvLanczos } from './peers/opencv.js';

function canvas2d(imageSmoothingQuality: ImageSmoothingQuality): Turn {
  return async (image, degrees, framing) => {
    const plan = planRotation(image, degrees, framing);
    const context = Object.assign(contextFor(plan), { imageSmoothingQuality });
    drawRotated(context, await createImageBitmap(image), plan);
    return context.getImageData(0, 0, plan.width, plan.height);
  };
}

/** Every way to turn a picture whose sharpness the benchmark compares. */
export async function turners(): Promise<Record<string, Turn>> {
  const gl = createContext();
  const openCv = await openCvLanczos();
  const turns: Record<string, Turn> = {
    'Canvas 2D': canvas2d('low'),
    'Canvas 2D, high': canvas2d('high'),
    'OpenCV.js Lanczos4': (image, degrees, framing) => openCv(image, planRotation(image, degrees, framing)),
  };
  for (const filter of ['bilinear', 'Catmull-Rom', '6×6 Lanczos', '8×8 Lanczos'] as const) {
    const draw = onePass(gl, filter);
    turns[`one-pass ${filter}`] = (image, degrees, framing) => {
      const plan = planRotation(image, degrees, framing);
      const target = createTarget(gl, plan);
      draw(target, upload(gl, image), degrees, framing);
      return read(gl, target, plan.width, plan.height);
    };
  }
  for (const filter of ['linear', 'cubic', 'lanczos', 'sinc', 'finest'] as const) {
    turns[filter] = (image, degrees, framing) => rotate(image, degrees, { ...framing, filter, backend: 'webgl' });
  }
  turns['lanczos, linear light'] = (image, degrees, framing) =>
    rotate(image, degrees, { ...framing, light: 'linear', backend: 'webgl' });
  return turns;
}
