import { describe, expect, test } from 'vitest';
import { refusal, SMOOTH } from '../support/cases.js';
import { borrowContext, createContext, createPass, download, framebufferOf, upload } from '../support/gl.js';
import { asFloats, difference, noise, paint, shown } from '../support/pictures.js';
import { reference } from '../support/reference.js';

const picture = noise(23, 16);

function setUp() {
  const gl = borrowContext();
  return { gl, pass: createPass(gl), source: upload(gl, picture) };
}

function textureOf(gl, kind, format) {
  const texture = gl.createTexture();
  gl.bindTexture(gl[kind], texture);
  if (format && /ARRAY|3D/.test(kind)) gl.texStorage3D(gl[kind], 1, gl[format], 32, 32, 2);
  else if (format) gl.texStorage2D(gl[kind], 1, gl[format], 32, 32);
  return { texture, width: 32, height: 32 };
}

function drawingInto(gl, buffers) {
  const framebuffer = framebufferOf(gl, textureOf(gl, 'TEXTURE_2D', 'RGBA8'));
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.framebufferTexture2D(
    gl.FRAMEBUFFER,
    gl.COLOR_ATTACHMENT1,
    gl.TEXTURE_2D,
    textureOf(gl, 'TEXTURE_2D', 'RGBA8').texture,
    0,
  );
  gl.drawBuffers(buffers.map((name) => gl[name]));
  return framebuffer;
}

test.each([
  [
    'nothing at',
    (gl) => (gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer()), gl.getParameter(gl.FRAMEBUFFER_BINDING)),
  ],
  ['incomplete', (gl) => framebufferOf(gl, textureOf(gl, 'TEXTURE_2D'))],
  ['integer', (gl) => framebufferOf(gl, textureOf(gl, 'TEXTURE_2D', 'RGBA8UI'))],
  ['NONE', (gl) => drawingInto(gl, ['NONE'])],
  ['more than one', (gl) => drawingInto(gl, ['COLOR_ATTACHMENT0', 'COLOR_ATTACHMENT1'])],
])('a target that cannot take the picture is refused with "%s", and no GL error', (text, make) => {
  const { gl, pass, source } = setUp();
  expect(() => pass.renderTo(make(gl), source, 30)).toThrow(refusal('invalid-option', text));
  expect(gl.getError()).toBe(gl.NO_ERROR);
});

test.each([
  ['TEXTURE_CUBE_MAP', 'RGBA8', 'cube'],
  ['TEXTURE_2D_ARRAY', 'RGBA8', 'array'],
  ['TEXTURE_3D', 'RGBA8', '3-D'],
  ['TEXTURE_2D', 'RGBA16I', 'integer'],
])('a %s of %s is refused as the source', (kind, format, text) => {
  const { gl, pass, source } = setUp();
  expect(() => pass.render(textureOf(gl, kind, format), 30)).toThrow(refusal('invalid-source', text));
  expect(difference(download(gl, pass.render(source, 0)), picture)).toBe(0);
});

test.each([30, 90])(
  "a result that the host deletes is made anew at %d°, and the host's own textures are spared",
  (degrees) => {
    const { gl, pass, source } = setUp();
    const filter = 'nearest';
    gl.deleteTexture(pass.render(source, 30, { filter }).texture);
    const own = upload(gl, noise(9, 9));
    gl.activeTexture(gl.TEXTURE1);
    gl.bindTexture(gl.TEXTURE_2D, own.texture);
    expect(
      difference(download(gl, pass.render(source, degrees, { filter })), reference(picture, degrees, { filter })),
    ).toBe(0);
    expect([
      difference(download(gl, own), noise(9, 9)),
      difference(download(gl, source), picture),
      gl.getError(),
    ]).toEqual([0, 0, gl.NO_ERROR]);
  },
);

