import { planRotation, rotate } from 'shear-rotate';
import { psnr } from '../../demo/compare/psnr.js';
import { createContext, createTarget, read, upload } from '../gl.js';
import { greyImage, round, type Table } from '../measure.js';
import { contextFor, drawRotated } from '../peers/canvas.js';
import { onePass } from '../peers/one-pass.js';
import { openCvLanczos } from '../peers/opencv.js';

type Turn = (image: ImageData, degrees: number) => ImageData | Promise<ImageData>;
interface Photo {
  name: string;
  base64: string;
}

const SAME = { size: 'same' } as const;

async function centredEvenSquare({ base64 }: Photo): Promise<ImageData> {
  const image = await rotate(await (await fetch(`data:;base64,${base64}`)).blob(), 0);
  const side = Math.min(image.width, image.height) & ~1;
  return rotate(image, 0, { size: { width: side, height: side } });
}

/** Waves in every direction, their amplitude falling with frequency as in a photograph. */
function generatedPhoto(): ImageData {
  const waves = Array.from({ length: 60 }, (_, n) => ({ frequency: 0.02 * 1.088 ** n, angle: 2.4 * n }));
  const wave = (x: number, y: number, { frequency, angle }: (typeof waves)[number]): number =>
    (4 / frequency ** 0.25) * Math.sin(frequency * (x * Math.cos(angle) + y * Math.sin(angle)) + angle);
  return greyImage(384, 384, (x, y) => waves.reduce((sum, each) => sum + wave(x, y, each), 128));
}

async function contenders(): Promise<Record<string, Turn>> {
  const gl = createContext();
  const openCv = await openCvLanczos();
  const turns: Record<string, Turn> = {
    async 'Canvas 2D'(image, degrees) {
      const plan = planRotation(image, degrees, SAME);
      const context = contextFor(plan);
      drawRotated(context, await createImageBitmap(image), plan);
      return context.getImageData(0, 0, plan.width, plan.height);
    },
    'OpenCV.js Lanczos4': (image, degrees) => openCv(image, planRotation(image, degrees, SAME)),
  };
  for (const filter of ['bilinear', 'lanczos'] as const) {
    const draw = onePass(gl, filter);
    turns[`one-pass ${filter}`] = (image, degrees) => {
      const target = createTarget(gl, image);
      draw(target, upload(gl, image), degrees, SAME);
      return read(gl, target, image.width, image.height);
    };
  }
  for (const filter of ['linear', 'cubic', 'lanczos', 'sinc'] as const) {
    turns[filter] = (image, degrees) => rotate(image, degrees, { ...SAME, filter, backend: 'webgl' });
  }
  return turns;
}

export async function measure(photos: Photo[]): Promise<Table> {
  const images = photos.length > 0 ? await Promise.all(photos.map(centredEvenSquare)) : [generatedPhoto()];
  // The rings reach 0.7 of Nyquist at the rim of the measured disc, and look the same at any angle.
  const rings = (radius: number): number => 127.5 + 127.5 * Math.cos((0.7 * Math.PI * radius ** 2) / (2 * 0.4 * 512));
  const zonePlate = greyImage(512, 512, (x, y) => rings(Math.hypot(x - 256, y - 256)));

  const rows: Table['rows'] = {};
  for (const [name, turn] of Object.entries(await contenders())) {
    let total = 0;
    for (const original of images) {
      let image = original;
      for (let step = 0; step < 15; step++) image = await turn(image, 24);
      total += psnr(image, (index) => original.data[index]!);
    }
    const plate = psnr(await turn(zonePlate, 30), (_, radius) => rings(radius));
    rows[name] = { '15 × 24°': round(total / images.length, 2), 'zone plate': round(plate) };
  }
  return { title: `PSNR in dB, on ${photos.map(({ name }) => name).join(', ') || 'a generated image'}`, rows };
}
