import { createUniformSetters, setUniforms } from 'twgl.js';

export type Uniforms = Record<string, number | readonly number[]>;

/**
 * The two texture units that the engine uses. A table of weights stays bound to the first, and all other textures use
 * the second.
 */
export const TABLE_UNIT = 0;
export const PIXELS_UNIT = 1;

/** The painter binds the textures, as twgl.js would spend four calls on each sampler in every draw. */
const SAMPLER_UNITS = {
  u_source: PIXELS_UNIT,
  u_scratch: PIXELS_UNIT,
  u_weights: TABLE_UNIT,
  u_picks: TABLE_UNIT,
  u_glowSource: TABLE_UNIT,
};

/** A linked program with the uniform setters of twgl.js. It skips the uniforms that have not changed. */
export class LinkedProgram {
  readonly #gl: WebGL2RenderingContext;
  readonly #program: WebGLProgram;
  readonly #setters: ReturnType<typeof createUniformSetters>;
  /** The value that each uniform was last given, as text. They stay valid, as nobody else uses this program. */
  #lastValues: Map<string, string> | undefined;

  constructor(gl: WebGL2RenderingContext, program: WebGLProgram) {
    this.#gl = gl;
    this.#program = program;
    this.#setters = createUniformSetters(gl, program);
  }

  /** Uniforms that the program does not have are ignored. */
  use(values: Uniforms): void {
    this.#gl.useProgram(this.#program);
    if (!this.#lastValues) this.#assignSamplers();
    const lastValues = (this.#lastValues ??= new Map());
    const changed: Uniforms = {};
    for (const name in values) {
      const text = name in this.#setters && String(values[name]);
      if (!text || text === lastValues.get(name)) continue;
      lastValues.set(name, text);
      changed[name] = values[name]!;
    }
    setUniforms(this.#setters, changed);
  }

  #assignSamplers(): void {
    for (const [name, unit] of Object.entries(SAMPLER_UNITS)) {
      const setter = this.#setters[name] as { location?: WebGLUniformLocation } | undefined;
      if (setter?.location) this.#gl.uniform1i(setter.location, unit);
    }
  }

  dispose(): void {
    deleteProgram(this.#gl, this.#program);
  }
}

/** twgl.js leaves the shaders attached, and does not return them. */
export function deleteProgram(gl: WebGL2RenderingContext, program: WebGLProgram): void {
  for (const shader of gl.getAttachedShaders(program) ?? []) gl.deleteShader(shader);
  gl.deleteProgram(program);
}
