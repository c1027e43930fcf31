import { rotatePixels, RotationPass, type RotateOptions } from 'shear-rotate';
import { createContext, createTarget, read, upload } from '../gl.js';
import { pattern, race, round, type Table } from '../measure.js';

const size = { width: 1280, height: 720 };

const CASES: Record<string, [degrees: number, options: RotateOptions]> = {
  lanczos: [30, {}],
  'lanczos, to a fifth': [30, { scale: 0.2, size: { width: 256, height: 144 } }],
  finest: [30, { filter: 'finest' }],
  nearest: [30, { filter: 'nearest' }],
  '90°': [90, {}],
};

/** One picture covers the frame. Of the others, one leaves the corners empty, and one nearly everything. */
const SOURCES = { covering: { width: 1600, height: 1600 }, corners: size, tiny: { width: 40, height: 30 } };

export async function measure(): Promise<Table> {
  const gl = createContext();
  const [pass, target] = [new RotationPass(gl), createTarget(gl, size)];
  const backends = {
    WebGL(image: ImageData, degrees: number, options: RotateOptions): () => void {
      const source = upload(gl, image);
      return () => (pass.renderTo(target, source, degrees, options), read(gl, target));
    },
    CPU: (image: ImageData, degrees: number, options: RotateOptions) => () => rotatePixels(image, degrees, options),
  };

  const rows: Table['rows'] = {};
  for (const [backend, frameOf] of Object.entries(backends)) {
    for (const [name, [degrees, options]] of Object.entries(CASES)) {
      const frame = ({ width, height }: typeof size, edges: RotateOptions['edges']): (() => unknown) =>
        frameOf(pattern(width, height), degrees, { size, ...options, edges });
      const { covered, ...others } = await race(
        {
          covered: frame(SOURCES.covering, 'background'),
          mirror: frame(SOURCES.corners, 'mirror'),
          clamp: frame(SOURCES.corners, 'clamp'),
          'mirror, tiny': frame(SOURCES.tiny, 'mirror'),
          'clamp, tiny': frame(SOURCES.tiny, 'clamp'),
        },
        15,
      );
      const ratios = Object.entries(others).map(([column, ms]) => [column, round(ms / covered!, 2)]);
      rows[`${backend}: ${name}`] = { 'covered, ms': round(covered!), ...Object.fromEntries(ratios) };
    }
  }
  return { title: 'A 720p frame with mirrored or clamped edges, over one that the picture covers', rows };
}
