import { expect, test, vi } from 'vitest';
import { refusal } from '../support/cases.js';
import {
  borrowContext,
  createContext,
  createPass,
  download,
  framebufferOf,
  limitTextures,
  loseContext,
  refuseWideScratch,
  upload,
  watch,
  watchLiveObjects,
} from '../support/gl.js';
import { leaveOddState, stateOf } from '../support/host-state.js';
import { difference, flipped, noise, paint, pixelAt, premultiplied, shown } from '../support/pictures.js';
import { reference } from '../support/reference.js';

const picture = noise(23, 16);

/** With attributes, even empty ones, the context is new. */
function setUp(attributes) {
  const gl = attributes ? createContext(attributes) : borrowContext();
  return { gl, pass: createPass(gl), source: upload(gl, picture) };
}

test.each(['nearest', 'lanczos'])('%s leaves no trace and ignores the state that the host left on', (filter) => {
  const gl = createContext();
  const source = upload(gl, picture);
  const target = upload(gl, noise(28, 26));
  const [framebuffer, feedback] = [framebufferOf(gl, target), framebufferOf(gl, source)];
  leaveOddState(gl, source);
  const before = stateOf(gl);
  const expectNoTrace = () => stateOf(gl).forEach((value, index) => expect(value).toBe(before[index]));
  const getError = watch('getError');

  const pass = createPass(gl);
  expectNoTrace();
  pass.render(source, 10, { filter });
  expectNoTrace();
  pass.renderTo(framebuffer, source, 30, { filter, size: { width: 28, height: 26 } });
  expectNoTrace();
  expect(() => pass.renderTo(feedback, source, 30)).toThrow(refusal('invalid-option', 'source.texture'));
  expectNoTrace();
  pass.dispose();
  expectNoTrace();

  expect(getError).not.toHaveBeenCalled();
  expect(gl.getError()).toBe(gl.NO_ERROR);
  const expected = reference(picture, 30, { filter, size: { width: 28, height: 26 } });
  expect(difference(download(gl, target), expected, { weighted: true })).toBeLessThanOrEqual(1);
});

test.each([
  ['nearest', 90],
  ['nearest', -110],
  ['sinc', 110],
])('%s by %d° takes a premultiplied bottom-left sprite from an atlas, with no neighbour', (filter, degrees) => {
  const { gl, pass } = setUp();
  const sprite = flipped(premultiplied(picture));
  const atlas = paint(40, 30, (x, y) =>
    x > 5 && x < 28 && y > 3 && y < 19 ? pixelAt(sprite, x - 5, y - 3) : [255, 0, 0, 255],
  );
  const source = {
    ...upload(gl, atlas),
    origin: 'bottom-left',
    alpha: 'premultiplied',
    rect: { x: 5, y: 3, width: 23, height: 16 },
  };
  const result = pass.render(source, degrees, { filter, background: '#00f8' });
  expect(result).toMatchObject({ origin: 'bottom-left', alpha: 'premultiplied', format: 'rgba8' });
  // The sprite and the expectation are each rounded once more than the reference is.
  const expected = premultiplied(reference(picture, degrees, { filter, background: '#00f8' }));
  expect(difference(flipped(download(gl, result)), expected)).toBeLessThanOrEqual(filter === 'nearest' ? 0 : 2);
});

test.each([
  ['rgba16f', 0.05],
  ['rgba32f', 0.001],
])('%s keeps HDR and negative values', (format, tolerance) => {
  const { gl, pass } = setUp({});
  const floats = paint(23, 16, (x, y) => [x - 12, y / 4, -3, 1], Float32Array);
  const result = pass.render({ ...upload(gl, floats, gl[format.toUpperCase()]), format }, 30, { size: 'crop' });
  expect(difference(download(gl, result), reference(floats, 30, { size: 'crop' }))).toBeLessThan(tolerance);
});

test.each(['rgba16f', 'rgba32f'])('nearest moves %s values untouched', (format) => {
  const { gl, pass } = setUp({});
  const floats = paint(23, 16, (x, y) => [x - 12, y / 4, 1000 - 4 * x * y, (x % 3) / 2], Float32Array);
  const source = { ...upload(gl, floats, gl[format.toUpperCase()]), format };
  for (const degrees of [30, -110]) {
    const options = { filter: 'nearest', background: '#f0f' };
    expect(difference(download(gl, pass.render(source, degrees, options)), reference(floats, degrees, options))).toBe(
      0,
    );
  }
});

