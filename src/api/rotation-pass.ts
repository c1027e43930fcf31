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
import { toPlan } from './planning/layout.js';
import { resolveOptions, type ResolvedOptions } from './checks/options.js';
import { resolveRotation } from './planning/rotation.js';
import { checkPlacement, resolveTextureSource, type HostSource } from './checks/texture-source.js';
import { mustBe } from './checks/values.js';

/** All that goes when the context is lost. */
interface Resources {
  engine: Engine;
  state: GlState;
  checks: HostChecks;
  /** The formats whose extensions are on. */
  enabled: Set<Format>;
  /** A second one is made only when a result is fed back, as a texture cannot be read and written at once. */
  results: FlatSurface[];
}

function createResources(gl: WebGL2RenderingContext): Resources {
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
  #resources: Resources | undefined;
  #isHostStateSaved = false;

  constructor(gl: WebGL2RenderingContext) {
    if (typeof gl?.texStorage3D !== 'function') {
      throw mustBe('no-webgl2', 'gl', "a WebGL2RenderingContext, from getContext('webgl2')", gl);
    }
    this.#gl = gl;
    this.#resources = createResources(gl);
  }

  /**
   * Rotates into a texture of the pass's own, exactly the plan's size, with the source's origin, alpha and format.
   * The result stays valid until the next `render`, and may be that render's source.
   */
  render(source: TextureSource, degrees: number, options?: RotateOptions): TextureSource & { plan: RotationPlan } {
    return this.#withHostStateSaved((resources) => {
      const { input, rotation } = this.#resolve(resources, source, degrees, resolveOptions(options));
      const result = this.#resultApartFrom(resources, input.texture);
      const { origin, alpha, format, isSrgb } = input;
      result.reshape(rotation.layout.output, isSrgb ? SRGB_STORAGE : FORMATS[format].storage);
      const plan = draw(resources, rotation, input, targetLike(input, result.framebuffer, rotation, true));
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
    return this.#withHostStateSaved((resources) => {
      const { input, rotation } = this.#resolve(
        resources,
        source,
        degrees,
        resolveOptions(options, { extraNames: ['at'] }),
      );
      const at = checkPlacement(options?.at, resources.engine.maxSide);
      const takesLinearValues = resources.checks.checkTarget(target, input);
      const placed = target
        ? targetLike(input, target, rotation, takesLinearValues)
        : canvasTarget(this.#gl, rotation.layout);
      return draw(resources, rotation, input, { ...placed, toFragments: chain(placed.toFragments, translation(at)) });
    });
  }

  /**
   * Saves and restores your state once for all the renders in `work`, also if it throws. Batches may nest.
   * `work` must make no GL calls of its own, and the batch ends when it returns, even with a promise.
   */
  batch<T>(work: () => T): T {
    if (typeof work !== 'function') throw mustBe('invalid-option', 'work', 'a function', work);
    return this.#withHostStateSaved(() => work());
  }

  /** Compiles, without blocking, all that such a source and options need at any angle and for any target. */
  async prepare(source: TextureSource, options?: RotateOptions): Promise<void> {
    const { engine } = this.#withHostStateSaved((resources) => {
      const { input, rotation } = this.#resolve(resources, source, 0, resolveOptions(options, { extraNames: ['at'] }));
      for (const takesLinearValues of [false, true])
        resources.engine.prepare(rotation, input, targetLike(input, null, rotation, takesLinearValues));
      resources.engine.prepare(rotation, input, canvasTarget(this.#gl, rotation.layout));
      return resources;
    });
    await engine.compileInBackground().finally(() => {
      if (!this.#resources) throw disposedError('RotationPass');
    });
  }

  /** Frees every GL object of the pass, its last result included. */
  dispose(): void {
    if (this.#resources?.engine.isAlive)
      for (const owned of [this.#resources.engine, ...this.#resources.results]) owned.dispose();
    this.#resources = undefined;
  }

  /** Runs `work` with the host's state put aside, if it is not already. */
  #withHostStateSaved<T>(work: (resources: Resources) => T): T {
    if (!this.#resources) throw disposedError('RotationPass');
    if (this.#isHostStateSaved) return work(this.#resources);
    const gl = this.#gl;
    if (!this.#resources.engine.isAlive) this.#resources = createResources(gl);
    const resources = this.#resources;
    this.#isHostStateSaved = true;
    try {
      return resources.state.withHostStateSaved(() =>
        resources.engine.session(() => resources.checks.remembering(() => work(resources))),
      );
    } finally {
      this.#isHostStateSaved = false;
      // A loss on the way is the cause of whatever else went wrong, and voids a result.
      checkContext(gl);
    }
  }

  #resolve(
    { engine, checks, enabled }: Resources,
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

  #resultApartFrom({ results, checks }: Resources, texture: WebGLTexture): FlatSurface {
    const index = results[0]?.texture === texture ? 1 : 0;
    const held = results[index];
    // Binding one that the host has deleted would fail, and leave some other texture to be written in its place.
    if (held && checks.isLive(held.texture)) return held;
    held?.dispose();
    return (results[index] = new FlatSurface(this.#gl));
  }
}

function draw({ engine, state }: Resources, rotation: Rotation, input: HostSource, target: Target): RotationPlan {
  if (input.format !== 'rgba8' && activeKernel(rotation)) state.unblendLayers();
  engine.prepare(rotation, input, target);
  engine.draw(rotation, input, target);
  return toPlan(rotation.sourceLayout);
}

function targetLike(
  { origin, premultiplied, isSrgb }: HostSource,
  framebuffer: WebGLFramebuffer | null,
  { layout }: Rotation,
  takesLinearValues: boolean,
): Target {
  return {
    framebuffer,
    premultiplied,
    isSrgb: isSrgb && takesLinearValues,
    box: boxOf(layout.output),
    toFragments: orient(origin, layout.output),
  };
}
