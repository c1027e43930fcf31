import {
  FloatType,
  HalfFloatType,
  NearestFilter,
  NoBlending,
  REVISION,
  ShaderMaterial,
  SRGBColorSpace,
  UnsignedByteType,
  WebGLRenderTarget,
  type ColorSpace,
  type Texture,
  type WebGLRenderer,
} from 'three';
import { FullScreenQuad, Pass } from 'three/addons/postprocessing/Pass.js';
import fragmentShader from '../../shaders/hosts/three.frag?raw';
import vertexShader from '../../shaders/hosts/three.vert?raw';
import { checkColor } from '../api/checks/color.js';
import { checkHostContext, resolveHostOptions, type HostOptions } from '../api/checks/host-options.js';
import type { ResolvedOptions } from '../api/checks/options.js';
import { mustBe } from '../api/checks/values.js';
import { RotationError } from '../errors.js';
import { srgbCurve } from '../pixels/srgb.js';
import type { Size, TextureSource } from '../types.js';
import { HostPass } from './host-pass.js';

/** Rotates the picture in an `EffectComposer`'s chain. Points in its options are pixels of the composer's buffers, from the top left. */
export class RotatePass extends Pass {
  /** Clockwise. Read at each frame. */
  degrees: number;
  /** Read at each frame. The size is the composer's. */
  options: HostOptions;
  readonly #pass = new HostPass();
  // three.js itself draws the result on, as only it knows how to resolve, mask and scissor its targets.
  readonly #material = new ShaderMaterial({
    vertexShader,
    fragmentShader,
    uniforms: { u_rotated: { value: null } },
    blending: NoBlending,
    depthTest: false,
    depthWrite: false,
  });
  readonly #quad = new FullScreenQuad(this.#material);
  #rotated: WebGLRenderTarget | undefined;

  constructor(degrees = 0, options: HostOptions = {}) {
    super();
    resolveHostOptions(degrees, options);
    this.degrees = degrees;
    this.options = options;
  }

  override render(renderer: WebGLRenderer, writeBuffer: WebGLRenderTarget, readBuffer: WebGLRenderTarget): void {
    // The WebGPU renderer has a context of WebGL2 where it falls back, and none of what else is needed.
    const gl = checkHostContext(
      'RotatePass',
      (renderer as { isWebGLRenderer?: boolean }).isWebGLRenderer && renderer.getContext(),
    );
    const options = resolveHostOptions(this.degrees, this.options);
    this.#pass.run(gl, (pass) => {
      const size = { width: Math.floor(readBuffer.width), height: Math.floor(readBuffer.height) };
      if (size.width * size.height === 0) return;
      // A buffer has no texture until it has been a target.
      renderer.setRenderTarget(readBuffer);
      const source = {
        ...size,
        texture: glTextureOf(renderer, readBuffer.texture),
        format: formatOf(readBuffer.texture),
        origin: 'bottom-left',
        alpha: 'premultiplied',
      } as const;
      const rotated = this.#targetLike(readBuffer.texture, size);
      renderer.setRenderTarget(rotated);
      const framebuffer = gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING) as WebGLFramebuffer;
      // A chain holds linear light until its last pass has encoded it.
      const isLinear = !this.renderToScreen && source.format !== 'srgb8';
      pass.renderTo(framebuffer, source, this.degrees, isLinear ? inLinearLight(options) : options);

      this.#material.uniforms.u_rotated!.value = rotated.texture;
      renderer.setRenderTarget(this.renderToScreen ? null : writeBuffer);
      this.#quad.render(renderer);
    });
  }

  override dispose(): void {
    for (const owned of [this.#pass, this.#material, this.#quad, this.#rotated]) owned?.dispose();
    this.#rotated = undefined;
  }

  #targetLike({ type, colorSpace }: Texture, { width, height }: Size): WebGLRenderTarget {
    if (this.#rotated?.texture.type !== type || this.#rotated.texture.colorSpace !== colorSpace) {
      this.#rotated?.dispose();
      this.#rotated = new WebGLRenderTarget(width, height, {
        type,
        colorSpace: colorSpace as ColorSpace,
        depthBuffer: false,
        minFilter: NearestFilter,
        magFilter: NearestFilter,
      });
    }
    this.#rotated.setSize(width, height);
    return this.#rotated;
  }
}

/** An array is in the buffer's own values already. */
function inLinearLight(options: ResolvedOptions): ResolvedOptions {
  if (typeof options.background !== 'string') return options;
  const [r, g, b, a] = checkColor(options.background).levels;
  const linear = (level: number): number => 255 * srgbCurve(level / 255);
  return { ...options, background: [linear(r), linear(g), linear(b), a] };
}

function formatOf({ type, colorSpace }: Texture): TextureSource['format'] {
  if (type === UnsignedByteType) return colorSpace === SRGBColorSpace ? 'srgb8' : 'rgba8';
  if (type === HalfFloatType || type === FloatType) return type === FloatType ? 'rgba32f' : 'rgba16f';
  throw mustBe('invalid-source', "The composer's texture type", 'UnsignedByteType, HalfFloatType or FloatType', type);
}

/** The one private field of three.js that is read. It has no public way to a texture's WebGL object. */
function glTextureOf(renderer: WebGLRenderer, texture: Texture): WebGLTexture {
  const { __webglTexture: found } = (renderer.properties?.get(texture) ?? {}) as { __webglTexture?: WebGLTexture };
  if (found) return found;
  throw new RotationError(
    'invalid-source',
    `three.js r${REVISION} has no __webglTexture for the composer's buffer. Use a version that the manual lists.`,
  );
}