test.each(['top-left', 'bottom-left'])('nearest rounds halves alike in every quadrant of a %s target', (origin) => {
  const { gl, pass } = setUp();
  const stored = origin === 'top-left' ? (pixels) => pixels : flipped;
  const source = { ...upload(gl, stored(picture)), origin };
  // With α = ±1/3 or β = ±1/2, or a size of another parity, many lines shift by exactly half a pixel.
  const third = (360 / Math.PI) * Math.atan(1 / 3);
  for (const rest of [30, -30, third, -third]) {
    for (const degrees of [rest, rest + 90, rest + 180, rest - 90]) {
      for (const size of ['expand', { width: 30, height: 31 }, { width: 31, height: 30 }]) {
        const options = { filter: 'nearest', size };
        const result = stored(download(gl, pass.render(source, degrees, options)));
        expect(difference(result, reference(picture, degrees, options))).toBe(0);
      }
    }
  }
});

test('1080p equals the CPU reference across its bands, in at most 96 MB of scratch for all filters', () => {
  const { gl, pass } = setUp();
  const frame = noise(1920, 1080);
  const source = upload(gl, frame);
  const allocations = watch('texStorage3D');
  const target = framebufferOf(gl, upload(gl, { width: 2210, height: 2210, data: null }));
  for (const [filter, degrees] of [
    ['nearest', 45],
    ['nearest', -61],
    ['nearest', 134],
    ['sinc', -61],
    ['cubic', 134],
  ]) {
    const expected = reference(frame, degrees, { filter });
    const { width, height } = pass.renderTo(target, source, degrees, { filter });
    const data = new Uint8Array(4 * width * height);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, data);
    const isExact = filter === 'nearest';
    expect(difference({ width, height, data }, expected, { weighted: !isExact })).toBeLessThanOrEqual(isExact ? 0 : 1);
  }
  const texelBytes = { [gl.RGBA32I]: 16, [gl.RGBA32UI]: 16 };
  const bytes = allocations.mock.calls.map(
    ([, , format, width, height, layers]) => texelBytes[format] * width * height * layers,
  );
  expect(bytes.filter((size) => size > 1e6)).toHaveLength(4);
  expect(bytes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(96e6);
});

test('nearest needs no more than 256 bits from a fragment, in any format', () => {
  const { gl, pass, source } = setUp();
  const floats = paint(23, 16, (x, y) => [x, y, 0, 1], Float32Array);
  const allocations = watch('texStorage3D');
  pass.render(source, 30, { filter: 'nearest' });
  for (const format of ['rgba16f', 'rgba32f']) {
    pass.render({ ...upload(gl, floats, gl[format.toUpperCase()]), format }, 30, { filter: 'nearest' });
  }
  const bits = allocations.mock.calls.map(([, , format, , , layers]) => layers * (format === gl.RGBA16F ? 64 : 128));
  expect(Math.max(...bits)).toBe(256);
});

test.each(['nearest', 'lanczos'])('%s holds when multisampling moves gl_FragCoord off the centre', (filter) => {
  const { gl, pass, source } = setUp();
  const expected = download(gl, pass.render(source, -70, { filter, size: 'crop' }));
  pass.dispose();
  const shaderSource = gl.shaderSource.bind(gl);
  vi.spyOn(gl, 'shaderSource').mockImplementation((shader, text) =>
    shaderSource(shader, text.replaceAll('gl_FragCoord', '(gl_FragCoord + vec4(0.375, -0.125, 0, 0))')),
  );
  const offCentre = createPass(gl).render(source, -70, { filter, size: 'crop' });
  expect(difference(download(gl, offCentre), expected)).toBe(0);
});

test('scratch that has served two shapes serves both from then on', () => {
  const { gl, pass } = setUp();
  const sources = [upload(gl, noise(1500, 2)), upload(gl, noise(1200, 1100))];
  const renderBoth = () => sources.forEach((source) => pass.render(source, 10, { size: { width: 8, height: 8 } }));
  renderBoth();
  const allocations = watch('texStorage3D');
  renderBoth();
  expect(allocations).not.toHaveBeenCalled();
});

test('8-bit work needs no extension, and floats name the one that is missing', () => {
  const { gl, pass, source } = setUp();
  vi.spyOn(gl, 'getExtension').mockReturnValue(null);
  expect(() => pass.render({ ...source, format: 'rgba32f' }, 30)).toThrow(
    refusal('no-webgl2', 'EXT_color_buffer_float'),
  );
  expect(
    difference(download(gl, pass.render(source, 30)), reference(picture, 30), { weighted: true }),
  ).toBeLessThanOrEqual(1);
});

