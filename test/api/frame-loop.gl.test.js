import { RotationPass } from 'shear-rotate';
import { createViewer } from 'virtual:embedding/6';
import { beforeEach, describe, expect, test } from 'vitest';
import { refusal } from '../support/cases.js';
import {
  borrowContext,
  callsOf,
  createContext,
  createPass,
  download,
  framebufferOf,
  isCostly,
  isQuery,
  loseContext,
  tamper,
  upload,
  watch,
  watchLiveObjects,
} from '../support/gl.js';
import { leaveOddState, stateOf } from '../support/host-state.js';
import { asFloats, difference, flipped, noise, paint } from '../support/pictures.js';
import { reference } from '../support/reference.js';

const TRUSTING = { restoreState: false };
const VIEW = { width: 40, height: 30 };
const picture = noise(201, 150);
const gap = (pixels, ...request) => difference(pixels, reference(...request), { weighted: true });

function sourceIn(gl, format) {
  const internal = { srgb8: 'SRGB8_ALPHA8' }[format] ?? format.toUpperCase();
  return { ...upload(gl, format.endsWith('8') ? picture : asFloats(picture), gl[internal]), format };
}

function targetIn(gl, size = VIEW) {
  const target = upload(gl, { ...size, data: null });
  return { ...target, framebuffer: framebufferOf(gl, target) };
}

describe('with restoreState: false', () => {
  test.each(['rgba8', 'srgb8', 'rgba16f'])('no frame of %s makes a query, at any angle, scale or target', (format) => {
    const gl = borrowContext();
    const [pass, source, { framebuffer }] = [createPass(gl, TRUSTING), sourceIn(gl, format), targetIn(gl)];
    const frames = (angles) => {
      for (const degrees of angles)
        for (const scale of [1, 0.2]) {
          pass.render(source, degrees, { scale });
          for (const target of [framebuffer, null]) pass.renderTo(target, source, degrees, { scale, size: VIEW });
        }
    };
    frames([30]);
    expect(callsOf(gl, () => frames([0, 7, 90, -135])).filter(isQuery)).toEqual([]);
  });

  test.each(['nearest', 'lanczos'])(
    '%s is right from any state, and leaves no sampler or vertex array bound',
    (filter) => {
      const gl = createContext();
      const [source, target] = [upload(gl, picture), targetIn(gl)];
      const options = { filter, size: VIEW, scale: 0.2 };
      const pass = createPass(gl, TRUSTING);
      leaveOddState(gl, source);
      const result = pass.render(source, 30, options);
      leaveOddState(gl, source);
      const clip = gl.getExtension('EXT_clip_control');
      clip?.clipControlEXT(clip.UPPER_LEFT_EXT, clip.ZERO_TO_ONE_EXT);
      pass.renderTo(target.framebuffer, source, 30, options);

      for (const drawn of [result, target])
        expect(gap(download(gl, drawn), picture, 30, options)).toBeLessThanOrEqual(1);
      const left = [gl.SAMPLER_BINDING, gl.VERTEX_ARRAY_BINDING].map((name) => gl.getParameter(name));
      expect([left, gl.getError()]).toEqual([[null, null], gl.NO_ERROR]);
    },
  );

  test('it throws while the context is lost, and works again once it is back', async () => {
    const gl = createContext();
    const [pass, source] = [createPass(gl, TRUSTING), { ...upload(gl, picture), version: 1 }];
    const before = download(gl, pass.render(source, 30, { scale: 0.2 }));
    gl.canvas.addEventListener('webglcontextlost', (event) => event.preventDefault());
    const lost = loseContext(gl);
    expect(() => pass.render(source, 30)).toThrow(refusal('context-lost'));
    await (
      await lost
    )();
    const again = pass.render({ ...upload(gl, picture), version: 1 }, 30, { scale: 0.2 });
    expect(difference(download(gl, again), before)).toBe(0);
  });

  test('bad settings are named', () => {
    const gl = borrowContext();
    expect(() => new RotationPass(gl, { restoreState: 0 })).toThrow(refusal('invalid-option', 'restoreState'));
    expect(() => new RotationPass(gl, { restore: false })).toThrow(refusal('invalid-option', '"restore"'));
  });
});

