import { rotate, RotationPass, Rotator } from 'shear-rotate';
import { describe, expect, onTestFinished, test } from 'vitest';
import { refusal } from '../support/cases.js';
import {
  createContext,
  createRotator,
  download,
  readCanvas,
  tamper,
  upload,
  useNewJobContext,
  watch,
} from '../support/gl.js';
import { asFloats, difference, noise, paint, shown } from '../support/pictures.js';
import { testReadsBlocked } from '../suites/reads-blocked.suite.js';
import { reference } from '../support/reference.js';

// Each of these makes a real context misbehave, as some driver or browser does.

const picture = noise(31, 20);
const expectRight = (result, filter, source = picture) =>
  expect(difference(result, reference(source, 30, { filter }), { weighted: filter !== 'nearest' })).toBeLessThanOrEqual(
    filter === 'nearest' ? 0 : 1,
  );

function drawnBy(rotator, filter) {
  rotator.setSource(picture);
  rotator.draw(30, { filter });
  return rotator.read();
}

describe('a driver', () => {
  /** Swaps the layers of every scratch of these formats. */
  function breakScratch(...formats) {
    const allocations = watch('texStorage3D');
    tamper('framebufferTextureLayer', function (real, target, attachment, texture, level, layer) {
      const [, , format, , , layers] = allocations.mock.lastCall;
      real(
        target,
        attachment,
        texture,
        level,
        formats.some((name) => this[name] === format) ? layers - 1 - layer : layer,
      );
    });
    return () => allocations.mock.lastCall[2];
  }

  test.each([
    ['lanczos', 'RGBA32I', 'RGBA16I'],
    ['nearest', 'RGBA32UI', 'RGBA8'],
  ])('that fails %s in %s is given %s', async (filter, broken, narrower) => {
    await useNewJobContext();
    const lastFormat = breakScratch(broken);
    for (const draw of [
      () => rotate(picture, 30, { filter, backend: 'webgl' }),
      () => drawnBy(createRotator(), filter),
    ]) {
      expectRight(await draw(), filter);
      expect(lastFormat()).toBe(WebGL2RenderingContext[narrower]);
    }
  });

  test('that fails in every format is left for the CPU, or named in an error each time', async () => {
    await useNewJobContext();
    breakScratch('RGBA32I', 'RGBA16I', 'RGBA32F');
    const gl = createContext();
    const named = refusal(
      'no-webgl2',
      gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info').UNMASKED_RENDERER_WEBGL),
    );
    const rotator = createRotator();
    for (const source of [picture, picture, asFloats(picture)]) {
      await expect(rotate(source, 30, { backend: 'webgl' })).rejects.toEqual(named);
      rotator.setSource(source);
      expect(() => rotator.draw(30)).toThrow(named);
    }
    expectRight(await rotate(noise(400, 300), 30), 'lanczos', noise(400, 300));
    expectRight(await drawnBy(rotator, 'nearest'), 'nearest');
  });

  test('that fails only where a picture is halved is caught too', async () => {
    await useNewJobContext();
    tamper('shaderSource', (real, shader, text) => real(shader, text.replace('vec3(1,4,7)', 'vec3(7,4,1)')));
    await expect(rotate(picture, 30, { scale: 0.2, backend: 'webgl' })).rejects.toEqual(refusal('no-webgl2'));
  });

  test('that fails only where one axis is halved is caught', async () => {
    await useNewJobContext();
    tamper('shaderSource', (real, shader, text) =>
      real(shader, text.includes('define ONE_AXIS') ? text.replace('vec3(1,3,4)', 'vec3(4,1,2)') : text),
    );
    await expect(rotate(noise(90, 90), [0.2, 0, 0, 1, 0, 0], { backend: 'webgl' })).rejects.toEqual(
      refusal('no-webgl2'),
    );
  });

  test('that fails only in linear light is caught', async () => {
    await useNewJobContext();
    tamper('shaderSource', (real, shader, text) =>
      real(shader, text.replace('define SLACK_BELOW 0.1', 'define SLACK_BELOW -0.3')),
    );
    await rotate(noise(30, 30), 20, { backend: 'webgl' });
    await expect(rotate(noise(30, 30), 20, { light: 'linear', backend: 'webgl' })).rejects.toEqual(
      refusal('no-webgl2'),
    );
  });

  test('is tried again in the narrower scratch that a later self-test has moved it to', async () => {
    // The first shear fails in wide scratch where it scales, and in narrow scratch where it does not.
    tamper('shaderSource', (real, shader, text) => {
      const fails =
        text.includes('define FROM_SOURCE 1') && text.includes('u_fractions') === text.includes('define GROUP 8');
      real(shader, fails ? text.replace('=LAYER(1)', '=LAYER(0)') : text);
    });
    const rotator = createRotator();
    expectRight(await drawnBy(rotator, 'lanczos'), 'lanczos');
    expect(() => rotator.draw(30, { scale: 0.5 })).toThrow(refusal('no-webgl2'));
    expect(() => rotator.draw(30)).toThrow(refusal('no-webgl2'));
  });

  test('is caught where it fails only on the fine grid', async () => {
    tamper('shaderSource', (real, shader, text) => {
      const addsRows = text.includes('define FROM_SOURCE 1') && text.includes('define VERTICAL 1');
      real(shader, addsRows ? text.replace('=LAYER(1)', '=LAYER(0)') : text);
    });
    const rotator = createRotator();
    expectRight(await drawnBy(rotator, 'sinc'), 'sinc');
    expect(() => rotator.draw(30, { filter: 'finest' })).toThrow(refusal('no-webgl2'));
  });

  test('that cannot compile one variant fails only the draws that need it', async () => {
    await useNewJobContext();
    tamper('shaderSource', (real, shader, text) => real(shader, text.includes('define TAPS 8') ? `${text}?` : text));
    const [gl, rotator] = [createContext(), createRotator()];
    const [pass, source] = [new RotationPass(gl), upload(gl, picture)];
    for (const draw of [
      (filter) => rotate(picture, 30, { filter, backend: 'webgl' }),
      async (filter) => drawnBy(rotator, filter),
      async (filter) => download(gl, pass.render(source, 30, { filter })),
    ]) {
      expectRight(await draw('linear'), 'linear');
      for (const filter of ['linear', 'nearest']) {
        await expect(draw('lanczos')).rejects.toEqual(refusal('no-webgl2', 'could not compile'));
        expectRight(await draw(filter), filter);
      }
    }
    const prepared = await Promise.allSettled(['lanczos', 'linear'].map((filter) => pass.prepare(source, { filter })));
    expect(prepared.map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
  });

  test('is tried once for a family of filters', async () => {
    const rotator = createRotator();
    rotator.setSource(picture);
    const reads = watch('readPixels');
    const readsFor = (filter) => (rotator.draw(30, { filter }), reads.mock.calls.length);
    expect(['lanczos', 'lanczos', 'cubic', 'nearest', 'nearest'].map(readsFor)).toEqual([2, 2, 2, 3, 3]);
  });
});

describe('a browser that adds faint noise to what is read back', () => {
  const addNoise = (bytes) => bytes?.length > 200 && (bytes[4 * Math.floor(bytes.length / 9)] ^= 1);
  testReadsBlocked(async () => {
    await useNewJobContext();
    tamper('readPixels', (real, ...args) => (real(...args), addNoise(args[6])));
    tamper('getBufferSubData', (real, ...args) => (real(...args), addNoise(args[2])));
    const noisy = (real, ...args) => {
      const image = real(...args);
      addNoise(image.data);
      return image;
    };
    tamper('getImageData', noisy, OffscreenCanvasRenderingContext2D.prototype);
  });
});

describe('a reset that the page hears of late', () => {
  /** The next reading of more than a probe's bytes goes wrong in this way. */
  function resetDuringRead(spoil) {
    let hasStruck = false;
    return tamper('getBufferSubData', function (real, target, offset, bytes) {
      real(target, offset, bytes);
      if (hasStruck || bytes.length < 20_000) return;
      hasStruck = true;
      spoil(bytes);
      setTimeout(() => this.getExtension('WEBGL_lose_context')?.loseContext(), 20);
    });
  }
  const large = noise(90, 80);
  const SPOILS = [
    ['nothing', (bytes) => bytes.fill(0)],
    ['an older reading', (bytes) => bytes.reverse()[3]--],
  ];

  test.each(SPOILS)('and that hands over %s has its tile drawn again', async (_, spoil) => {
    await useNewJobContext();
    const reads = resetDuringRead(spoil);
    expectRight(await rotate(large, 30, { filter: 'nearest', backend: 'webgl' }), 'nearest', large);
    expect(new Set(reads.mock.contexts).size).toBe(2);
  });

  test.each(SPOILS)('and that hands over %s makes read() reject', async (_, spoil) => {
    const rotator = createRotator();
    rotator.setSource(large);
    rotator.draw(30);
    resetDuringRead(spoil);
    await expect(rotator.read()).rejects.toEqual(refusal('context-lost'));
  });
});

describe('an allocation that fails', () => {
  /** For more than a small picture takes, each of these asks for what no GPU has. */
  const STARVE = {
    texImage2D: (real, ...args) => (args[3] > 150 && args[4] > 150 ? real(...args.with(3, 2 ** 30)) : real(...args)),
    texStorage3D: (real, ...args) => (args[4] > 150 ? real(...args.with(3, 2 ** 30)) : real(...args)),
    bufferData: (real, ...args) => (args[1] > 40_000 ? real(...args.with(1, -1)) : real(...args)),
  };
  const large = noise(320, 300);

  test.each(Object.keys(STARVE))('in %s is too-large in a job, and the next job works', async (method) => {
    await useNewJobContext();
    tamper(method, STARVE[method]);
    await expect(rotate(large, 30, { backend: 'webgl' })).rejects.toEqual(refusal('too-large', 'no memory'));
    expectRight(await rotate(picture, 30, { backend: 'webgl' }), 'lanczos');
    expectRight(await rotate(large, 30), 'lanczos', large);
  });

  test.each(['texImage2D', 'texStorage3D'])(
    "in %s is too-large each time for a pass, which leaves the host's errors alone",
    (method) => {
      const gl = createContext();
      const [pass, small, source] = [new RotationPass(gl), upload(gl, picture), upload(gl, large)];
      pass.render(small, 30);
      gl.enable(0);
      const starved = tamper(method, STARVE[method]);
      for (let tries = 0; tries < 2; tries++)
        expect(() => pass.render(source, 30)).toThrow(refusal('too-large', 'no memory'));
      expectRight(download(gl, pass.render(small, 30)), 'lanczos');
      starved.mockRestore();
      expectRight(download(gl, pass.render(source, 30)), 'lanczos', large);
      expect([gl.getError(), gl.getError()]).toContain(gl.INVALID_ENUM);
    },
  );

  test("leaves a Rotator's source and drawing as they were", async () => {
    const rotator = createRotator();
    await drawnBy(rotator, 'nearest');
    rotator.setSource(picture);
    tamper('texImage2D', STARVE.texImage2D);
    expect(() => rotator.setSource(large)).toThrow(refusal('too-large', '320×300'));
    rotator.draw(30, { size: { width: 200, height: 200 } });
    await expect(rotator.read()).rejects.toEqual(refusal('too-large'));
    rotator.draw(30, { filter: 'nearest' });
    expectRight(await rotator.read(), 'nearest');
  });
});

test('a Rotator is right whatever state its canvas was left in', async () => {
  const gl = createContext({ preserveDrawingBuffer: true, antialias: false });
  for (const name of [
    'PACK_ALIGNMENT',
    'UNPACK_ALIGNMENT',
    'PACK_ROW_LENGTH',
    'PACK_SKIP_ROWS',
    'PACK_SKIP_PIXELS',
    'UNPACK_SKIP_ROWS',
    'UNPACK_FLIP_Y_WEBGL',
  ]) {
    gl.pixelStorei(gl[name], 8);
  }
  for (const name of ['BLEND', 'SCISSOR_TEST', 'RASTERIZER_DISCARD']) gl.enable(gl[name]);
  for (const name of ['PIXEL_PACK_BUFFER', 'PIXEL_UNPACK_BUFFER']) gl.bindBuffer(gl[name], gl.createBuffer());
  gl.colorMask(false, true, false, true);
  gl.drawBuffers([gl.NONE]);
  gl.activeTexture(gl.TEXTURE5);
  const clip = gl.getExtension('EXT_clip_control');
  clip?.clipControlEXT(clip.UPPER_LEFT_EXT, clip.ZERO_TO_ONE_EXT);

  const rotator = new Rotator(gl.canvas);
  onTestFinished(() => rotator.dispose());
  const expected = reference(picture, 30, { filter: 'nearest' });
  expect([picture.width % 2, expected.width % 2]).toEqual([1, 1]);
  expect(difference(await drawnBy(rotator, 'nearest'), expected)).toBe(0);
  expect(difference(shown(gl.canvas), expected, { weighted: true })).toBeLessThanOrEqual(2);
});

test.each([
  ['lanczos', 30],
  ['nearest', 30],
  ['lanczos', 90],
])('%s at %d° shows bright floats on a canvas as white, with its edge', (filter, degrees) => {
  const rotator = createRotator();
  const flat = (level, alpha, Data) => paint(20, 20, () => [level, level, level, alpha], Data);
  rotator.setSource(flat(4, 0.6, Float32Array));
  rotator.draw(degrees, { filter });
  const { data } = readCanvas(rotator.canvas.getContext('webgl2'));
  expect(data.filter((value, i) => value !== data[i | 3])).toHaveLength(0);
  expect(
    difference(shown(rotator.canvas), reference(flat(255, 153), degrees, { filter }), { weighted: true }),
  ).toBeLessThanOrEqual(2);
});

test('no shader declares more samplers than the two units that are saved', () => {
  const gl = createContext();
  const texts = watch('shaderSource');
  const source = upload(gl, picture);
  for (const filter of ['nearest', 'sinc']) new RotationPass(gl).render(source, 30, { filter, scale: 0.2 });
  new RotationPass(gl).render({ ...source, alpha: 'premultiplied' }, 30);
  const compiles = (text) => {
    const shader = gl.createShader(gl.FRAGMENT_SHADER);
    gl.shaderSource(shader, text);
    gl.compileShader(shader);
    return gl.getShaderParameter(shader, gl.COMPILE_STATUS);
  };
  const declared = texts.mock.calls
    .map(([, text]) => text)
    .filter((text) => !text.includes('gl_Position'))
    .map((text) => {
      const names = new Set([...text.matchAll(/(?:sampler2D|sampler2DArray|Layers) (u_\w+)/g)].map(([, name]) => name));
      return [...names].filter((name) => compiles(`${text}\nint probe() { return textureSize(${name}, 0).x; }`));
    });
  expect(new Set(declared.flat())).toEqual(new Set(['u_source', 'u_scratch', 'u_weights', 'u_picks', 'u_glowSource']));
  expect(new Set(declared.map(({ length }) => length))).toEqual(new Set([1, 2]));
});
