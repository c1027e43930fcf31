import { disposedError } from '../errors.js';
import { canvasTarget, orient, type Target } from '../gpu/endpoints.js';
import { Engine } from '../gpu/engine.js';
import { checkContext } from '../gpu/gl/context.js';
import { FlatSurface } from '../gpu/gl/flat-surface.js';
import { enableFormat, FORMATS, SRGB_STORAGE, type Format } from '../gpu/gl/formats.js';
import { GlState } from '../gpu/gl/state.js';
import { SRGB_BYTES } from '../pixels/pixels.js';
import { boxOf } from '../plan/geometry/box.js';
import { chain, translation } from '../plan/geometry/matrix.js';
import { activeKernel, type Rotation } from '../plan/rotation.js';
import type { Point, RotateOptions, RotationPlan, TextureSource } from '../types.js';
import { checkFits } from './checks/device.js';
import { HostChecks } from './checks/host-objects.js';
import { toPlan } from './checks/layout.js';
import { resolveOptions, type ResolvedOptions } from './checks/options.js';
import { resolveRotation } from './checks/rotation.js';
import { checkPlacement, resolveTextureSource, type HostSource } from './checks/texture-source.js';
import { mustBe } from './checks/values.js';

/** All that goes when the context is lost. */
interface Guest {
  engine: Engine;
  state: GlState;
  checks: HostChecks;
  /** The formats whose extensions are on. */
  enabled: Set<Format>;
  /** A second one is made only when a result is fed back, as a texture cannot be read and written at once. */
  results: FlatSurface[];
}

function guestOn(gl: WebGL2RenderingContext): Guest {
  return {
    engine: new Engine(gl),
    state: new GlState(gl),
    checks: new HostChecks(gl),
    enabled: new Set(),
    results: [],
  };
}

/**
 * Rotates textures inside your own WebGL2 context, with no read-back. It leaves all GL state as it found it, does
 * not depend on that state, and works again by itself once a lost context is restored.
 */
export class RotationPass {
  readonly #gl: WebGL2RenderingContext;
  /** Nothing once it is disposed of. */
  #guest: Guest | undefined;
  #isVisiting = false;

  constructor(gl: WebGL2RenderingContext) {
    if (typeof gl?.texStorage3D !== 'function') {
      throw mustBe('no-webgl2', 'gl', "a WebGL2RenderingContext, from getContext('webgl2')", gl);
    }
    this.#gl = gl;
    this.#guest = guestOn(gl);
  }

