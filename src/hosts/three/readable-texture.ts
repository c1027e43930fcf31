import { NearestFilter, RGBAFormat, WebGLRenderTarget, type Texture, type WebGLRenderer } from 'three';
import { FullScreenQuad } from 'three/addons/postprocessing/Pass.js';
import type { Size, TextureSource } from '../../types.js';
import { CopyMaterial } from './copy-material.js';
import { formatOf, glTextureOf, reshape, sourceOf } from './targets.js';

/** What a copy was drawn from, and into. */
interface Copied {
  texture: Texture;
  version: unknown;
  into: WebGLTexture;
}

/** Gives a three.js texture as WebGL's RGBA. Where three.js does not store it so, it is copied by a draw, which reads any format. */
export class ReadableTexture {
  readonly #material = new CopyMaterial('BY_TEXEL');
  readonly #quad = new FullScreenQuad(this.#material);
  readonly #copy = new WebGLRenderTarget(1, 1, {
    depthBuffer: false,
    minFilter: NearestFilter,
    magFilter: NearestFilter,
  });
  #copied: Copied | undefined;

  /** It uploads what has changed, and may bind another render target. A texture that `mustCopy` is about to be overwritten. */
  sourceFor(renderer: WebGLRenderer, texture: Texture, size: Size, version: unknown, mustCopy: boolean): TextureSource {
    if (!mustCopy && isPlainRgba(texture)) {
      renderer.initTexture(texture);
      const own = glTextureOf(renderer, texture);
      if (own) return { ...size, texture: own, format: formatOf(texture), version };
    }
    reshape(this.#copy, size, { type: texture.type, colorSpace: texture.colorSpace });
    const source = sourceOf(renderer, this.#copy);
    const last = this.#copied;
    if (
      version === undefined ||
      last?.texture !== texture ||
      !Object.is(last.version, version) ||
      last.into !== source.texture
    ) {
      this.#material.setPicture(texture, 'isVideoTexture' in texture && formatOf(texture) === 'srgb8');
      this.#quad.render(renderer);
      this.#copied = { texture, version, into: source.texture };
    }
    // Two textures may come with one version, so the copy's own stands in.
    return { ...source, version: version === undefined ? undefined : this.#copied };
  }

  dispose(): void {
    for (const owned of [this.#material, this.#quad, this.#copy]) owned.dispose();
  }
}

/** three.js stores a video's sRGB as plain bytes, and decodes it in the shader. */
function isPlainRgba(texture: Texture): boolean {
  const isSpecial = ['isVideoTexture', 'isCompressedTexture', 'isFramebufferTexture'].some((flag) => flag in texture);
  return !isSpecial && texture.format === RGBAFormat && !texture.internalFormat && texture.mipmaps.length === 0;
}