test.each(['nearest', 'lanczos'])("%s's shears take Paeth's factors as u_alpha, u_beta and u_alpha", (filter) => {
  const { gl, pass, source } = setUp();
  const factors = [];
  const drawArrays = gl.drawArrays.bind(gl);
  vi.spyOn(gl, 'drawArrays').mockImplementation((...args) => {
    const program = gl.getParameter(gl.CURRENT_PROGRAM);
    for (const name of ['u_alpha', 'u_beta']) {
      const location = gl.getUniformLocation(program, name);
      if (location) factors.push([name, gl.getUniform(program, location) / 2 ** 30]);
    }
    drawArrays(...args);
  });
  pass.render(source, 45, { filter });
  const alpha = ['u_alpha', expect.closeTo(-0.4142, 4)];
  expect(factors).toEqual([alpha, ['u_beta', expect.closeTo(0.7071, 4)], alpha]);
});

test('a result can be the next source', () => {
  const { gl, pass, source } = setUp();
  const filter = 'nearest';
  const turned = pass.render(pass.render(pass.render(source, 90), -90), 33, { filter });
  expect(difference(download(gl, pass.render(turned, -33, { filter, size: { width: 23, height: 16 } })), picture)).toBe(
    0,
  );
});

test.each([true, false])('the canvas shows it upright when premultipliedAlpha is %s', (premultipliedAlpha) => {
  const { gl, pass, source } = setUp({ premultipliedAlpha, antialias: true });
  const expected = reference(picture, 30);
  Object.assign(gl.canvas, { width: expected.width, height: expected.height });
  pass.renderTo(null, source, 30);
  expect(difference(shown(gl.canvas), expected, { weighted: true })).toBeLessThanOrEqual(2);
});

test('small tiles give the very same bytes', () => {
  const { gl, pass } = setUp();
  const source = upload(gl, noise(150, 140));
  const wholes = ['nearest', 'sinc'].map((filter) => [filter, download(gl, pass.render(source, -52, { filter }))]);
  pass.dispose();
  limitTextures(gl, 256);
  const tiled = createPass(gl);
  const draws = watch('drawArrays');
  for (const [filter, whole] of wholes) {
    draws.mockClear();
    expect(difference(download(gl, tiled.render(source, -52, { filter })), whole)).toBe(0);
    expect(draws.mock.calls.length).toBeGreaterThan(20);
  }
});

test('a device that takes only 256 bits from a fragment gives the very same bytes', () => {
  const { gl, pass } = setUp();
  const source = upload(gl, noise(50, 41));
  const render = (by) =>
    ['linear', 'lanczos', 'sinc'].map((filter) => download(gl, by.render(source, -52, { filter })).data);
  const expected = render(pass);
  pass.dispose();

  const lastFormat = refuseWideScratch(gl);
  expect(render(createPass(gl))).toEqual(expected);
  expect(lastFormat()).toBe(gl.RGBA16I);
});

test('refuses what it cannot do, and works afterwards', () => {
  const { gl, pass, source } = setUp();
  expect(() => pass.render(source, 1, { size: { width: 65_000, height: 1 } })).toThrow(
    refusal('too-large', 'rotate()'),
  );
  expect(() => pass.render({ ...source, rect: { x: 20, y: 0, width: 9, height: 1 } }, 1)).toThrow(
    refusal('invalid-source', 'rect'),
  );
  expect(() => pass.render({ ...source, texture: null }, 1)).toThrow(refusal('invalid-source', 'texture'));
  expect(difference(download(gl, pass.render(source, 0)), picture)).toBe(0);
  pass.dispose();
  expect(() => pass.render(source, 1)).toThrow(refusal('disposed'));
});

test('throws while the context is lost, and works again once it is back', async () => {
  const { gl, pass, source } = setUp();
  const before = download(gl, pass.render(source, 30));
  gl.canvas.addEventListener('webglcontextlost', (event) => event.preventDefault());
  const restore = await loseContext(gl);
  expect(() => pass.render(source, 30)).toThrow(refusal('context-lost'));
  await restore();
  expect(difference(download(gl, pass.render(upload(gl, picture), 30)), before)).toBe(0);
});

