import { RotationError } from '../errors.js';
import type { Source } from '../gpu/endpoints.js';
import { isComplete } from '../gpu/gl/context.js';
import { classOf } from '../platform/class-of.js';
import { mustBe } from '../request/checks/values.js';

function targetError(problem: string): RotationError {
  return new RotationError('invalid-option', `target ${problem}`);
}

/** Asks WebGL about the textures and framebuffers that a host hands over. It changes bindings, so the host's state must be saved first. */
export class HostChecks {
  readonly #gl: WebGL2RenderingContext;
  readonly #flatTextures = new WeakSet<WebGLTexture>();
  readonly #linearTargets = new WeakMap<WebGLFramebuffer, boolean>();
  /** The answers that WebGL has given during a batch, in which the host can change nothing. */
  #answers: Map<object | null, unknown> | undefined;

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
  }

  /** Caches WebGL's answers for as long as `work` runs. */
  remembering<T>(work: () => T): T {
    if (this.#answers) return work();
    this.#answers = new Map();
    try {
      return work();
    } finally {
      this.#answers = undefined;
    }
  }

  isLive(texture: WebGLTexture): boolean {
    return this.#once(texture, () => classOf(texture) === 'WebGLTexture' && this.#gl.isTexture(texture));
  }

  /** Whether it has passed `checkTexture`. In a batch, any texture counts, as the context cannot have been restored meanwhile. */
  hasSeen(texture: WebGLTexture | undefined): boolean {
    return this.#answers !== undefined || this.#flatTextures.has(texture!);
  }

  checkTexture(texture: WebGLTexture): void {
    const gl = this.#gl;
    const refuse = (expected: string): RotationError => mustBe('invalid-source', 'source.texture', expected, texture);
    if (!this.isLive(texture)) {
      throw refuse('a filled WebGLTexture of this context, not deleted and not from before a context loss');
    }
    if (this.#flatTextures.has(texture)) return;
    // Binding is the only way to learn that a texture is 2-D. For another kind it fails, and raises INVALID_OPERATION.
    gl.bindTexture(gl.TEXTURE_2D, texture);
    if (gl.getParameter(gl.TEXTURE_BINDING_2D) !== texture)
      throw refuse('a TEXTURE_2D, not a cube map, an array or a 3-D texture');

    const framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
    gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    const holdsIntegers = this.#isInteger(this.#ask(gl.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE));
    gl.deleteFramebuffer(framebuffer);
    if (holdsIntegers) throw refuse('of a normalized or float format, not an integer one');
    this.#flatTextures.add(texture);
  }

  /** `null` is the canvas. */
  checkTarget(target: WebGLFramebuffer | null, source: Source): void {
    if (this.#once(target, () => this.#inspect(target)) !== source.texture) return;
    throw targetError(
      'draws into source.texture, which would be read and written at once. Use another target, or render().',
    );
  }

  /** Whether it is an sRGB or a float target. WebGL is asked once, and again after each `checkTarget`. */
  takesLinearValues(target: WebGLFramebuffer): boolean {
    const gl = this.#gl;
    if (!this.#linearTargets.has(target)) {
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, target);
      const isFloat = this.#ask(gl.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) === gl.FLOAT;
      this.#linearTargets.set(target, isFloat || this.#ask(gl.FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) === gl.SRGB);
    }
    return this.#linearTargets.get(target)!;
  }

  /** Returns what the target draws into. */
  #inspect(target: WebGLFramebuffer | null): unknown {
    const gl = this.#gl;
    if (target !== null && (classOf(target) !== 'WebGLFramebuffer' || !gl.isFramebuffer(target))) {
      throw mustBe(
        'invalid-option',
        'target',
        'a live WebGLFramebuffer of this context, or null for the canvas',
        target,
      );
    }
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, target);
    if (gl.getParameter(gl.DRAW_BUFFER0) === gl.NONE)
      throw targetError('has its first draw buffer set to NONE. Call drawBuffers to turn it on.');
    if (target === null) return 'canvas';
    this.#linearTargets.delete(target);

    const attached = this.#ask(gl.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME);
    if (!attached) throw targetError('has nothing at COLOR_ATTACHMENT0. Attach a texture there first.');
    if (!isComplete(gl))
      throw targetError(
        'is an incomplete framebuffer. Give each attachment storage of one size, in a format that can be drawn into.',
      );
    if (this.#isInteger(this.#ask(gl.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE)))
      throw targetError('has an integer format. Use a normalized or float one.');
    // WebGL2 guarantees four draw buffers.
    if ([gl.DRAW_BUFFER1, gl.DRAW_BUFFER2, gl.DRAW_BUFFER3].some((name) => gl.getParameter(name) !== gl.NONE)) {
      throw targetError('has more than one draw buffer. Call drawBuffers([gl.COLOR_ATTACHMENT0]) first.');
    }
    return attached;
  }

  #once<T>(subject: object | null, ask: () => T): T {
    const answer = (this.#answers?.get(subject) as T | undefined) ?? ask();
    this.#answers?.set(subject, answer);
    return answer;
  }

  #isInteger(type: unknown): boolean {
    return type === this.#gl.INT || type === this.#gl.UNSIGNED_INT;
  }

  #ask(name: GLenum): unknown {
    return this.#gl.getFramebufferAttachmentParameter(this.#gl.DRAW_FRAMEBUFFER, this.#gl.COLOR_ATTACHMENT0, name);
  }
}