test.each([
  ['rgba8', { size: 'same' }, undefined],
  ['srgb8', { size: VIEW, scale: 0.2 }, 1],
  ['rgba16f', { size: VIEW, scale: 0.2, light: 'linear' }, undefined],
])('after prepare for %s with %j, the first frames make and ask nothing', async (format, options, version) => {
  const gl = createContext();
  const [pass, source] = [createPass(gl, TRUSTING), { ...sourceIn(gl, format), version }];
  leaveOddState(gl, source);
  const before = stateOf(gl);
  await pass.prepare(source, options);
  stateOf(gl).forEach((value, index) => expect(value).toBe(before[index]));
  const calls = callsOf(gl, () => [33, 0, 90, -140].forEach((degrees) => pass.render(source, degrees, options)));
  expect(calls.filter((name) => isCostly(name) || isQuery(name))).toEqual([]);
});

test('prepare leaves the last result as it was', async () => {
  const gl = borrowContext();
  const [pass, source] = [createPass(gl), upload(gl, picture)];
  const result = pass.render(source, 30);
  await pass.prepare(source);
  expect(gap(download(gl, result), picture, 30)).toBeLessThanOrEqual(1);
});

test('passes on one context share programs and scratch, and disposing of one harms no other', () => {
  const gl = borrowContext();
  const [source, target] = [upload(gl, picture), targetIn(gl)];
  const countLive = watchLiveObjects();
  const [first, second] = [createPass(gl), createPass(gl, TRUSTING)];
  const draw = (pass, degrees) => pass.renderTo(target.framebuffer, source, degrees, { size: VIEW, scale: 0.3 });
  draw(first, 10);
  expect(callsOf(gl, () => draw(second, 20)).filter(isCostly)).toEqual([]);
  first.dispose();
  first.dispose();
  expect(callsOf(gl, () => draw(second, 30)).filter(isCostly)).toEqual([]);
  expect(gap(download(gl, target), picture, 30, { size: VIEW, scale: 0.3 })).toBeLessThanOrEqual(1);
  second.dispose();
  expect(countLive()).toBe(0);
});

