import { planRotation, type RotateOptions, type TextureSource } from 'shear-rotate';
import { createProgramInfo, setUniforms } from 'twgl.js';
import catmullRom from './catmull-rom.frag?raw';
import lanczos from './lanczos.frag?raw';
import lanczos6 from './lanczos6.frag?raw';
import vertex from './one-pass.vert?raw';
import sampled from './sampled.frag?raw';

const SHADERS = {
  nearest: sampled,
  bilinear: sampled,
  'Catmull-Rom': catmullRom,
  '6×6 Lanczos': lanczos6,
  '8×8 Lanczos': lanczos,
};

export type OnePassFilter = keyof typeof SHADERS;
export type DrawTo = (
  target: WebGLFramebuffer,
  source: TextureSource,
  degrees: number,
  options?: RotateOptions,
) => void;

/** The usual way to rotate on a GPU. It neither premultiplies nor antialiases the outline, which is in its favour. */
export function onePass(gl: WebGL2RenderingContext, filter: OnePassFilter): DrawTo {
  const program = createProgramInfo(gl, [vertex, SHADERS[filter]]);
  const sampler = gl.createSampler();
  for (const name of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) {
    gl.samplerParameteri(sampler, name, filter === 'bilinear' ? gl.LINEAR : gl.NEAREST);
  }
  for (const name of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.samplerParameteri(sampler, name, gl.CLAMP_TO_EDGE);

  return (target, source, degrees, options) => {
    const { width, height, matrix } = planRotation(source, degrees, options);
    const [a, b, c, d, e, f] = matrix.map((value, index) => (2 * value) / (index % 2 === 0 ? width : height));
    gl.bindFramebuffer(gl.FRAMEBUFFER, target);
    gl.viewport(0, 0, width, height);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.useProgram(program.program);
    setUniforms(program, {
      u_source: { texture: source.texture, sampler },
      u_size: [source.width, source.height],
      u_toClip: [a, b, 0, c, d, 0, e! - 1, f! - 1, 1],
    });
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
  };
}
