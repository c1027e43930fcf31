import { RotationPass, RotationStream, Rotator, type RotateOptions, type Size, type TextureSource } from 'shear-rotate';
import { TextureRotator } from 'shear-rotate/three';
import * as THREE from 'three';
import { createTexture } from 'twgl.js';
import { raceLoops, timeFrame, type Loop } from '../frames.js';
import { createContext, createTarget, upload } from '../gl.js';
import { median, pattern, round, type Table } from '../measure.js';
import { watchTextureMemory } from '../texture-memory.js';

const HD = { width: 1920, height: 1080 };
const VIEW = { width: 1280, height: 720 };
const TRUSTING = { restoreState: false };

const dragged = (n: number): RotateOptions => ({ size: VIEW, scale: 0.17, center: { x: 2000 + 7.3 * n, y: 1500 } });
const lose = (gl: WebGL2RenderingContext): void => gl.getExtension('WEBGL_lose_context')?.loseContext();

function hdrSource(gl: WebGL2RenderingContext): TextureSource {
  gl.getExtension('EXT_color_buffer_float');
  const src = Float32Array.from(pattern(HD.width, HD.height).data, (level) => level / 255);
  const texture = createTexture(gl, {
    ...HD,
    src,
    internalFormat: gl.RGBA16F,
    type: gl.FLOAT,
    minMag: gl.NEAREST,
    auto: false,
  });
  return { ...HD, texture, format: 'rgba16f' };
}

function passLoop(
  gl: WebGL2RenderingContext,
  pass: RotationPass,
  source: TextureSource,
  size: Size,
  optionsAt: (n: number) => RotateOptions,
): Loop {
  const isFloat = source.format === 'rgba16f';
  const target = createTarget(gl, size, isFloat ? gl.RGBA16F : gl.RGBA8);
  return { gl, target, isFloat, frame: (n) => pass.renderTo(target, source, 30 + n / 10, optionsAt(n)) };
}

function steadyLoops(
  name: string,
  gl: WebGL2RenderingContext,
  source: TextureSource,
  options: RotateOptions,
): Promise<Table['rows']> {
  return raceLoops({
    [name]: passLoop(gl, new RotationPass(gl), source, source, () => options),
    [`${name}, restoreState: false`]: passLoop(gl, new RotationPass(gl, TRUSTING), source, source, () => options),
  }).finally(() => lose(gl));
}

function draggedLoops(photo: ImageData): Promise<Table['rows']> {
  const [gl, rotator] = [createContext(), new Rotator()];
  const [pass, source] = [new RotationPass(gl, TRUSTING), upload(gl, photo)];
  rotator.setSource(photo);
  return raceLoops({
    '12 MP dragged': passLoop(gl, pass, source, VIEW, dragged),
    '12 MP dragged, version': passLoop(gl, pass, { ...source, version: 1 }, VIEW, dragged),
    '12 MP dragged, Rotator': {
      gl: rotator.canvas.getContext('webgl2') as WebGL2RenderingContext,
      frame: (n) => rotator.draw(30 + n / 10, dragged(n)),
    },
  }).finally(() => (lose(gl), rotator.dispose()));
}

/** A three.js board of photos, and two ways to draw it: with rotators, and with three.js's own turned quads. */
function board(
  photo: ImageData,
  count: number,
): { loopOf(way: 'own' | 'plain' | 'version'): Loop; prepare(): Promise<unknown> } {
  const renderer = new THREE.WebGLRenderer();
  renderer.setSize(VIEW.width, VIEW.height);
  const [scene, camera] = [new THREE.Scene(), new THREE.OrthographicCamera(-640, 640, 360, -360, -1, 1)];
  const cards = Array.from({ length: count }, (_, n) => {
    const texture = Object.assign(new THREE.Texture(photo), { colorSpace: THREE.SRGBColorSpace, needsUpdate: true });
    const mesh = new THREE.Mesh(
      new THREE.PlaneGeometry(),
      new THREE.MeshBasicMaterial({ map: texture, transparent: true }),
    );
    scene.add(mesh.translateX(200 * n));
    return { texture, mesh, rotator: new TextureRotator(renderer) };
  });
  const optionsAt = (n: number): RotateOptions => ({ ...dragged(n), size: { width: 860, height: 800 } });
  const loopOf = (way: string): Loop => ({
    gl: renderer.getContext() as WebGL2RenderingContext,
    frame(n) {
      for (const { texture, mesh, rotator } of cards) {
        const version = way === 'version' ? texture.version : undefined;
        mesh.material.map = way === 'own' ? texture : rotator.render(texture, 30, { ...optionsAt(n), version });
        mesh.rotation.z = way === 'own' ? -Math.PI / 6 : 0;
        mesh.scale.set(...((way === 'own' ? [680, 510, 1] : [860, 800, 1]) as [number, number, number]));
      }
      renderer.render(scene, camera);
    },
  });
  const prepare = async (): Promise<void> => {
    for (const { texture, rotator } of cards)
      await rotator.prepare(texture, { ...optionsAt(0), version: texture.version });
    timeFrame(loopOf('own'), 0);
  };
  return { loopOf, prepare };
}