describe('with a version', () => {
  const drawsOf = (gl, work) => callsOf(gl, work).filter((name) => name === 'drawArrays').length;

  test('each texture is halved once for each version, and gives the pixels that it gives without', () => {
    const gl = borrowContext();
    const pass = createPass(gl);
    const sources = [picture, flipped(picture)].map((pixels) => upload(gl, pixels));
    const optionsAt = (x) => ({ size: { width: 12, height: 9 }, scale: 0.1, center: { x, y: 70 } });
    const draws = (version, x) =>
      sources.map((source) => drawsOf(gl, () => pass.render({ ...source, version }, 30, optionsAt(x))));
    const unkept = draws(undefined, 100);
    expect(draws(0, 100)).toEqual(unkept);
    expect(draws(0, 100)).toEqual(unkept.map((count) => count - 2));
    expect(draws('new', 100)).toEqual(unkept);

    for (const source of sources) {
      const [kept, fresh] = ['new', undefined].map((version) =>
        download(gl, pass.render({ ...source, version }, 30, optionsAt(31))),
      );
      expect(difference(kept, fresh)).toBe(0);
    }
  });

  test('no level is stale after a new version, or under other options, or for another part of the texture', () => {
    const gl = borrowContext();
    const [pass, texture] = [createPass(gl), upload(gl, flipped(picture))];
    pass.render({ ...texture, version: 1 }, 30, { scale: 0.15 });
    gl.bindTexture(gl.TEXTURE_2D, texture.texture);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 201, 150, gl.RGBA, gl.UNSIGNED_BYTE, picture.data);
    for (const [traits, turn, options] of [
      [{}, 30, { scale: 0.15 }],
      [{}, 120, { scale: 0.15, flip: 'horizontal' }],
      [{}, 30, { scale: 0.15, light: 'linear' }],
      [{}, 30, { scale: 0.15, edges: 'mirror' }],
      [{}, [0.1, 0.02, 0, 0.9, 0, 0], {}],
      [{}, 30, { scale: 0.04 }],
      [{ origin: 'bottom-left' }, 30, { scale: 0.15 }],
      [{ alpha: 'premultiplied' }, 30, { scale: 0.15 }],
      [{ rect: { x: 0, y: 0, width: 100, height: 90 } }, 30, { scale: 0.15 }],
      [{ rect: { x: 50, y: 9, width: 100, height: 90 } }, 30, { scale: 0.15 }],
    ]) {
      const [kept, fresh] = [2, undefined].map((version) =>
        download(gl, pass.render({ ...texture, ...traits, version }, turn, options)),
      );
      expect(difference(kept, fresh), JSON.stringify([traits, options])).toBe(0);
    }
  });

  test('kept levels stay under 128 MiB, do not churn when more are drawn, and go with their pass', () => {
    const gl = createContext();
    const [pass, other] = [createPass(gl), createPass(gl)];
    // Reads are clamped to the texture, so a small one stands in for 16 megapixels, whose levels take 22 MB.
    const sources = Array.from({ length: 8 }, () => ({ ...upload(gl, noise(1, 1)), width: 4096, height: 4096 }));
    // Only allocations matter here, and a software renderer would take many seconds over the draws.
    tamper('drawArrays', () => {});
    const frame = (by, version) =>
      sources.forEach((source) => by.renderTo(null, { ...source, version }, 30, { size: VIEW, scale: 0.3 }));
    frame(other, undefined);

    const [countLive, allocations] = [watchLiveObjects(), watch('texImage2D')];
    frame(pass, 1);
    const bytes = allocations.mock.calls.reduce((sum, [, , , width, height]) => sum + 4 * width * height, 0);
    expect(bytes).toBeGreaterThan(100e6);
    expect(bytes).toBeLessThanOrEqual(2 ** 27);
    expect(callsOf(gl, () => frame(pass, 1)).filter(isCostly)).toEqual([]);
    pass.dispose();
    expect(countLive()).toBe(0);
  });
});

