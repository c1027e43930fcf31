import {
  Mesh,
  NoBlending,
  OrthographicCamera,
  PlaneGeometry,
  ShaderMaterial,
  type Texture,
  type WebGLRenderer,
} from 'three';
import fragmentShader from '../../../shaders/hosts/three.frag?raw';
import vertexShader from '../../../shaders/hosts/three.vert?raw';

/** The defines of shaders/hosts/three.frag. */
type CopyKind = 'PLAIN' | 'TO_OUTPUT' | 'BY_TEXEL';

/** Draws a texture over a whole target, with no blending. */
export class CopyMaterial extends ShaderMaterial {
  constructor(kind: CopyKind) {
    super({
      vertexShader,
      fragmentShader,
      defines: { [kind]: true },
      uniforms: { u_picture: { value: null }, u_decodes: { value: false } },
      blending: NoBlending,
      depthTest: false,
      depthWrite: false,
    });
  }

  /** `decodes` is for `'BY_TEXEL'`. */
  setPicture(texture: Texture, decodes = false): void {
    this.uniforms.u_picture!.value = texture;
    this.uniforms.u_decodes!.value = decodes;
  }
}

/** Like three.js's `FullScreenQuad`, which does not give its mesh to be compiled ahead. */
export class CopyQuad extends Mesh<PlaneGeometry, CopyMaterial> {
  readonly #camera = new OrthographicCamera();

  constructor(material: CopyMaterial) {
    super(new PlaneGeometry(2, 2), material);
    this.frustumCulled = false;
  }

  draw(renderer: WebGLRenderer): void {
    renderer.render(this, this.#camera);
  }
}
