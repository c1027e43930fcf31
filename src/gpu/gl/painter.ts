import { transformBox, type Box } from '../../plan/geometry/box.js';
import { invert, type Matrix } from '../../plan/geometry/matrix.js';
import { outlineOf, preimage, regionOf, type Region } from '../../plan/geometry/region.js';
import { PIXELS_UNIT, TABLE_UNIT, type Uniforms } from './program.js';
import { Programs, type Program } from './programs.js';
import { needState } from './state.js';

/** What a pass reads. */
export interface Inputs {
  pixels: WebGLTexture;
  /** Whether `pixels` is scratch. */
  isLayered?: boolean;
  table?: WebGLTexture | undefined;
  uniforms: Uniforms;
}

/** Where a pass draws. */
export interface Destination {
  framebuffer: WebGLFramebuffer | null;
  /** From the frame that the pass works in to the framebuffer's pixels. */
  toFragments: Matrix;
  /** In the pass's frame. Nothing outside it is touched. */
  box: Box;
}

/** Runs a fragment shader over a region. Owns the GL objects that every pass shares. */
export class Painter {
  readonly gl: WebGL2RenderingContext;
  readonly programs: Programs;
  readonly #vertexArray: WebGLVertexArrayObject;
  readonly #sampler: WebGLSampler;
  #isInSession = false;
  #boundTable: WebGLTexture | undefined;

  constructor(gl: WebGL2RenderingContext) {
    this.gl = gl;
    this.programs = new Programs(gl);
    this.#vertexArray = gl.createVertexArray();
    // Overrides a texture's own settings: a read is one whole texel, and never out of range.
    this.#sampler = gl.createSampler();
    gl.samplerParameteri(this.#sampler, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.samplerParameteri(this.#sampler, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    gl.samplerParameteri(this.#sampler, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
    gl.samplerParameteri(this.#sampler, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  }

  /** False once the context has been lost, even if it is back. Asking waits for the GPU. */
  get isAlive(): boolean {
    return this.gl.isSampler(this.#sampler);
  }

  /** Binds what every pass shares, once for all of `work`. Nobody else may change bindings meanwhile. Calls may nest. */
  session<T>(work: () => T): T {
    if (this.#isInSession) return work();
    const { gl } = this;
    gl.bindVertexArray(this.#vertexArray);
    for (const unit of [TABLE_UNIT, PIXELS_UNIT]) gl.bindSampler(unit, this.#sampler);
    gl.activeTexture(gl.TEXTURE0 + PIXELS_UNIT);
    [this.#isInSession, this.#boundTable] = [true, undefined];
    try {
      return work();
    } finally {
      this.#isInSession = false;
    }
  }

  /** Draws the region with this program. Call it only inside `session`. */
  paint(
    program: Program,
    destination: Destination,
    region: Region,
    { pixels, isLayered, table, uniforms }: Inputs,
  ): void {
    const { gl } = this;
    const { toFragments } = destination;
    const viewport = transformBox(toFragments, destination.box);
    const { x, y, width, height } = viewport;
    // Clipped here, as a GPU clips each triangle alone, which can open a crack along the edge that two share.
    const outline = outlineOf([...preimage(region, invert(toFragments)), ...regionOf(viewport)]);
    if (outline.length === 0) return;
    // A strip zigzags between the two ends of the outline.
    const corners = outline.flatMap((_, index) => {
      const corner = outline[index % 2 === 0 ? index / 2 : outline.length - (index + 1) / 2]!;
      return [(2 * (corner.x - x)) / width - 1, (2 * (corner.y - y)) / height - 1];
    });

    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, destination.framebuffer);
    gl.viewport(x, y, width, height);
    if (table && table !== this.#boundTable) {
      gl.activeTexture(gl.TEXTURE0 + TABLE_UNIT);
      gl.bindTexture(gl.TEXTURE_2D, (this.#boundTable = table));
      gl.activeTexture(gl.TEXTURE0 + PIXELS_UNIT);
    }
    gl.bindTexture(isLayered ? gl.TEXTURE_2D_ARRAY : gl.TEXTURE_2D, pixels);
    this.programs.use(program, { ...uniforms, u_corners: corners });
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, outline.length);
  }

  fill({ framebuffer, toFragments, box }: Destination, color: number[]): void {
    const { gl } = this;
    const { x, y, width, height } = transformBox(toFragments, box);
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
    needState(gl, 'scissorBox');
    gl.enable(gl.SCISSOR_TEST);
    gl.scissor(x, y, width, height);
    gl.clearBufferfv(gl.COLOR, 0, color);
    gl.disable(gl.SCISSOR_TEST);
  }

  dispose(): void {
    this.programs.dispose();
    this.gl.deleteVertexArray(this.#vertexArray);
    this.gl.deleteSampler(this.#sampler);
  }
}
