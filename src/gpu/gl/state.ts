import { PIXELS_UNIT, TABLE_UNIT } from './program.js';

// All the GL state that the engine reads or writes is listed here, and only here.

const CAPABILITIES = [
  'CULL_FACE',
  'DEPTH_TEST',
  'DITHER',
  'RASTERIZER_DISCARD',
  'SAMPLE_ALPHA_TO_COVERAGE',
  'SAMPLE_COVERAGE',
  'SCISSOR_TEST',
  'STENCIL_TEST',
] as const;

/**
 * These pixel storage parameters must be 0 for our uploads. No others can matter in a host's context, where the engine
 * uploads only 2-D tables of 16-byte texels.
 */
const UNPACK_SETTINGS = [
  'UNPACK_FLIP_Y_WEBGL',
  'UNPACK_PREMULTIPLY_ALPHA_WEBGL',
  'UNPACK_ROW_LENGTH',
  'UNPACK_SKIP_PIXELS',
  'UNPACK_SKIP_ROWS',
] as const;

/** No shader has more than four outputs. */
const DRAW_BUFFERS = [0, 1, 2, 3];

// Of extensions that TypeScript does not describe.
const CLIP_ORIGIN = 0x935c;
const CLIP_DEPTH_MODE = 0x935d;
const LOWER_LEFT = 0x8ca1;
const POLYGON_MODE = 0x0b40;
const FILL = 0x1b02;
const CLIP_DISTANCES = [0, 1, 2, 3, 4, 5, 6, 7].map((index) => 0x3000 + index);

type Four<T> = [T, T, T, T];

/** Each function that changes some state returns a function that restores it. */
type Step = () => (() => void) | undefined;

