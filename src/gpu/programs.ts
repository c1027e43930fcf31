import { createProgramInfo, type ProgramInfo } from 'twgl.js';
import coverage from '../../shaders/coverage.glsl?raw';
import finish from '../../shaders/finish.frag?raw';
import lineShift from '../../shaders/line-shift.glsl?raw';
import move from '../../shaders/move.frag?raw';
import region from '../../shaders/region.vert?raw';
import scratch from '../../shaders/scratch.glsl?raw';
import shear from '../../shaders/shear.frag?raw';
import { RotationError } from '../errors.js';
import { checkContext } from './context.js';

const FRAGMENT_SHADERS = { finish, move, shear };
const INCLUDES: Record<string, string> = {
  'coverage.glsl': coverage,
  'line-shift.glsl': lineShift,
  'scratch.glsl': scratch,
};

/** An outline starts as a box, and each side can add a corner: a region's nine at most, and the viewport's four. */
const MAX_CORNERS = 17;

/** Those that are `undefined` are left out. */
export type Defines = Record<string, string | number | undefined>;

/** GLSL has no `#include`, and no way to be given defines. */
function preprocess(source: string, defines: Defines): string {
  const lines = Object.entries(defines).map(([name, value]) =>
    value === undefined ? '' : `\n#define ${name} ${value}`,
  );
  return source
    .replace(/^#version.*/, (version) => version + lines.join(''))
    .replace(/^#include "(.+)"/gm, (_, name: string) => INCLUDES[name]!);
}

/** One context's programs, each compiled when it is first asked for. */
export class Programs {
  readonly #gl: WebGL2RenderingContext;
  readonly #compiled = new Map<string, ProgramInfo>();

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
  }

  get(shader: keyof typeof FRAGMENT_SHADERS, defines: Defines = {}): ProgramInfo {
    const key = shader + JSON.stringify(defines);
    if (!this.#compiled.has(key)) this.#compiled.set(key, this.#compile(preprocess(FRAGMENT_SHADERS[shader], defines)));
    return this.#compiled.get(key)!;
  }

  dispose(): void {
    for (const { program } of this.#compiled.values()) this.#gl.deleteProgram(program);
    this.#compiled.clear();
  }

  #compile(fragmentSource: string): ProgramInfo {
    const gl = this.#gl;
    let log = '';
    let info: ProgramInfo | null;
    try {
      info = createProgramInfo(gl, [preprocess(region, { MAX_CORNERS }), fragmentSource], {
        errorCallback: (message: string) => (log += message),
      });
    } finally {
      // twgl trips over the nulls of a context that is lost meanwhile. That loss is the fault to report.
      checkContext(gl);
    }
    if (!info)
      throw new RotationError('no-webgl2', `This device could not compile a shader. Use the CPU back end.\n${log}`);

    // They go when their program does.
    for (const shader of gl.getAttachedShaders(info.program) ?? []) gl.deleteShader(shader);
    return info;
  }
}
