import { isLost } from './context.js';
import { PIXELS_UNIT, TABLE_UNIT } from './program.js';

// All the GL state that the engine reads or writes is listed here, and only here.

const CAPABILITIES = ['CULL_FACE', 'DITHER', 'RASTERIZER_DISCARD', 'SCISSOR_TEST'] as const;

/** These do nothing in our own framebuffers, which have no depth, no stencil and one sample. */
const TARGET_CAPABILITIES = ['DEPTH_TEST', 'SAMPLE_ALPHA_TO_COVERAGE', 'SAMPLE_COVERAGE', 'STENCIL_TEST'] as const;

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
const NEGATIVE_ONE_TO_ONE = 0x935e;
const POLYGON_MODE = 0x0b40;
const FILL = 0x1b02;
const CLIP_DISTANCES = [0, 1, 2, 3, 4, 5, 6, 7].map((index) => 0x3000 + index);

type Four<T> = [T, T, T, T];

/**
 * How a visit to a host's context treats its state. `restore` reads it and puts it back. `overwrite` sets all that is needed, and reads
 * nothing. `engine` does the same for an engine that resets its state afterwards, but leaves alone that of extensions, which none resets.
 */
export type Manner = 'restore' | 'overwrite' | 'engine';

/** State that only some calls depend on. It is dealt with when a visit first needs it. */
type Topic = 'target' | 'uploads' | 'scissorBox' | 'floatLayers';

type Undo = (() => void) | undefined;

/** Makes some state neutral. If it `saves`, it reads that first, and returns what restores it. */
type Step = (saves: boolean) => Undo;

interface Visit {
  saves: boolean;
  undo: Undo[];
  pending: Partial<Record<Topic, Step[]>>;
}

const visits = /* @__PURE__ */ new WeakMap<WebGL2RenderingContext, Visit>();

/** Call this before a GL call that depends on such state. It does nothing in a context of our own. */
export function needState(gl: WebGL2RenderingContext, topic: Topic): void {
  const visit = visits.get(gl);
  if (!visit?.pending[topic]) return;
  for (const step of visit.pending[topic]) visit.undo.push(step(visit.saves));
  delete visit.pending[topic];
}

