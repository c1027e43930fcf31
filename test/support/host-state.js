const CAPABILITIES = 'BLEND CULL_FACE DEPTH_TEST DITHER RASTERIZER_DISCARD SAMPLE_COVERAGE SCISSOR_TEST STENCIL_TEST';
const STORE = 'FLIP_Y_WEBGL PREMULTIPLY_ALPHA_WEBGL ROW_LENGTH SKIP_PIXELS SKIP_ROWS IMAGE_HEIGHT SKIP_IMAGES';
const BINDINGS = `CURRENT_PROGRAM VERTEX_ARRAY_BINDING ARRAY_BUFFER_BINDING PIXEL_UNPACK_BUFFER_BINDING ACTIVE_TEXTURE
  DRAW_FRAMEBUFFER_BINDING READ_FRAMEBUFFER_BINDING VIEWPORT SCISSOR_BOX COLOR_WRITEMASK COLOR_CLEAR_VALUE UNPACK_ALIGNMENT`;

export function leaveOddState(gl, { texture }) {
  for (const name of CAPABILITIES.split(' ')) gl.enable(gl[name]);
  for (const name of STORE.split(' ')) gl.pixelStorei(gl[`UNPACK_${name}`], 1);
  gl.pixelStorei(gl.UNPACK_ALIGNMENT, 8);
  gl.blendFunc(gl.ZERO, gl.ONE);
  gl.cullFace(gl.FRONT_AND_BACK);
  gl.colorMask(false, true, false, true);
  gl.clearColor(1, 0.5, 0, 1);
  gl.viewport(1, 2, 3, 4);
  gl.scissor(2, 2, 1, 1);
  gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, gl.createBuffer());
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.bindVertexArray(gl.createVertexArray());
  gl.enableVertexAttribArray(0);
  for (const unit of [0, 1, 2]) {
    gl.activeTexture(gl.TEXTURE0 + unit);
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, gl.createTexture());
    gl.bindSampler(unit, gl.createSampler());
  }
}

export function stateOf(gl) {
  const names = [
    ...CAPABILITIES.split(' '),
    ...STORE.split(' ').map((name) => `UNPACK_${name}`),
    ...BINDINGS.split(/\s+/),
  ];
  const values = names.map((name) => gl.getParameter(gl[name]));
  for (const unit of [0, 1, 2]) {
    gl.activeTexture(gl.TEXTURE0 + unit);
    values.push(
      ...[gl.TEXTURE_BINDING_2D, gl.TEXTURE_BINDING_2D_ARRAY, gl.SAMPLER_BINDING].map((name) => gl.getParameter(name)),
    );
  }
  values.push(gl.getTexParameter(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER));
  return values.map((value) => (value?.length ? String(value) : value));
}