/** A peak that is taken twice in a row is what is held. */
const heldNow = (takePeak: () => number): number => (takePeak(), takePeak());

/** The first frame's time over that of later ones, and the memory that it allocates. */
function firstFrame(loop: Loop, takePeak: () => number): Table['rows'][string] {
  const before = heldNow(takePeak);
  const first = timeFrame(loop, 0);
  const added = takePeak() - before;
  const later = median([1, 2, 3, 4, 5].map((n) => timeFrame(loop, n)));
  lose(loop.gl);
  return { ms: round(first), ratio: round(first / later, 2), MB: round(added) };
}

async function firstOfStream(waitMs: number): Promise<Table['rows'][string]> {
  const frame = (): VideoFrame =>
    new VideoFrame(new Uint8Array(4 * 640 * 360), { format: 'RGBA', codedWidth: 640, codedHeight: 360, timestamp: 0 });
  const { readable, writable } = new RotationStream(3, { backend: 'webgl', scale: 'cover' });
  const [reader, writer, times] = [readable.getReader(), writable.getWriter(), [] as number[]];
  if (waitMs > 0) await new Promise((resolve) => setTimeout(resolve, waitMs));
  for (let n = 0; n < 6; n++) {
    const start = performance.now();
    void writer.write(frame());
    const turned = (await reader.read()).value!;
    await turned.copyTo(new Uint8Array(turned.allocationSize()));
    turned.close();
    times.push(performance.now() - start);
  }
  await writer.close();
  return { ms: round(times[0]!), ratio: round(times[0]! / median(times.slice(1)), 2) };
}

export async function measure(): Promise<Table> {
  const photo = pattern(4000, 3000);
  const hdr: RotateOptions = { size: 'same', light: 'linear' };
  const [forBytes, forHdr, for4k] = [createContext(), createContext(), createContext()];
  const three = board(photo, 1);
  const rows = {
    ...(await steadyLoops('1080p', forBytes, upload(forBytes, pattern(HD.width, HD.height)), { size: 'same' })),
    ...(await steadyLoops('1080p HDR', forHdr, hdrSource(forHdr), hdr)),
    ...(await steadyLoops('4K', for4k, upload(for4k, pattern(3840, 2160)), { size: 'same' })),
    ...(await draggedLoops(photo)),
    ...(await raceLoops({
      'three.js, dragged': three.loopOf('plain'),
      'three.js, dragged, version': three.loopOf('version'),
      "three.js's own quad": three.loopOf('own'),
    })),
    'first frame, a new stream': await firstOfStream(0),
    'first frame, a stream that has waited': await firstOfStream(4000),
  };
  lose(three.loopOf('own').gl);

  // Watching the memory makes queries of its own, so it comes last.
  const takePeak = watchTextureMemory();
  for (const [name, sourceOf, options] of [
    ['1080p', (gl: WebGL2RenderingContext) => upload(gl, pattern(HD.width, HD.height)), { size: 'same' }],
    ['1080p HDR', hdrSource, hdr],
    ['12 MP, version', (gl: WebGL2RenderingContext) => ({ ...upload(gl, photo), version: 1 }), dragged(0)],
  ] as const) {
    const gl = createContext();
    const [pass, source] = [new RotationPass(gl, TRUSTING), sourceOf(gl)];
    const loop = passLoop(gl, pass, source, options.size === 'same' ? HD : VIEW, () => options);
    timeFrame({ ...loop, frame() {} }, 0);
    await pass.prepare(source, options);
    Object.assign(rows, { [`first frame after prepare, ${name}`]: firstFrame(loop, takePeak) });
  }
  for (const count of [1, 3]) {
    const { loopOf, prepare } = board(photo, count);
    timeFrame(loopOf('own'), 0);
    const before = heldNow(takePeak);
    await prepare();
    const taken = { MB: round(heldNow(takePeak) - before) };
    Object.assign(rows, {
      [`${count} prepared TextureRotator`]: taken,
      [`first frame after that, of ${count}`]: firstFrame(loopOf('version'), takePeak),
    });
  }
  return {
    title: 'In a frame loop. A ratio is to the first row of its group, or for a first frame, to later ones',
    rows,
  };
}