/** Puts a context in the state that the engine takes for granted, and puts a host's back. It ends with the context's loss. */
export class GlState {
  readonly #gl: WebGL2RenderingContext;
  readonly #indexed: OES_draw_buffers_indexed | null;
  readonly #resetSteps: Step[];
  #undo: ((() => void) | undefined)[] | undefined;
  #areLayersUnblended = false;
  #isHostBlending = false;

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    // WebGL cannot say whether a host has enabled an extension, and enabling one of these changes nothing.
    this.#indexed = gl.getExtension('OES_draw_buffers_indexed');
    this.#resetSteps = resetSteps(gl, this.#indexed);
  }

  /** Resets the state of a context that we own from now on, whatever it was used for before. */
  takeOver(): void {
    const gl = this.#gl;
    for (const reset of this.#resetSteps) reset();
    gl.disable(gl.BLEND);
    for (const name of [gl.PACK_ROW_LENGTH, gl.PACK_SKIP_PIXELS, gl.PACK_SKIP_ROWS]) gl.pixelStorei(name, 0);
    for (const name of [gl.PACK_ALIGNMENT, gl.UNPACK_ALIGNMENT]) gl.pixelStorei(name, 4);
    gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, gl.BROWSER_DEFAULT_WEBGL);
    if ('unpackColorSpace' in gl) gl.unpackColorSpace = 'srgb';
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.drawBuffers([gl.BACK]);
  }

  /** Runs `work` on someone else's context, and puts everything back as it was, also when `work` throws. */
  withHostStateSaved<T>(work: () => T): T {
    const undo = (this.#undo = []) as ((() => void) | undefined)[];
    this.#isHostBlending = this.#gl.isEnabled(this.#gl.BLEND);
    try {
      for (const reset of this.#resetSteps) undo.push(reset());
      undo.push(saveBindings(this.#gl));
      return work();
    } finally {
      this.#undo = undefined;
      this.#areLayersUnblended = false;
      if (!this.#gl.isContextLost()) for (const step of undo.reverse()) step?.();
    }
  }

  /**
   * Call this in a host's context before drawing into layers of floats; integers are never blended. A host can turn blending on for one layer
   * alone, and WebGL cannot say so. So that is left as it is, and given a function that changes nothing.
   */
  unblendLayers(): void {
    const [gl, indexed] = [this.#gl, this.#indexed];
    if (!indexed || this.#areLayersUnblended) return;
    this.#areLayersUnblended = true;
    const names = [
      gl.BLEND_SRC_RGB,
      gl.BLEND_DST_RGB,
      gl.BLEND_SRC_ALPHA,
      gl.BLEND_DST_ALPHA,
      gl.BLEND_EQUATION_RGB,
      gl.BLEND_EQUATION_ALPHA,
    ];
    for (const layer of DRAW_BUFFERS.slice(1)) {
      // Without this extension, a blended draw into 32-bit floats is refused. The first layer's switch stands for the rest.
      if (this.#undo && !gl.getExtension('EXT_float_blend')) {
        indexed.disableiOES(gl.BLEND, layer);
        if (this.#isHostBlending) this.#undo.push(() => indexed.enableiOES(gl.BLEND, layer));
      }
      const write = (values: number[]): void => {
        indexed.blendFuncSeparateiOES(layer, ...(values.slice(0, 4) as Four<number>));
        indexed.blendEquationSeparateiOES(layer, values[4]!, values[5]!);
      };
      const read = (): number[] => names.map((name) => gl.getIndexedParameter(name, layer) as number);
      this.#undo?.push(setting(read, write, [gl.ONE, gl.ZERO, gl.ONE, gl.ZERO, gl.FUNC_ADD, gl.FUNC_ADD])());
    }
  }
}

/** Writes only what is not neutral already. */
function setting<T>(read: () => T, write: (value: T) => void, neutral: T): Step {
  return () => {
    const value = read();
    // A lost context answers null.
    if (value === null || String(value) === String(neutral)) return undefined;
    write(neutral);
    return () => write(value);
  };
}

function resetSteps(gl: WebGL2RenderingContext, indexed: OES_draw_buffers_indexed | null): Step[] {
  const get = <T>(name: GLenum): T => gl.getParameter(name) as T;
  const off = (name: GLenum): Step =>
    setting(
      () => gl.isEnabled(name),
      (isOn) => gl[isOn ? 'enable' : 'disable'](name),
      false,
    );
  const everyChannel: Four<boolean> = [true, true, true, true];
  const steps = [
    // A program cannot be changed while transform feedback runs, and our draws must not be captured.
    setting(
      () => get<boolean>(gl.TRANSFORM_FEEDBACK_ACTIVE) && !get<boolean>(gl.TRANSFORM_FEEDBACK_PAUSED),
      (isRunning) => (isRunning ? gl.resumeTransformFeedback() : gl.pauseTransformFeedback()),
      false,
    ),
    ...CAPABILITIES.map((name) => off(gl[name])),
    ...UNPACK_SETTINGS.map((name) =>
      setting(
        () => Number(get(gl[name])),
        (value) => gl.pixelStorei(gl[name], value),
        0,
      ),
    ),
    setting(
      () => get<WebGLBuffer | null>(gl.PIXEL_UNPACK_BUFFER_BINDING) ?? undefined,
      (buffer) => gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, buffer ?? null),
      undefined,
    ),
  ];

  // The plain calls set every draw buffer at once, which would wipe what a host has set for each.
  if (indexed) {
    steps.push(
      setting(
        () => gl.isEnabled(gl.BLEND),
        (isOn) => indexed[isOn ? 'enableiOES' : 'disableiOES'](gl.BLEND, 0),
        false,
      ),
    );
    for (const buffer of DRAW_BUFFERS) {
      const read = (): Four<boolean> => gl.getIndexedParameter(gl.COLOR_WRITEMASK, buffer) as Four<boolean>;
      steps.push(setting(read, (mask) => indexed.colorMaskiOES(buffer, ...mask), everyChannel));
    }
  } else {
    steps.push(
      off(gl.BLEND),
      setting(
        () => get<Four<boolean>>(gl.COLOR_WRITEMASK),
        (mask) => gl.colorMask(...mask),
        everyChannel,
      ),
    );
  }

  const clip = gl.getExtension('EXT_clip_control') as { clipControlEXT(origin: GLenum, depth: GLenum): void } | null;
  // The depth mode can stay as it is, as our vertices have z = 0, which lies inside both clip ranges.
  if (clip)
    steps.push(
      setting(
        () => get<GLenum>(CLIP_ORIGIN),
        (origin) => clip.clipControlEXT(origin, get(CLIP_DEPTH_MODE)),
        LOWER_LEFT,
      ),
    );
  const polygons = gl.getExtension('WEBGL_polygon_mode') as {
    polygonModeWEBGL(face: GLenum, mode: GLenum): void;
  } | null;
  if (polygons)
    steps.push(
      setting(
        () => get<GLenum>(POLYGON_MODE),
        (mode) => polygons.polygonModeWEBGL(gl.FRONT_AND_BACK, mode),
        FILL,
      ),
    );
  if (gl.getExtension('WEBGL_clip_cull_distance')) steps.push(...CLIP_DISTANCES.map(off));
  return steps;
}

/** What the engine changes as it draws. */
function saveBindings(gl: WebGL2RenderingContext): () => void {
  const get = <T>(name: GLenum): T => gl.getParameter(name) as T;
  const viewport = get<Four<number>>(gl.VIEWPORT);
  const scissor = get<Four<number>>(gl.SCISSOR_BOX);
  const program = get<WebGLProgram | null>(gl.CURRENT_PROGRAM);
  // A program that was deleted while in use is freed when we switch away from it, and cannot be bound again.
  const programLives = program !== null && !gl.getProgramParameter(program, gl.DELETE_STATUS);
  const vertexArray = get<WebGLVertexArrayObject | null>(gl.VERTEX_ARRAY_BINDING);
  const drawFramebuffer = get<WebGLFramebuffer | null>(gl.DRAW_FRAMEBUFFER_BINDING);
  // WebKit unbinds this one too when the other is deleted.
  const readFramebuffer = get<WebGLFramebuffer | null>(gl.READ_FRAMEBUFFER_BINDING);
  const activeUnit = get<GLenum>(gl.ACTIVE_TEXTURE);
  // No shader declares more than two samplers.
  const units = [TABLE_UNIT, PIXELS_UNIT].map((unit) => {
    gl.activeTexture(gl.TEXTURE0 + unit);
    return {
      unit,
      flat: get<WebGLTexture | null>(gl.TEXTURE_BINDING_2D),
      sampler: get<WebGLSampler | null>(gl.SAMPLER_BINDING),
    };
  });
  const layered = get<WebGLTexture | null>(gl.TEXTURE_BINDING_2D_ARRAY);

  return () => {
    for (const { unit, flat, sampler } of units) {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, flat);
      gl.bindSampler(unit, sampler);
    }
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, layered);
    gl.activeTexture(activeUnit);
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, drawFramebuffer);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, readFramebuffer);
    gl.bindVertexArray(vertexArray);
    gl.useProgram(programLives ? program : null);
    gl.scissor(...scissor);
    gl.viewport(...viewport);
  };
}