test.each(['rgba8', 'rgba16f'])(
  '%s is right under the state of every extension that the browser has, and leaves it as it was',
  (format) => {
    const gl = createContext();
    const pixels = format === 'rgba8' ? picture : asFloats(noise(23, 16, 255));
    const source = { ...upload(gl, pixels, gl[format.toUpperCase()]), format };
    const expected = download(gl, createPass(gl).render(source, 30));

    const [indexed, clip, polygons, distances] = [
      'OES_draw_buffers_indexed',
      'EXT_clip_control',
      'WEBGL_polygon_mode',
      'WEBGL_clip_cull_distance',
    ].map((name) => gl.getExtension(name));
    for (const buffer of [0, 2]) {
      indexed.enableiOES(gl.BLEND, buffer);
      indexed.blendFunciOES(buffer, gl.ZERO, gl.ONE);
      indexed.colorMaskiOES(buffer + 1, false, true, false, true);
    }
    clip?.clipControlEXT(clip.UPPER_LEFT_EXT, clip.ZERO_TO_ONE_EXT);
    polygons?.polygonModeWEBGL(gl.FRONT_AND_BACK, polygons.LINE_WEBGL);
    if (distances) gl.enable(distances.CLIP_DISTANCE3_WEBGL);
    const state = () => [
      gl.isEnabled(gl.BLEND),
      [0, 1, 2, 3].map((buffer) =>
        [gl.COLOR_WRITEMASK, gl.BLEND_SRC_RGB, gl.BLEND_DST_ALPHA].map((name) => gl.getIndexedParameter(name, buffer)),
      ),
      clip && [gl.getParameter(clip.CLIP_ORIGIN_EXT), gl.getParameter(clip.CLIP_DEPTH_MODE_EXT)],
      polygons && gl.getParameter(polygons.POLYGON_MODE_WEBGL),
      distances && gl.isEnabled(distances.CLIP_DISTANCE3_WEBGL),
    ];
    const before = state();
    // WebGL cannot say which buffers blend, so that must be left alone.
    const calls = [];
    for (const name of ['enable', 'disable']) {
      const real = gl[name].bind(gl);
      gl[name] = (capability) => (calls.push(capability), real(capability));
    }
    expect(difference(download(gl, createPass(gl).render(source, 30)), expected)).toBe(0);
    expect([state(), calls.includes(gl.BLEND), gl.getError()]).toEqual([before, false, gl.NO_ERROR]);
  },
);

describe('srgb8', () => {
  const ramp = paint(64, 48, (x, y) => [(x - 0.5 + 64 * (y - 0.5)) % 256, x / 4, y / 4, 255]);
  const inSrgb = (gl, pixels) => ({ ...upload(gl, pixels, gl.SRGB8_ALPHA8), format: 'srgb8' });

  test('all 256 levels come back exactly under nearest', () => {
    const { gl, pass } = setUp();
    for (const degrees of [33, 90]) {
      const options = { filter: 'nearest', background: '#03468a80' };
      const turned = pass.render(inSrgb(gl, ramp), degrees, options);
      expect([turned.format, difference(download(gl, turned), reference(ramp, degrees, options))]).toEqual([
        'srgb8',
        0,
      ]);
      expect(
        difference(
          download(gl, pass.render(turned, -degrees, { filter: 'nearest', size: { width: 64, height: 48 } })),
          ramp,
        ),
      ).toBe(0);
    }
  });

  test.each(SMOOTH)('%s gives the bytes that it gives for rgba8, darks included', (filter) => {
    const { gl, pass } = setUp();
    for (const scale of [1, 0.3, 3]) {
      const options = { filter, scale, background: '#036' };
      const expected = download(gl, pass.render(upload(gl, ramp), 33, options));
      expect(difference(download(gl, pass.render(inSrgb(gl, ramp), 33, options)), expected)).toBeLessThanOrEqual(1);
    }
  });

  test('a target of plain bytes and the canvas get the stored values, and one of floats gets light', () => {
    const { gl, pass } = setUp();
    const source = inSrgb(gl, ramp);
    for (const internal of [gl.RGBA8, gl.SRGB8_ALPHA8]) {
      const target = upload(gl, noise(64, 48), internal);
      pass.renderTo(framebufferOf(gl, target), source, 0);
      expect(difference(download(gl, target), ramp)).toBe(0);
    }
    Object.assign(gl.canvas, { width: 64, height: 48 });
    pass.renderTo(null, source, 0);
    expect(difference(shown(gl.canvas), ramp)).toBe(0);

    gl.getExtension('EXT_color_buffer_float');
    const floats = { ...upload(gl, asFloats(ramp), gl.RGBA32F), format: 'rgba32f' };
    pass.renderTo(framebufferOf(gl, floats), source, 0);
    expect(download(gl, floats).data[4 * 128]).toBeCloseTo(0.2159, 3);
  });
});
