import { planRotation, RotationPass } from 'shear-rotate';
import { createContext, createTarget, read, upload } from '../gl.js';
import { pattern, race, withRatios, type Table } from '../measure.js';

export async function measure(): Promise<Table> {
  const gl = createContext();
  const pass = new RotationPass(gl);
  const contender = (image: ImageData, degrees: number): (() => void) => {
    const [source, target] = [upload(gl, image), createTarget(gl, planRotation(image, degrees))];
    return () => {
      pass.renderTo(target, source, degrees);
      read(gl, target);
    };
  };

  const [small, large] = [pattern(1920, 1080), pattern(5472, 3648)];
  const angles = [0.5, 30, 45, 100, -135, 90].map((degrees) => [`${degrees}°`, contender(small, degrees)] as const);
  const times = await race({ ...Object.fromEntries(angles), '30°, 20 MP': contender(large, 30) }, 5);
  times['30°, 20 MP']! *= small.data.length / large.data.length;
  return { title: 'lanczos, for each 1920×1080 source pixels', rows: withRatios(times, () => '30°') };
}