describe('for a tiling GPU', () => {
  // With this clock, invalidating costs nothing.
  beforeEach(() => void tamper('now', () => 0, performance));

  test.each(['nearest', 'lanczos', 'finest'])('%s reads nothing that it has invalidated', (filter) => {
    const gl = borrowContext();
    const [pass, source, target] = [createPass(gl), upload(gl, picture), targetIn(gl)];
    const frames = () =>
      [{}, { scale: 0.15 }, { scale: 0.15 }].flatMap((options, version) => {
        const result = download(
          gl,
          pass.render({ ...source, version: version || undefined }, -52, { filter, ...options }),
        );
        pass.renderTo(target.framebuffer, source, 9, { filter, size: { width: 9, height: 9 }, ...options });
        return [result, download(gl, target)];
      });
    const expected = frames();

    // A desktop keeps such pixels, and a phone may leave anything there.
    const spoil = tamper('invalidateFramebuffer', (_, __, attachments) => {
      const layer = [gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE];
      const type = gl.getFramebufferAttachmentParameter(...layer);
      const clear = { [gl.INT]: 'clearBufferiv', [gl.UNSIGNED_INT]: 'clearBufferuiv' }[type] ?? 'clearBufferfv';
      attachments.forEach((_, index) => gl[clear](gl.COLOR, index, [0x12345678, 0x7654321, 0x1357913, 0x2468024]));
    });
    expect(frames().map((result, index) => difference(result, expected[index]))).toEqual(Array(6).fill(0));
    expect(spoil).toHaveBeenCalled();
  });

  test('each pass into scratch or the result starts with an invalidation, and scratch ends with one', () => {
    const gl = borrowContext();
    const [pass, source] = [createPass(gl, TRUSTING), upload(gl, picture)];
    pass.render(source, 1);
    const calls = callsOf(gl, () => pass.render(source, 30)).filter((name) => /^(invalidate|drawArrays)/.test(name));
    expect(calls.map((name) => name[0]).join('')).toMatch(/^i(id){3}d+ii$/);
  });

  test('scratch is left alone where invalidating it takes long, and by a sprite that uses little of it', () => {
    const gl = borrowContext();
    const [large, sprite] = [picture, noise(9, 9)].map((pixels) => upload(gl, pixels));
    const invalidations = (pass, source) =>
      callsOf(gl, () => pass.renderTo(null, source, 30)).filter((name) => name === 'invalidateFramebuffer').length;
    const quick = createPass(gl);
    quick.render(large, 1);
    expect([invalidations(quick, large), invalidations(quick, sprite)]).toEqual([5, 0]);
    quick.dispose();

    const spy = watch('invalidateFramebuffer');
    performance.now.mockImplementation(() => 5 * spy.mock.calls.length);
    const slow = createPass(gl);
    slow.render(large, 1);
    expect(invalidations(slow, large)).toBe(0);
  });

  test('a 4K frame takes four tiles at 30°, in at most 64 MB, with no seam', () => {
    const gl = borrowContext();
    const frame = noise(3840, 2160, 255);
    const [pass, source] = [createPass(gl, TRUSTING), upload(gl, frame)];
    const [allocations, discards] = [watch('texStorage3D'), watch('invalidateFramebuffer')];
    // A scale takes the scratch at once, and a quarter turn is a mere copy.
    pass.renderTo(null, source, 0, { size: 'same', scale: 1 });
    discards.mockClear();
    const result = pass.render(source, 30, { size: 'same' });
    expect(discards).toHaveBeenCalledTimes(1 + 4 * 3 + 2);
    const sizes = allocations.mock.calls.slice(-2).map(([, , , width, height, layers]) => 16 * width * height * layers);
    expect(sizes[0] + sizes[1]).toBeLessThanOrEqual(64e6);
    expect(gap(download(gl, result), frame, 30, { size: 'same' })).toBeLessThanOrEqual(1);
  });
});

test("the manual's frame loop asks nothing, follows a change, and does not ring around a lamp", async () => {
  const gl = createContext();
  gl.getExtension('EXT_color_buffer_float');
  const lamp = (light) =>
    paint(
      200,
      150,
      (x, y) => (Math.hypot(x - 100, y - 75) < 20 ? [light, light, light, 1] : [0.2, 0.2, 0.2, 1]),
      Float32Array,
    );
  const [source, target] = [lamp(100), { ...VIEW, data: null }].map((pixels) => upload(gl, pixels, gl.RGBA16F));
  const framebuffer = framebufferOf(gl, target);
  const draw = await createViewer(gl, source, framebuffer, VIEW);
  const reds = () => download(gl, { ...target, format: 'rgba16f' }).data.filter((_, index) => index % 4 === 0);

  expect(callsOf(gl, () => draw(30, 0.4, 0)).filter((name) => isQuery(name) || isCostly(name))).toEqual([]);
  expect(Math.min(...reds())).toBeGreaterThan(0.1);
  gl.bindTexture(gl.TEXTURE_2D, source.texture);
  draw(30, 0.2, 0);
  gl.bindTexture(gl.TEXTURE_2D, source.texture);
  gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 200, 150, gl.RGBA, gl.FLOAT, lamp(2).data);
  draw(30, 0.2, 1);
  expect(Math.max(...reds())).toBeLessThan(3);
});