  /**
   * Rotates into a texture of the pass's own, exactly the plan's size, with the source's origin, alpha and format.
   * The result stays valid until the next `render`, and may be that render's source.
   */
  render(source: TextureSource, degrees: number, options?: RotateOptions): TextureSource & { plan: RotationPlan } {
    return this.#visit((guest) => {
      const { input, rotation } = this.#resolve(guest, source, degrees, resolveOptions(options));
      const result = this.#resultApartFrom(guest, input.texture);
      const { origin, alpha, format, isSrgb } = input;
      result.reshape(rotation.layout.output, isSrgb ? SRGB_STORAGE : FORMATS[format].storage);
      const plan = draw(guest, rotation, input, targetLike(input, result.framebuffer, rotation, true));
      return {
        texture: result.texture,
        width: plan.width,
        height: plan.height,
        origin,
        alpha,
        format: isSrgb ? 'srgb8' : format,
        plan,
      };
    });
  }

  /**
   * Rotates into your framebuffer, with the source's origin and alpha. `at` is the texel where the result's texel (0, 0)
   * goes, and the rest of the target is untouched. `null` is the canvas: the picture is upright there, with the alpha
   * that the context's attributes ask for.
   */
  renderTo(
    target: WebGLFramebuffer | null,
    source: TextureSource,
    degrees: number,
    options?: RotateOptions & { at?: Point | undefined },
  ): RotationPlan {
    return this.#visit((guest) => {
      const { input, rotation } = this.#resolve(
        guest,
        source,
        degrees,
        resolveOptions(options, { extraNames: ['at'] }),
      );
      const at = checkPlacement(options?.at, guest.engine.maxSide);
      const takesLight = guest.checks.checkTarget(target, input);
      const placed = target ? targetLike(input, target, rotation, takesLight) : canvasTarget(this.#gl, rotation.layout);
      return draw(guest, rotation, input, { ...placed, toFragments: chain(placed.toFragments, translation(at)) });
    });
  }

  /**
   * Saves and restores your state once for all the renders in `work`, also if it throws. Batches may nest.
   * `work` must make no GL calls of its own, and the batch ends when it returns, even with a promise.
   */
  batch<T>(work: () => T): T {
    if (typeof work !== 'function') throw mustBe('invalid-option', 'work', 'a function', work);
    return this.#visit(() => work());
  }

  /** Compiles, without blocking, all that such a source and options need at any angle and for any target. */
  async prepare(source: TextureSource, options?: RotateOptions): Promise<void> {
    const { engine } = this.#visit((guest) => {
      const { input, rotation } = this.#resolve(guest, source, 0, resolveOptions(options, { extraNames: ['at'] }));
      for (const takesLight of [false, true])
        guest.engine.prepare(rotation, input, targetLike(input, null, rotation, takesLight));
      guest.engine.prepare(rotation, input, canvasTarget(this.#gl, rotation.layout));
      return guest;
    });
    await engine.compileInBackground().finally(() => {
      if (!this.#guest) throw disposedError('RotationPass');
    });
  }

  /** Frees every GL object of the pass, its last result included. */
  dispose(): void {
    if (this.#guest?.engine.isAlive) for (const owned of [this.#guest.engine, ...this.#guest.results]) owned.dispose();
    this.#guest = undefined;
  }

  /** Runs `work` with the host's state put aside, if it is not already. */
  #visit<T>(work: (guest: Guest) => T): T {
    if (!this.#guest) throw disposedError('RotationPass');
    if (this.#isVisiting) return work(this.#guest);
    const gl = this.#gl;
    if (!this.#guest.engine.isAlive) this.#guest = guestOn(gl);
    const guest = this.#guest;
    this.#isVisiting = true;
    try {
      return guest.state.asGuest(() => guest.engine.session(() => guest.checks.remembering(() => work(guest))));
    } finally {
      this.#isVisiting = false;
      // A loss on the way is the cause of whatever else went wrong, and voids a result.
      checkContext(gl);
    }
  }

  #resolve(
    { engine, checks, enabled }: Guest,
    source: TextureSource,
    degrees: number,
    options: ResolvedOptions,
  ): { input: HostSource; rotation: Rotation } {
    const input = resolveTextureSource(source);
    checks.checkTexture(input.texture);
    const { width, height } = input.held;
    const rotation = resolveRotation(
      { width, height },
      { ...SRGB_BYTES, depth: input.format === 'rgba8' ? 8 : 32 },
      degrees,
      options,
    );
    checkFits(engine, 'source', input.textureSize);
    checkFits(engine, 'The result', rotation.layout.output);
    if (!enabled.has(input.format)) enableFormat(this.#gl, input.format);
    enabled.add(input.format);
    return { input, rotation };
  }

  #resultApartFrom({ results, checks }: Guest, texture: WebGLTexture): FlatSurface {
    const index = results[0]?.texture === texture ? 1 : 0;
    const held = results[index];
    // Binding one that the host has deleted would fail, and leave some other texture to be written in its place.
    if (held && checks.isLive(held.texture)) return held;
    held?.dispose();
    return (results[index] = new FlatSurface(this.#gl));
  }
}

function draw({ engine, state }: Guest, rotation: Rotation, input: HostSource, target: Target): RotationPlan {
  if (input.format !== 'rgba8' && activeKernel(rotation)) state.unblendLayers();
  engine.prepare(rotation, input, target);
  engine.draw(rotation, input, target);
  return toPlan(rotation.sourceLayout);
}

function targetLike(
  { origin, premultiplied, isSrgb }: HostSource,
  framebuffer: WebGLFramebuffer | null,
  { layout }: Rotation,
  takesLight: boolean,
): Target {
  return {
    framebuffer,
    premultiplied,
    isSrgb: isSrgb && takesLight,
    box: boxOf(layout.output),
    toFragments: orient(origin, layout.output),
  };
}