test('learns of a loss that a host keeps to itself, and that is over before the next call', async () => {
  const gl = createContext();
  const loser = gl.getExtension('WEBGL_lose_context');
  const keepToItself = (event) => {
    event.preventDefault();
    event.stopImmediatePropagation();
    setTimeout(() => loser.restoreContext());
  };
  gl.canvas.addEventListener('webglcontextlost', keepToItself, { capture: true });
  const pass = createPass(gl);
  const rendered = () => download(gl, pass.render(upload(gl, picture), 30));
  const before = rendered();
  for (let losses = 0; losses < 2; losses++) {
    loser.loseContext();
    await new Promise((resolve) => gl.canvas.addEventListener('webglcontextrestored', resolve, { once: true }));
    expect(difference(rendered(), before)).toBe(0);
  }
});

test('1,000 renders of varying size add no GL objects, and dispose frees them all', () => {
  const gl = createContext();
  const atlas = upload(gl, noise(40, 40));
  const countLive = watchLiveObjects();
  const pass = createPass(gl);
  const render = (n) => pass.render({ ...atlas, rect: { x: 0, y: 0, width: 1 + (n % 40), height: 1 + (n % 37) } }, n);
  render(1);
  const atFirst = countLive();
  for (let n = 0; n < 1000; n++) render(n);
  expect(countLive()).toBe(atFirst);
  pass.dispose();
  expect(countLive()).toBe(0);
});

test('alpha above 1, as additive blending leaves it, does not dim the colour', () => {
  const gl = createContext();
  const bright = upload(
    gl,
    paint(9, 9, () => [0.5, 2, 1, 2], Float32Array),
    gl.RGBA16F,
  );
  const result = createPass(gl).render({ ...bright, format: 'rgba16f', alpha: 'premultiplied' }, 30, {
    size: 'same',
  });
  expect(pixelAt(download(gl, { ...result, format: 'rgba16f' }), 4, 4)).toEqual(
    [0.5, 2, 1, 1].map((value) => expect.closeTo(value, 2)),
  );
});

test('where 32-bit floats cannot be blended, no layer of them is', () => {
  const gl = createContext();
  const getExtension = gl.getExtension.bind(gl);
  vi.spyOn(gl, 'getExtension').mockImplementation((name) => (name === 'EXT_float_blend' ? null : getExtension(name)));
  const indexed = getExtension('OES_draw_buffers_indexed');
  const switches = [true, true, true, true];
  for (const [name, isOn] of [
    ['enableiOES', true],
    ['disableiOES', false],
  ]) {
    const real = indexed?.[name].bind(indexed);
    if (real)
      vi.spyOn(indexed, name).mockImplementation((target, layer) => ((switches[layer] = isOn), real(target, layer)));
  }
  const source = {
    ...upload(
      gl,
      paint(9, 9, () => [1, 1, 1, 1], Float32Array),
      gl.RGBA32F,
    ),
    format: 'rgba32f',
  };
  const seen = new Set();
  const draw = gl.drawArrays.bind(gl);
  vi.spyOn(gl, 'drawArrays').mockImplementation(
    (...args) => (seen.add(indexed ? switches.includes(true) : gl.isEnabled(gl.BLEND)), draw(...args)),
  );
  gl.enable(gl.BLEND);
  createPass(gl).render(source, 20);
  expect([[...seen], gl.isEnabled(gl.BLEND), switches]).toEqual([[false], true, [true, true, true, true]]);
});

test.each([{}, { light: 'linear' }, { scale: 0.4 }, { scale: 0.2 }, { origin: 'bottom-left' }])(
  'with %j, premultiplied bytes keep a glow, and ringing beside it still makes none',
  ({ origin, ...options }) => {
    const gl = borrowContext();
    const isSolid = (x, y) => x > 70 && (x + y) % 14 < 7;
    const colorAt = (x, y) =>
      x < 40 && y < 30 ? [180, 90, 0, 20] : isSolid(x, y) ? [128, 128, 128, 128] : [0, 0, 0, 128];
    const picture = paint(120, 60, colorAt);
    const source = { ...upload(gl, origin ? flipped(picture) : picture), origin, alpha: 'premultiplied' };
    const result = createPass(gl).render(source, 30, options);
    const pixels = origin ? flipped(download(gl, result)) : download(gl, result);
    const at = (x, y) => pixelAt(pixels, ...Object.values(result.plan.toOutput({ x, y })));
    expect(at(18, 14)).toEqual([180, 90, 0, 20].map((level) => expect.toSatisfy((got) => Math.abs(got - level) <= 2)));
    for (let y = 0; y < 60; y++) for (let x = 66; x < 120; x++) expect(at(x, y)[0]).toBeLessThanOrEqual(at(x, y)[3]);
  },
);
