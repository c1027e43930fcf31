// Copies a picture. It is one of three kinds:
//   PLAIN      samples it, as any pass of three.js's composer does.
//   TO_OUTPUT  also converts it to the target's colour space, as any pass of the pmndrs composer does.
//   BY_TEXEL   takes each texel as it is, whatever the texture's filters.
uniform highp sampler2D u_picture;
uniform bool u_decodes; // three.js uploads an sRGB video as plain bytes, and leaves its curve to the shader.
varying vec2 v_place;

void main() {
#ifdef BY_TEXEL
  vec4 texel = texelFetch(u_picture, min(ivec2(gl_FragCoord.xy), textureSize(u_picture, 0) - 1), 0);
  vec3 light = mix(pow((abs(texel.rgb) + 0.055) / 1.055, vec3(2.4)), texel.rgb / 12.92, lessThan(texel.rgb, vec3(0.04045)));
  gl_FragColor = u_decodes ? vec4(light, texel.a) : texel;
#else
  gl_FragColor = texture2D(u_picture, v_place);
#endif
#ifdef TO_OUTPUT
  #include <colorspace_fragment>
#endif
}
