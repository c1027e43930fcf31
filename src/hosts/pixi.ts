import {
  Container,
  defaultFilterVert,
  Filter,
  GlProgram,
  RendererType,
  RenderTexture,
  Sprite,
  Texture,
  TexturePool,
  type FilterSystem,
  type Renderer,
  type RenderSurface,
  type WebGLRenderer,
} from 'pixi.js';
import fragment from '../../shaders/hosts/pixi.frag?raw';
import { hasCode, RotationError } from '../errors.js';
import { HostPass } from '../live/host-pass.js';
import { boxOf, type Box } from '../plan/geometry/box.js';
import { chain, translation } from '../plan/geometry/matrix.js';
import { checkHostContext, resolveHostOptions, type HostOptions } from '../request/checks/host-options.js';
import { resolveOptions, type ResolvedOptions } from '../request/checks/options.js';
import { checkSize } from '../request/checks/values.js';
import { resolveLayout } from '../request/planning/layout.js';
import type { Size, TextureSource, Transform } from '../types.js';
import { coveredPixels, framedExactly } from './pixi/exact-area.js';
import { behindRenderersBack } from './pixi/renderer-state.js';

export type { HostOptions };

/**
 * A PixiJS filter that rotates what a container draws, about the middle of its bounds. Points in its options are device pixels
 * from the top left of those bounds, with this filter's `padding` around them. What turns out of that area is cut off: give the
 * filter `padding`, or use `scale: 'contain'`. Hit tests do not turn.
 *
 * An error in a frame is thrown as `renderer.render` ends, so the renderer stays sound. That frame lacks the container.
 *
 * @throws A `RotationError` with the code `invalid-angle` or `invalid-option`.
 * @example
 * const filter = new RotateFilter(30);
 * filter.padding = 40;
 * card.filters = [filter];
 */
export class RotateFilter extends Filter {
  /** Clockwise. Read at each frame. */
  degrees: number;
  /** Read at each frame. The size is the filter's area. */
  options: HostOptions;
  readonly #pass = new HostPass();

  /** @throws A `RotationError` with the code `invalid-angle` or `invalid-option`. */
  constructor(degrees = 0, options: HostOptions = {}) {
    resolveHostOptions(degrees, options);
    super({
      glProgram: GlProgram.from({
        vertex: defaultFilterVert,
        fragment,
        name: 'shear-rotate',
        preferredFragmentPrecision: 'highp',
      }),
      resolution: 'inherit',
      antialias: 'inherit',
      // What lies off the screen may turn onto it.
      clipToViewport: false,
      // PixiJS would skip the filter on WebGPU without a word.
      compatibleRenderers: RendererType.BOTH,
    });
    this.degrees = degrees;
    this.options = options;
  }