/** Puts a context in the state that the engine takes for granted, and puts a host's back. It ends with the context's loss. */
export class GlState {
  readonly #gl: WebGL2RenderingContext;
  readonly #steps: Record<Manner, Step[]>;
  readonly #topics: Record<Topic, Step[]>;

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    // WebGL cannot say whether a host has enabled an extension, and enabling one of these changes nothing.
    const indexed = gl.getExtension('OES_draw_buffers_indexed');
    const [core, extensions] = [CAPABILITIES.map((name) => off(gl, gl[name])), extensionSteps(gl)];
    const engine = [...core, ...blendingSteps(gl, null), () => unbindOurs(gl)];
    this.#steps = {
      restore: [pauseFeedback(gl), ...core, ...blendingSteps(gl, indexed), ...extensions, () => saveBindings(gl)],
      overwrite: [...engine, ...extensions],
      engine,
    };
    this.#topics = {
      target: TARGET_CAPABILITIES.map((name) => off(gl, gl[name])),
      uploads: uploadSteps(gl),
      scissorBox: [
        (saves) => (saves ? gl.scissor.bind(gl, ...(gl.getParameter(gl.SCISSOR_BOX) as Four<number>)) : undefined),
      ],
      floatLayers: indexed ? DRAW_BUFFERS.slice(1).map((layer) => unblendLayer(gl, indexed, layer)) : [],
    };
  }

  /** Resets the state of a context that we own from now on, whatever it was used for before. */
  takeOver(): void {
    const gl = this.#gl;
    pauseFeedback(gl)(true);
    for (const step of [...this.#steps.overwrite, ...this.#topics.target, ...this.#topics.uploads]) step(false);
    for (const name of [gl.PACK_ROW_LENGTH, gl.PACK_SKIP_PIXELS, gl.PACK_SKIP_ROWS]) gl.pixelStorei(name, 0);
    for (const name of [gl.PACK_ALIGNMENT, gl.UNPACK_ALIGNMENT]) gl.pixelStorei(name, 4);
    gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, gl.BROWSER_DEFAULT_WEBGL);
    if ('unpackColorSpace' in gl) gl.unpackColorSpace = 'srgb';
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.drawBuffers([gl.BACK]);
  }

  /** Runs `work` on someone else's context, and tidies up also when that throws. A visit inside another is a part of it. */
  visit<T>(manner: Manner, work: () => T): T {
    const gl = this.#gl;
    if (visits.has(gl)) return work();
    const visit: Visit = { saves: manner === 'restore', undo: [], pending: { ...this.#topics } };
    visits.set(gl, visit);
    try {
      for (const step of this.#steps[manner]) visit.undo.push(step(visit.saves));
      return work();
    } finally {
      visits.delete(gl);
      // In the order of the saving, as a layer's blending follows the first's. Transform feedback needs its program back first.
      if (!isLost(gl)) for (const step of [...visit.undo.slice(1), visit.undo[0]]) step?.();
    }
  }
}

function setting<T>(read: () => T, write: (value: T) => void, neutral: T): Step {
  return (saves) => {
    if (!saves) return void write(neutral);
    const value = read();
    // A lost context answers null.
    if (value === null || String(value) === String(neutral)) return undefined;
    write(neutral);
    return () => write(value);
  };
}

function off(gl: WebGL2RenderingContext, name: GLenum): Step {
  return setting(
    () => gl.isEnabled(name),
    (isOn) => gl[isOn ? 'enable' : 'disable'](name),
    false,
  );
}

/** A program cannot be changed while transform feedback runs. Pausing is an error when it does not, so this must read first. */
function pauseFeedback(gl: WebGL2RenderingContext): Step {
  return setting(
    () => gl.getParameter(gl.TRANSFORM_FEEDBACK_ACTIVE) === true && !gl.getParameter(gl.TRANSFORM_FEEDBACK_PAUSED),
    (isRunning) => (isRunning ? gl.resumeTransformFeedback() : gl.pauseTransformFeedback()),
    false,
  );
}

function uploadSteps(gl: WebGL2RenderingContext): Step[] {
  return [
    ...UNPACK_SETTINGS.map((name) =>
      setting(
        () => Number(gl.getParameter(gl[name])),
        (value) => gl.pixelStorei(gl[name], value),
        0,
      ),
    ),
    setting(
      () => (gl.getParameter(gl.PIXEL_UNPACK_BUFFER_BINDING) as WebGLBuffer | null) ?? undefined,
      (buffer) => gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, buffer ?? null),
      undefined,
    ),
  ];
}

/** The plain calls set every draw buffer at once, which would wipe what a host has set for each with `indexed`. */
function blendingSteps(gl: WebGL2RenderingContext, indexed: OES_draw_buffers_indexed | null): Step[] {
  const everyChannel: Four<boolean> = [true, true, true, true];
  if (!indexed) {
    const read = (): Four<boolean> => gl.getParameter(gl.COLOR_WRITEMASK) as Four<boolean>;
    return [off(gl, gl.BLEND), setting(read, (mask) => gl.colorMask(...mask), everyChannel)];
  }
  const turnOff = setting(
    () => gl.isEnabled(gl.BLEND),
    (isOn) => indexed[isOn ? 'enableiOES' : 'disableiOES'](gl.BLEND, 0),
    false,
  );
  const masks = DRAW_BUFFERS.map((buffer) => {
    const read = (): Four<boolean> => gl.getIndexedParameter(gl.COLOR_WRITEMASK, buffer) as Four<boolean>;
    return setting(read, (mask) => indexed.colorMaskiOES(buffer, ...mask), everyChannel);
  });
  return [turnOff, ...masks];
}

/**
 * For drawing into a layer of floats; integers are never blended. A host can turn blending on for one layer alone, and WebGL cannot
 * say so. So that is left as it is, and given a function that changes nothing.
 */
function unblendLayer(gl: WebGL2RenderingContext, indexed: OES_draw_buffers_indexed, layer: number): Step {
  const factors = [gl.BLEND_SRC_RGB, gl.BLEND_DST_RGB, gl.BLEND_SRC_ALPHA, gl.BLEND_DST_ALPHA];
  const passThrough = setting(
    () =>
      [...factors, gl.BLEND_EQUATION_RGB, gl.BLEND_EQUATION_ALPHA].map(
        (name) => gl.getIndexedParameter(name, layer) as number,
      ),
    (values) => {
      indexed.blendFuncSeparateiOES(layer, ...(values.slice(0, 4) as Four<number>));
      indexed.blendEquationSeparateiOES(layer, values[4]!, values[5]!);
    },
    [gl.ONE, gl.ZERO, gl.ONE, gl.ZERO, gl.FUNC_ADD, gl.FUNC_ADD],
  );
  return (saves) => {
    if (!saves) return undefined;
    if (gl.getExtension('EXT_float_blend')) return passThrough(saves);
    // Without that extension, a blended draw into 32-bit floats is refused. The first layer's switch then stands for this one's.
    indexed.disableiOES(gl.BLEND, layer);
    return () => gl.isEnabled(gl.BLEND) && indexed.enableiOES(gl.BLEND, layer);
  };
}

function extensionSteps(gl: WebGL2RenderingContext): Step[] {
  const get = (name: GLenum): GLenum => gl.getParameter(name) as GLenum;
  const steps = gl.getExtension('WEBGL_clip_cull_distance') ? CLIP_DISTANCES.map((name) => off(gl, name)) : [];
  const clip = gl.getExtension('EXT_clip_control') as { clipControlEXT(origin: GLenum, depth: GLenum): void } | null;
  // Either depth mode will do, as our vertices have z = 0. But it cannot be left out of the call.
  const clipOrigin = (depthMode: () => GLenum): Step =>
    setting(
      () => get(CLIP_ORIGIN),
      (origin) => clip?.clipControlEXT(origin, depthMode()),
      LOWER_LEFT,
    );
  if (clip) steps.push((saves) => clipOrigin(() => (saves ? get(CLIP_DEPTH_MODE) : NEGATIVE_ONE_TO_ONE))(saves));
  const polygons = gl.getExtension('WEBGL_polygon_mode') as {
    polygonModeWEBGL(face: GLenum, mode: GLenum): void;
  } | null;
  if (polygons)
    steps.push(
      setting(
        () => get(POLYGON_MODE),
        (mode) => polygons.polygonModeWEBGL(gl.FRONT_AND_BACK, mode),
        FILL,
      ),
    );
  return steps;
}

/** Hosts that use no samplers or no vertex arrays never unbind one. Ours would override their filters, and take their attributes. */
function unbindOurs(gl: WebGL2RenderingContext): Undo {
  return () => {
    for (const unit of [TABLE_UNIT, PIXELS_UNIT]) gl.bindSampler(unit, null);
    gl.bindVertexArray(null);
  };
}

/** What the engine changes as it draws. */
function saveBindings(gl: WebGL2RenderingContext): () => void {
  const get = <T>(name: GLenum): T => gl.getParameter(name) as T;
  const viewport = get<Four<number>>(gl.VIEWPORT);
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
    gl.viewport(...viewport);
  };
}
