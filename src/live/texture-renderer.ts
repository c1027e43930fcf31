import { disposedError, hasCode } from '../errors.js';
import { canvasTarget, type Target } from '../gpu/endpoints.js';
import { checkContext, contextLostError, whenGpuIsDone } from '../gpu/gl/context.js';
import { FlatSurface } from '../gpu/gl/flat-surface.js';
import { storageOf } from '../gpu/gl/formats.js';
import { needState, type Manner } from '../gpu/gl/state.js';
import { chain, translation } from '../plan/geometry/matrix.js';
import { activeKernel, type Rotation } from '../plan/rotation.js';
import type { ResolvedOptions } from '../request/checks/options.js';
import { checkPlacement, resolveTextureSource, type HostSource } from '../request/checks/texture-source.js';
import { checkFits } from '../request/checks/values.js';
import { toPlan } from '../request/planning/layout.js';
import type { Point, RotationPlan, TextureSource, Transform } from '../types.js';
import { SharedEngine } from './shared-engine.js';
import { rotationOfTexture, targetLike } from './texture-rotation.js';
import { warmUp } from './warm-up.js';

/** All that goes when the context is lost. */
interface Resources {
  shared: SharedEngine;
  user: number;
  /** A second one is made only when a result is fed back, as a texture cannot be read and written at once. */
  results: FlatSurface[];
  /** The result that `prepare` has allocated, until a render shows whether it is needed. */
  spare?: FlatSurface | undefined;
}

/** Where `renderTo` draws. An adapter knows its own target, which has the source's format, and says whether it is overwritten `whole`. */
type Placement = { at: Point | undefined } | { whole: boolean };

/** Does the work of `RotationPass`, whose methods say what these do. The adapters use it too, with options that they have resolved. */
export class TextureRenderer {
  /** Only `'restore'` asks WebGL about the host's objects too. */
  manner: Manner;
  readonly #gl: WebGL2RenderingContext;
  /** Undefined once it is disposed of. */
  #resources: Resources | undefined;

  constructor(gl: WebGL2RenderingContext, manner: Manner) {
    this.#gl = gl;
    this.manner = manner;
    this.#resources = this.#join();
  }