  /**
   * Compiles the shaders and takes the memory that the filter needs with its current options, so that its first frame does not stall.
   * `area` is the size of what it will filter, and by default that of the screen.
   *
   * @throws Rejects with a `RotationError` whose code is `invalid-angle`, `invalid-option`, `too-large` or `no-webgl2`.
   */
  async prepare(renderer: Renderer, area?: Size): Promise<void> {
    const { gl: given, texture: textures, resolution, screen } = (renderer ?? {}) as WebGLRenderer;
    const gl = checkHostContext('RotateFilter', given);
    const { width, height } = area ?? screen;
    const size = checkSize('invalid-option', 'area', {
      width: Math.ceil(width * resolution),
      height: Math.ceil(height * resolution),
    });
    const options = resolveHostOptions(this.degrees, this.options);
    // Mirrored and clamped edges are drawn by a matrix, which takes the programs of a zoom.
    const framing = options.edges === 'background' ? options : { ...options, scale: options.scale ?? 1 };
    // Any texture will do, as reads are clamped to it.
    const standIn = (): TextureSource => ({
      ...size,
      texture: textures.getGlSource(Texture.WHITE.source).texture,
      alpha: 'premultiplied',
    });
    await this.#pass.prepare(
      gl,
      () => [standIn(), framing],
      () => {
        const [sprite, container] = [new Sprite({ texture: Texture.WHITE, width, height }), new Container()];
        container.addChild(sprite).filters = [this];
        const target = RenderTexture.create({ width: 1, height: 1, resolution });
        try {
          renderer.render({ container, target });
        } finally {
          container.destroy({ children: true });
          target.destroy(true);
        }
      },
    );
  }

  override apply(filters: FilterSystem, input: Texture, output: RenderSurface, clears: boolean): void {
    const renderer = filters.renderer as WebGLRenderer;
    const gl = checkHostContext('RotateFilter', renderer.gl);
    // Borrowed, as PixiJS holds on to the last texture that a filter drew, and breaks if that is destroyed.
    const rotated = TexturePool.getSameSizeTexture(input);
    let result = rotated;
    try {
      this.#rotate(gl, filters, input, rotated);
    } catch (error) {
      result = Texture.EMPTY;
      throwAfterFrame(renderer, hasCode(error, 'too-large') ? areaTooLarge(input, error) : error);
    }
    // PixiJS itself draws the result on, to place and blend it. That also binds the target for what follows.
    filters.applyFilter(this, result, output, clears);
    TexturePool.returnTexture(rotated);
  }

  override destroy(destroyPrograms?: boolean): void {
    this.#pass.dispose();
    super.destroy(destroyPrograms);
  }

  #rotate(gl: WebGL2RenderingContext, filters: FilterSystem, { source, frame }: Texture, into: Texture): void {
    const { renderTarget: targets, texture: textures } = filters.renderer as WebGLRenderer;
    const inPixels = (length: number): number => Math.round(length * source.resolution);
    const rect = {
      x: inPixels(frame.x),
      y: inPixels(frame.y),
      width: inPixels(frame.width),
      height: inPixels(frame.height),
    };
    const options = framedExactly(
      resolveHostOptions(this.degrees, this.options),
      this,
      filters,
      rect,
      source.resolution,
    );
    const { picture, transform, placing } =
      options.edges === 'background'
        ? { picture: boxOf(rect), transform: this.degrees, placing: options }
        : fromPart(coveredPixels(this, filters, rect, source.resolution), rect, this.degrees, options);
    this.#pass.run(gl, (pass) => {
      const { resolveTargetFramebuffer: framebuffer } = targets.getGpuRenderTarget(targets.getRenderTarget(into));
      const { texture } = textures.getGlSource(source);
      const texels = { ...picture, x: rect.x + picture.x, y: rect.y + picture.y };
      const input = {
        texture,
        width: source.pixelWidth,
        height: source.pixelHeight,
        rect: texels,
        alpha: 'premultiplied',
      } as const;
      behindRenderersBack(filters.renderer as WebGLRenderer, pass, () =>
        pass.renderTo(framebuffer, input, transform, placing, { whole: false }),
      );
    });
  }
}

/** For a `picture` that is only a part of the input. A matrix keeps it where the options put the whole. */
function fromPart(
  picture: Box,
  input: Size,
  degrees: number,
  options: ResolvedOptions,
): { picture: Box; transform: Transform; placing: ResolvedOptions } {
  const { filter, light, edges } = options;
  const transform = chain(translation(picture), resolveLayout(input, degrees, options).matrix);
  return { picture, transform, placing: resolveOptions({ filter, light, edges, size: input }) };
}

function areaTooLarge({ frame, source }: Texture, cause: unknown): RotationError {
  return new RotationError(
    'too-large',
    `The filter's area is ${Math.round(frame.width)}×${Math.round(frame.height)}, for which PixiJS needs a texture of ` +
      `${source.pixelWidth}×${source.pixelHeight}. That is too much for this device. ` +
      "Set the container's filterArea to the part that can show.",
    { cause },
  );
}

/** The renderers whose frame has an error to throw. Only the first is kept. */
const failing = /* @__PURE__ */ new WeakSet<WebGLRenderer>();

/** An error in mid-frame would leave the renderer's stacks of filters and masks unbalanced for good. */
function throwAfterFrame(renderer: WebGLRenderer, error: unknown): void {
  if (failing.has(renderer)) return;
  const listener = {
    postrender(): never {
      renderer.runners.postrender.remove(listener);
      failing.delete(renderer);
      throw error;
    },
  };
  failing.add(renderer);
  renderer.runners.postrender.add(listener);
}
