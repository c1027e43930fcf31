import { RotationPass, type RotateOptions } from 'shear-rotate';
import { createContext, createTarget, read, upload } from '../gl.js';
import { pattern, race, round, type Table } from '../measure.js';

const CASES: Record<string, RotateOptions> = {
  lanczos: {},
  cubic: { filter: 'cubic' },
  sinc: { filter: 'sinc' },
  'lanczos, cover': { scale: 'cover' },
  'lanczos to a half': { scale: 0.5 },
  'lanczos to a fifth': { scale: 0.2 },
};

export async function measure(): Promise<Table> {
  const gl = createContext();
  const image = pattern(1920, 1080);
  const [pass, bytes] = [new RotationPass(gl), upload(gl, image)];
  const target = createTarget(gl, image);
  gl.getExtension('EXT_color_buffer_float');
  const halves = { ...bytes, texture: gl.createTexture(), format: 'rgba16f' } as const;
  gl.bindTexture(gl.TEXTURE_2D, halves.texture);
  const floats = Float32Array.from(image.data, (level) => level / 255);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA16F, image.width, image.height, 0, gl.RGBA, gl.FLOAT, floats);

  const rows: Table['rows'] = {};
  for (const [name, options] of Object.entries(CASES)) {
    for (const [kind, source] of Object.entries({ bytes, 'half floats': halves })) {
      const frame = (light: RotateOptions['light']) => (): void => {
        pass.renderTo(target, source, 30, { size: 'same', light, ...options });
        read(gl, target);
      };
      const { stored, linear } = await race({ stored: frame('stored'), linear: frame('linear') }, 7);
      rows[name] = { ...rows[name], [`${kind}, ms`]: round(stored!), [kind]: round(linear! / stored!, 2) };
    }
  }
  return { title: "1080p at 30°: the time as stored, and that of light: 'linear' over it", rows };
}
