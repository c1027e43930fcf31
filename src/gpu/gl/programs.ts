import { createProgramAsync, createPrograms } from 'twgl.js';
import regionShader from '../../../shaders/common/region.vert?raw';
import { RotationError } from '../../errors.js';
import { allOf } from '../../platform/timing.js';
import { checkContext, contextLostError, rendererOf } from './context.js';
import { deleteProgram, LinkedProgram, type Uniforms } from './program.js';
import { preprocess, type Defines } from './shaders.js';

/** An outline starts as a box, and each side can add a corner: a region's fourteen at most, and the viewport's four. */
const MAX_CORNERS = 22;

/** One variant of a fragment shader. */
export interface Program {
  readonly shaders: [vertex: string, fragment: string];
  compiling?: Promise<void> | undefined;
  linked?: LinkedProgram;
}

/**
 * The programs of one context. `get` only registers a program. twgl.js compiles the registered ones later, in the
 * background or at the next draw.
 */
export class Programs {
  readonly #gl: WebGL2RenderingContext;
  /** By shader, and then by defines. */
  readonly #variants = new Map<string, Map<string, Program>>();
  /** Those that nobody has tried to compile yet. */
  readonly #untried = new Set<Program>();
  #collected: Set<Program> | undefined;
  #isDisposed = false;

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
  }

  get(fragmentShader: string, defines: Defines): Program {
    if (!this.#variants.has(fragmentShader)) this.#variants.set(fragmentShader, new Map());
    const variants = this.#variants.get(fragmentShader)!;
    const key = JSON.stringify(defines);
    if (!variants.has(key)) {
      const program: Program = {
        shaders: [preprocess(regionShader, { MAX_CORNERS }), preprocess(fragmentShader, defines)],
      };
      variants.set(key, program);
      this.#untried.add(program);
    }
    this.#collected?.add(variants.get(key)!);
    return variants.get(key)!;
  }

  /** Compiles what `work` gets. That does not block where the browser has `KHR_parallel_shader_compile`. */
  compileInBackground(work: () => void): Promise<void> {
    const collected = (this.#collected = new Set());
    work();
    this.#collected = undefined;
    const compiling = [...collected]
      .filter(({ linked }) => !linked)
      .map(
        (program) => (program.compiling ??= this.#compileAsync(program).finally(() => (program.compiling = undefined))),
      );
    this.#gl.flush();
    return allOf(compiling).then(() => {});
  }

  /** First compiles all that is listed, so that no later frame has to wait. A variant that does not compile fails only its own draws. */
  use(program: Program, uniforms: Uniforms): void {
    const untried = [...this.#untried];
    this.#untried.clear();
    // twgl.js gives all of a batch or none.
    if (untried.length > 0 && !this.#compileNow(untried)) for (const each of untried) this.#compileNow([each]);
    const log: string[] = [];
    if (!program.linked && !this.#compileNow([program], log)) throw this.#compileError(log);
    program.linked!.use(uniforms);
  }

  dispose(): void {
    this.#isDisposed = true;
    for (const variants of this.#variants.values()) for (const { linked } of variants.values()) linked?.dispose();
    this.#variants.clear();
  }

  #compileNow(programs: Program[], log: string[] = []): boolean {
    try {
      const sources = Object.fromEntries(programs.map(({ shaders }, index) => [index, shaders]));
      const linked = createPrograms(this.#gl, sources, { errorCallback: (message: string) => log.push(message) });
      if (linked) programs.forEach((program, index) => this.#adopt(program, linked[index]!));
      return !!linked;
    } finally {
      // twgl.js trips over the nulls of a context that is lost meanwhile. That loss is the fault to report.
      checkContext(this.#gl);
    }
  }

  async #compileAsync(program: Program): Promise<void> {
    const log: string[] = [];
    const linked = await createProgramAsync(toleratingLoss(this.#gl), program.shaders, {
      errorCallback: (message: string) => log.push(message),
    }).catch(() => undefined);
    checkContext(this.#gl);
    if (!linked) throw this.#compileError(log);
    // The context may have been lost and restored meanwhile.
    if (!this.#gl.isProgram(linked)) throw contextLostError();
    this.#adopt(program, linked);
  }

  #adopt(program: Program, linked: WebGLProgram): void {
    // A draw that could not wait may have compiled its own.
    if (program.linked || this.#isDisposed) return deleteProgram(this.#gl, linked);
    program.linked = new LinkedProgram(this.#gl, linked);
    this.#untried.delete(program);
  }

  #compileError(log: string[]): RotationError {
    return new RotationError(
      'no-webgl2',
      `${rendererOf(this.#gl)} could not compile a shader. Use the CPU back end.\n${log.join('\n')}`,
    );
  }
}

/**
 * After a context loss, every query about a program gives null, and the promise of twgl.js would never settle.
 * This view of the context reports such a program as done, so that the caller gets to see the loss.
 */
function toleratingLoss(gl: WebGL2RenderingContext): WebGL2RenderingContext {
  const getProgramParameter = (program: WebGLProgram, name: GLenum): unknown =>
    gl.getProgramParameter(program, name) ?? true;
  return new Proxy(gl, {
    get(_, name) {
      const member: unknown = name === 'getProgramParameter' ? getProgramParameter : Reflect.get(gl, name);
      return typeof member === 'function' ? member.bind(gl) : member;
    },
  });
}
