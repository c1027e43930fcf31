import {
  ColorManagement,
  FloatType,
  HalfFloatType,
  REVISION,
  SRGBTransfer,
  UnsignedByteType,
  type Texture,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import { RotationError } from '../../errors.js';
import { classOf } from '../../platform/class-of.js';
import { checkHostContext } from '../../request/checks/host-options.js';
import type { ResolvedOptions } from '../../request/checks/options.js';
import { mustBe } from '../../request/checks/values.js';
import type { RotateOptions, Size, TextureSource } from '../../types.js';

export function contextOf(className: string, renderer: WebGLRenderer): WebGL2RenderingContext {
  // The WebGPU renderer has a context of WebGL2 where it falls back, and none of what else is needed.
  const isWebGl = (renderer as { isWebGLRenderer?: boolean } | undefined)?.isWebGLRenderer;
  return checkHostContext(className, isWebGl && renderer.getContext());
}

/** Whether a colour space has sRGB's transfer curve, which Display P3 shares. */
export function hasSrgbCurve(colorSpace: string): boolean {
  return ColorManagement.getTransfer(colorSpace) === SRGBTransfer;
}

export function formatOf({ type, colorSpace }: Texture): NonNullable<TextureSource['format']> {
  if (type === UnsignedByteType) return hasSrgbCurve(colorSpace) ? 'srgb8' : 'rgba8';
  if (type === HalfFloatType || type === FloatType) return type === FloatType ? 'rgba32f' : 'rgba16f';
  throw mustBe('invalid-source', "The texture's type", 'UnsignedByteType, HalfFloatType or FloatType', type);
}

/**
 * Makes `light` default to `'linear'` for a float texture, as a plain filter rings badly on unbounded light. A `light`
 * in `given` wins.
 */
export function withLightFor(
  texture: Texture,
  options: ResolvedOptions,
  given: RotateOptions | undefined,
): ResolvedOptions {
  return given?.light === undefined && texture.type !== UnsignedByteType ? { ...options, light: 'linear' } : options;
}

/** A composer's size may have a fraction, which WebGL drops. */
export function sizeOf({ width, height }: WebGLRenderTarget): Size {
  return { width: Math.floor(width), height: Math.floor(height) };
}

/** Binds the target, as it has no texture until then. */
export function sourceOf(renderer: WebGLRenderer, target: WebGLRenderTarget): TextureSource {
  renderer.setRenderTarget(target);
  const texture = glTextureOf(renderer, target.texture);
  if (texture) return { ...sizeOf(target), texture, format: formatOf(target.texture) };
  throw new RotationError(
    'invalid-source',
    `three.js r${REVISION} has no __webglTexture for a render target. Use a version that the manual lists.`,
  );
}

/** Binds the target, as it has no framebuffer until then. If three.js does not say which that is, WebGL is asked. */
export function framebufferOf(renderer: WebGLRenderer, target: WebGLRenderTarget): WebGLFramebuffer {
  renderer.setRenderTarget(target);
  const { __webglFramebuffer: found } = renderer.properties.get(target) as { __webglFramebuffer?: unknown };
  const gl = renderer.getContext() as WebGL2RenderingContext;
  return (
    classOf(found) === 'WebGLFramebuffer' ? found : gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING)
  ) as WebGLFramebuffer;
}

/** Gives a target this size and these settings, and keeps its `Texture` object. three.js reads them only when it allocates. */
export function reshape(target: WebGLRenderTarget, { width, height }: Size, settings: Partial<Texture>): void {
  const { texture } = target;
  if (Object.entries(settings).some(([name, value]) => texture[name as keyof Texture] !== value)) {
    target.dispose();
    Object.assign(texture, settings);
  }
  target.setSize(width, height);
}

/** three.js has no public way to a texture's WebGL object. There is none until it has uploaded the texture or bound its target. */
export function glTextureOf(renderer: WebGLRenderer, texture: Texture): WebGLTexture | undefined {
  return (renderer.properties?.get(texture) as { __webglTexture?: WebGLTexture } | undefined)?.__webglTexture;
}
