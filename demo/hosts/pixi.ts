import { Container, ExternalSource, Graphics, RenderTexture, Sprite, Text, Texture, WebGLRenderer } from 'pixi.js';
import { RotationPass } from 'shear-rotate';
import { runExample, type Draw } from './controls.js';
import { BACKDROP, ORNAMENTS, PALETTE, PAPER, placeResult, SCENE, SOURCE } from './layout.js';

function createPicture(): Container {
  const art = new Graphics().rect(0, 0, SOURCE.width, SOURCE.height).fill(PAPER);
  for (let x = 20; x < 220; x += 4) art.rect(x, 190, 2, 30).fill(BACKDROP);
  PALETTE.forEach((color, index) => art.rect(20 + 52 * index, 150 - 24 * index, 44, 30 + 24 * index).fill(color));
  const title = new Text({ text: 'Three shears', x: 20, y: 20, style: { fontSize: 30, fill: BACKDROP } });
  return new Container({ children: [art, title] });
}

async function createScene(canvas: HTMLCanvasElement): Promise<Draw> {
  const renderer = new WebGLRenderer();
  await renderer.init({ canvas, ...SCENE, background: BACKDROP });

  const { x, y, width, height } = SOURCE;
  const target = RenderTexture.create({ width, height });
  const picture = createPicture();

  const ornaments = new Graphics();
  for (const star of ORNAMENTS) ornaments.star(star.x, star.y, 5, star.radius).fill(star.color);
  const rotated = new ExternalSource({ renderer });
  // A dynamic texture tells its sprite when its size changes.
  const resultSprite = new Sprite(new Texture({ source: rotated, dynamic: true }));
  const scene = new Container({ children: [ornaments, new Sprite({ texture: target, x, y }), resultSprite] });

  let pass: RotationPass | undefined;
  return ({ degrees, filter, enabled }) => {
    renderer.render({ container: picture, target });

    resultSprite.visible = enabled;
    if (enabled) {
      pass ??= new RotationPass(renderer.gl);
      const { texture } = renderer.texture.getGlSource(target.source);
      const result = pass.render({ texture, width, height, alpha: 'premultiplied' }, degrees, { filter });
      // PixiJS caches bindings by source, and would miss a new WebGLTexture behind the same one.
      renderer.texture.unbind(rotated);
      rotated.updateGPUTexture(result.texture, result.width, result.height);
      resultSprite.position = placeResult(result);
    }
    renderer.render(scene);
  };
}

void runExample(createScene);
