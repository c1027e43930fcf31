import { RotationPass, type Point, type Size } from 'shear-rotate';
import * as THREE from 'three';
import { runExample, type Draw } from './controls.js';
import { BACKDROP, ORNAMENTS, PALETTE, PAPER, placeResult, SCENE, SOURCE } from './layout.js';

// With no colour conversion, the bytes in a texture are the bytes on screen.
THREE.ColorManagement.enabled = false;

function litScene(background: number): THREE.Scene {
  const sun = new THREE.DirectionalLight(0xffffff, 2);
  sun.position.set(-1, 2, 3);
  const scene = new THREE.Scene().add(sun, new THREE.AmbientLight(0xffffff, 1.4));
  scene.background = new THREE.Color(background);
  return scene;
}

function solid(geometry: THREE.BufferGeometry, color: THREE.ColorRepresentation): THREE.Mesh {
  return new THREE.Mesh(geometry, new THREE.MeshLambertMaterial({ color, flatShading: true }));
}

function createPicture(): THREE.Scene {
  const grid = new THREE.GridHelper(8, 16, BACKDROP, PALETTE[3]).translateY(-1.5);
  return litScene(PAPER).add(solid(new THREE.TorusKnotGeometry(0.8, 0.26, 80, 8), PALETTE[0]!), grid);
}

function createPanel(map: THREE.Texture): THREE.Mesh {
  return new THREE.Mesh(new THREE.PlaneGeometry(), new THREE.MeshBasicMaterial({ map, transparent: true }));
}

function place(panel: THREE.Mesh, { x, y }: Point, { width, height }: Size): void {
  panel.scale.set(width, height, 1);
  panel.position.set(x + width / 2, -y - height / 2, 50);
}

function createScene(canvas: HTMLCanvasElement): Draw {
  const renderer = new THREE.WebGLRenderer({ canvas });
  renderer.outputColorSpace = THREE.LinearSRGBColorSpace;
  renderer.setSize(SCENE.width, SCENE.height, false);

  const { width, height } = SOURCE;
  const target = new THREE.WebGLRenderTarget(width, height, { samples: 4 });
  const picture = createPicture();
  const pictureCamera = new THREE.PerspectiveCamera(45, width / height).translateZ(4.5);

  const rotated = new THREE.ExternalTexture();
  const sourcePanel = createPanel(target.texture);
  const resultPanel = createPanel(rotated);
  place(sourcePanel, SOURCE, SOURCE);
  const scene = litScene(BACKDROP).add(sourcePanel, resultPanel);
  for (const { x, y, radius, color } of ORNAMENTS) {
    scene.add(solid(new THREE.IcosahedronGeometry(radius), color).translateX(x).translateY(-y).rotateY(x));
  }
  const camera = new THREE.OrthographicCamera(0, SCENE.width, 0, -SCENE.height, -100, 100);

  let pass: RotationPass | undefined;
  return ({ degrees, filter, enabled }) => {
    renderer.setRenderTarget(target);
    renderer.render(picture, pictureCamera);
    renderer.setRenderTarget(null);

    resultPanel.visible = enabled;
    if (enabled) {
      pass ??= new RotationPass(renderer.getContext() as WebGL2RenderingContext);
      // three.js has no public way to a render target's WebGLTexture.
      const { __webglTexture: texture } = renderer.properties.get(target.texture) as { __webglTexture: WebGLTexture };
      const result = pass.render({ texture, width, height, origin: 'bottom-left' }, degrees, { filter });
      rotated.sourceTexture = result.texture;
      place(resultPanel, placeResult(result), result);
    }
    renderer.render(scene, camera);
  };
}

void runExample(createScene);
