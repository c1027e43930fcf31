import { planRotation, rotatePixels, RotationPass, type RotateOptions } from 'shear-rotate';
import { createContext, createTarget, read, upload } from '../gl.js';
import { pattern, race, round, type Table } from '../measure.js';
import { openCvLanczos } from '../peers/opencv.js';

const CASES: Record<string, [degrees: number, options: RotateOptions]> = {
  '3°, cover': [3, { size: 'same', scale: 'cover' }],
  '30°': [30, { size: 'same' }],
  '45°': [45, { size: 'same' }],
  '30°, to a half': [30, { scale: 0.5 }],
  '30°, to a fifth': [30, { scale: 0.2 }],
};

export async function measure(): Promise<Table> {
  const gl = createContext();
  const image = pattern(1920, 1080);
  const [pass, source, target] = [new RotationPass(gl), upload(gl, image), createTarget(gl, image)];
  const openCv = await openCvLanczos();

  const rows: Table['rows'] = {};
  for (const [name, [degrees, options]] of Object.entries(CASES)) {
    const onGpu = (filter: RotateOptions['filter']) => (): void => {
      pass.renderTo(target, source, degrees, { ...options, filter });
      read(gl, target);
    };
    const onCpu = (filter: RotateOptions['filter']) => () => rotatePixels(image, degrees, { ...options, filter });
    const gpu = await race({ sinc: onGpu('sinc'), finest: onGpu('finest') }, 5);
    const peer = (): unknown => openCv(image, planRotation(image, degrees, options));
    const cpu = await race({ sinc: onCpu('sinc'), finest: onCpu('finest'), peer }, 5);
    rows[name] = {
      'WebGL, ms': round(gpu.finest!),
      'over sinc': round(gpu.finest! / gpu.sinc!, 2),
      'CPU, ms': round(cpu.finest!),
      'CPU over sinc': round(cpu.finest! / cpu.sinc!, 2),
      'CPU over OpenCV.js': round(cpu.finest! / cpu.peer!, 2),
    };
  }
  return { title: "1080p with filter: 'finest'", rows };
}
