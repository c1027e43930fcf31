import { rotatePixels, type Raster, type RotateOptions } from 'shear-rotate';
import { opaquePattern, race, round, type Table } from '../measure.js';

export async function measure(): Promise<Table> {
  const frame = opaquePattern(1920, 1080, 4);
  const cases: Record<string, [Raster, RotateOptions]> = {
    lanczos: [frame, {}],
    cubic: [frame, { filter: 'cubic' }],
    sinc: [frame, { filter: 'sinc' }],
    'lanczos to a half': [frame, { scale: 0.5 }],
    'lanczos to a fifth': [frame, { scale: 0.2 }],
    'one channel': [opaquePattern(1920, 1080, 1), {}],
    '16 bits': [{ ...frame, data: Uint16Array.from(frame.data, (level) => 257 * level) }, {}],
    floats: [{ ...frame, data: Float32Array.from(frame.data, (level) => level / 255) }, {}],
  };
  const rows: Table['rows'] = {};
  for (const [name, [source, options]] of Object.entries(cases)) {
    const turn = (light: RotateOptions['light']) => (): unknown =>
      rotatePixels(source, 30, { size: 'same', light, ...options });
    const { stored, linear } = await race({ stored: turn('stored'), linear: turn('linear') }, 11);
    rows[name] = { 'stored, ms': round(stored!), ratio: round(linear! / stored!, 2) };
  }
  return { title: "On the CPU, 1080p at 30°: light: 'linear' over the plain filter", rows };
}
