import { disposedError } from '../errors.js';
import { canvasTarget, orient, type Target } from '../gpu/endpoints.js';
import { Engine } from '../gpu/engine.js';
import { checkContext } from '../gpu/gl/context.js';
import { FlatSurface } from '../gpu/gl/flat-surface.js';
import { enableFormat, FORMATS, LARGEST_HALF_FLOAT, SRGB_STORAGE, type Format } from '../gpu/gl/formats.js';
import { GlState } from '../gpu/gl/state.js';
import { SRGB_BYTES } from '../pixels/pixels.js';
import { boxOf } from '../plan/geometry/box.js';
import { chain, translation } from '../plan/geometry/matrix.js';
import { activeKernel, type Rotation } from '../plan/rotation.js';
import type { ResolvedOptions } from '../request/checks/options.js';
import { checkPlacement, resolveTextureSource, type HostSource } from '../request/checks/texture-source.js';
import { checkFits, mustBe } from '../request/checks/values.js';
import { toPlan } from '../request/planning/layout.js';
import { resolveRotation } from '../request/planning/rotation.js';
import type { Point, RotationPlan, TextureSource, Transform } from '../types.js';
import { HostChecks } from './host-checks.js';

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

/** Does the work of `RotationPass`, whose methods say what these do. The adapters use it too, with options that they have resolved. */
export class TextureRenderer {
  readonly #gl: WebGL2RenderingContext;
  /** Undefined once it is disposed of. */
  #resources: Resources | undefined;
  #isHostStateSaved = false;

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    this.#resources = createResources(gl);
  }

  render(
    source: TextureSource,
    degrees: number | Transform,
    options: ResolvedOptions,
  ): TextureSource & { plan: RotationPlan } {
    return this.#withHostStateSaved((resources) => {
      const { input, rotation } = this.#resolve(resources, source, degrees, options);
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

  renderTo(
    target: WebGLFramebuffer | null,
    source: TextureSource,
    degrees: number | Transform,
    options: ResolvedOptions,
    placement?: Point,
  ): RotationPlan {
    return this.#withHostStateSaved((resources) => {
      const { input, rotation } = this.#resolve(resources, source, degrees, options);
      const at = checkPlacement(placement, resources.engine.maxSide);
      const takesLinearValues = resources.checks.checkTarget(target, input);
      const placed = target
        ? targetLike(input, target, rotation, takesLinearValues)
        : canvasTarget(this.#gl, rotation.layout);
      return draw(resources, rotation, input, { ...placed, toFragments: chain(placed.toFragments, translation(at)) });
    });
  }

  batch<T>(work: () => T): T {
    return this.#withHostStateSaved(() => work());
  }

  async prepare(source: TextureSource, options: ResolvedOptions): Promise<void> {
    await this.#withHostStateSaved((resources) => {
      const { engine } = resources;
      const { input, rotation } = this.#resolve(resources, source, 0, options);
      const textures = [false, true].map((takesLinearValues) => targetLike(input, null, rotation, takesLinearValues));
      const targets = [...textures, canvasTarget(this.#gl, rotation.layout)];
      return engine.compileInBackground(() => targets.forEach((target) => engine.prepare(rotation, input, target)));
    }).finally(() => {
      if (!this.#resources) throw disposedError('RotationPass');
    });
  }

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
    degrees: number | Transform,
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
    return { input, rotation: rotation.edges === 'fill' ? filledAsStored(rotation, input) : rotation };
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

/** A fill value is in the texture's own terms, whatever its kind of alpha and its range. */
function filledAsStored(rotation: Rotation, { format, premultiplied }: HostSource): Rotation {
  const [value] = rotation.background;
  if (format === 'rgba16f' && !fitsHalfFloat(value))
    throw mustBe('invalid-option', 'fillValue', 'a number that a 16-bit float can hold, such as −2048 or NaN', value);
  return premultiplied ? { ...rotation, background: [1, 1, 1, value] } : rotation;
}

/** A fraction may be rounded. A whole number is a marker that programs compare with, so it must be exact. */
function fitsHalfFloat(value: number): boolean {
  if (!Number.isInteger(value)) return !Number.isFinite(value) || Math.abs(value) < LARGEST_HALF_FLOAT;
  const spacing = 2 ** Math.max(Math.floor(Math.log2(Math.abs(value))) - 10, 0);
  return Math.abs(value) <= LARGEST_HALF_FLOAT && value % spacing === 0;
}

function draw({ engine, state }: Resources, rotation: Rotation, input: HostSource, target: Target): RotationPlan {
  if (input.format !== 'rgba8' && activeKernel(rotation)) state.unblendLayers();
  engine.drawFrame(rotation, input, target);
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