  render(
    source: TextureSource,
    degrees: number | Transform,
    options: ResolvedOptions,
  ): TextureSource & { plan: RotationPlan } {
    return this.#visit(this.manner, source, (resources) => {
      const { input, rotation } = this.#resolve(resources, source, degrees, options);
      const result = this.#resultApartFrom(resources, input.texture);
      const { origin, alpha, format, isSrgb } = input;
      result.reshape(rotation.layout.output, storageOf(input));
      const plan = this.#draw(resources, rotation, input, {
        ...targetLike(input, result.framebuffer, rotation, true),
        isWhole: true,
      });
      const { width, height } = plan;
      return { texture: result.texture, width, height, origin, alpha, format: isSrgb ? 'srgb8' : format, plan };
    });
  }

  renderTo(
    target: WebGLFramebuffer | null,
    source: TextureSource,
    degrees: number | Transform,
    options: ResolvedOptions,
    placement: Placement,
  ): RotationPlan {
    return this.#visit(this.manner, source, (resources) => {
      const { engine, checks } = resources.shared;
      const { input, rotation } = this.#resolve(resources, source, degrees, options);
      const at = checkPlacement('at' in placement ? placement.at : undefined, engine.maxSide);
      if (this.manner === 'restore') checks.checkTarget(target, input);
      needState(this.#gl, 'target');
      resources.spare = void resources.spare?.dispose();
      const placed = target
        ? targetLike(
            input,
            target,
            rotation,
            !!input.isSrgb && ('whole' in placement || checks.takesLinearValues(target)),
          )
        : canvasTarget(this.#gl, rotation.layout);
      const isWhole = 'whole' in placement && placement.whole;
      return this.#draw(resources, rotation, input, {
        ...placed,
        isWhole,
        toFragments: chain(placed.toFragments, translation(at)),
      });
    });
  }

  batch<T>(work: () => T): T {
    return this.#visit(this.manner, undefined, () => work());
  }

  /** It always restores the host's state, as its draws come at a moment that the host does not know. */
  async prepare(source: TextureSource, options: ResolvedOptions): Promise<void> {
    const gl = this.#gl;
    const { resources, input, rotation, compiled } = this.#visit('restore', source, (joined) => {
      const { engine } = joined.shared;
      const resolved = this.#resolve(joined, source, 0, options, true);
      const textures = [false, true].map((isLinear) => targetLike(resolved.input, null, resolved.rotation, isLinear));
      const targets = [...textures, canvasTarget(gl, resolved.rotation.layout)];
      const list = (): void => targets.forEach((target) => engine.prepare(resolved.rotation, resolved.input, target));
      return { ...resolved, resources: joined, compiled: engine.compileInBackground(list) };
    });
    const checkUsable = (): void => {
      if (!this.#resources) throw disposedError('RotationPass');
    };
    await compiled.finally(checkUsable);
    if (!resources.shared.checkAlive()) throw contextLostError();
    this.#visit('restore', undefined, () => this.#warmUp(resources, input, rotation, options));
    await whenGpuIsDone(gl).finally(checkUsable);
  }

  dispose(): void {
    const resources = this.#resources;
    this.#resources = undefined;
    if (!resources?.shared.checkAlive()) return;
    for (const surface of [...resources.results, resources.spare]) surface?.dispose();
    resources.shared.leave(resources.user);
  }

  #join(): Resources {
    checkContext(this.#gl);
    return { ...SharedEngine.join(this.#gl), results: [] };
  }

  #visit<T>(manner: Manner, source: TextureSource | undefined, work: (resources: Resources) => T): T {
    if (!this.#resources) throw disposedError('RotationPass');
    const { shared } = this.#resources;
    // A host may keep both events of a loss to itself. Every texture is new after one, so a known texture shows that there was none.
    if (manner === 'restore' && !shared.checks.hasSeen(source?.texture)) shared.checkAlive();
    if (shared.hasEnded) this.#resources = this.#join();
    const resources = this.#resources;
    try {
      return resources.shared.visit(manner, () => work(resources));
    } finally {
      // A loss on the way is the cause of whatever else went wrong, and voids a result.
      checkContext(this.#gl);
    }
  }

  #resolve(
    { shared, user }: Resources,
    source: TextureSource,
    degrees: number | Transform,
    options: ResolvedOptions,
    isChecked = this.manner === 'restore',
  ): { input: HostSource; rotation: Rotation } {
    const input = resolveTextureSource(source);
    if (isChecked) shared.checks.checkTexture(input.texture);
    const rotation = rotationOfTexture(input, degrees, options);
    checkFits(shared.engine, 'source', input.textureSize);
    checkFits(shared.engine, 'The result', rotation.layout.output);
    shared.enable(input.format);
    return { input: { ...input, levels: shared.kept.levelsFor(user, input, rotation) }, rotation };
  }

  #draw({ shared }: Resources, rotation: Rotation, input: HostSource, target: Target): RotationPlan {
    if (input.format !== 'rgba8' && activeKernel(rotation)) needState(this.#gl, 'floatLayers');
    shared.engine.drawFrame(rotation, input, target);
    return toPlan(rotation.sourceLayout);
  }

  #warmUp(resources: Resources, source: HostSource, rotation: Rotation, options: ResolvedOptions): void {
    const { shared, user, results } = resources;
    // The host may have deleted the texture while the shaders compiled, and other passes may have pushed its levels out.
    if (!shared.checks.isLive(source.texture)) return;
    const input = { ...source, levels: shared.kept.levelsFor(user, source, rotation) };
    const surface = resources.spare ?? new FlatSurface(this.#gl, this.manner === 'restore');
    resources.spare = surface;
    try {
      warmUp(this.#gl, shared.engine, input, rotation, options, surface);
    } catch (error) {
      // The options may suit every angle that the host will ask for, though not the one that is tried. If not, a render says so.
      if (!hasCode(error, 'too-large', 'invalid-option')) throw error;
    } finally {
      if (results.length > 0) resources.spare = void surface.dispose();
    }
  }

  #resultApartFrom(resources: Resources, texture: WebGLTexture): FlatSurface {
    const { results, shared, spare } = resources;
    const isChecked = this.manner === 'restore';
    const index = results[0]?.texture === texture ? 1 : 0;
    const held = results[index];
    // Binding one that the host has deleted would fail, and leave some other texture to be written in its place.
    if (held && (!isChecked || shared.checks.isLive(held.texture))) return held;
    held?.dispose();
    resources.spare = undefined;
    return (results[index] = spare ?? new FlatSurface(this.#gl, isChecked));
  }
}
