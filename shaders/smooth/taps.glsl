// How a smooth shear reads along its line, and writes its group. PASS is 1, 2 or 3.
// It will `startAt` a pixel's centre, define `filterGroup` by each `tap` from there, and `writeGroup`.

#if PASS == 1
  #include "../common/alpha.glsl"
#endif
#include "missing.glsl"

layout(location = 0) out Texel layers[4];

uniform highp usampler2D u_weights; // A row for each phase, as the bits of floats.

vec4 weightsAt(float x, float y) {
  vec4 weights = uintBitsToFloat(texture(u_weights, vec2(x, y)));
  return COUNTED(weights);
}

const vec2 ALONG = PASS == 2 ? vec2(0, 1) : vec2(1, 0);

#if PASS == 1
  #include "../common/source.glsl"
  #include "light.glsl"

  mat3x2 mapping;
  vec2 row;
  float firstTap;

  void startAt(vec2 centre) { mapping = sourceMapping(), row = rowAt(mapping, centre.y), firstTap = centre.x; }

  // Premultiplied, so that colour under zero alpha cannot bleed.
  vec4 tap(float index) { return knownOfSource(toLight(readSource(columnAt(mapping, firstTap + index), row))); }

  vec4 inScratchUnits(vec4 sum) { return toScratch(sum); }
#else
  #include "groups.glsl"

  vec3 firstTap;
  uint lift;

  // The pass before grouped its pixels across this pass's lines, so all of a line lies in one layer.
  void startAt(vec2 centre) {
    firstTap = PASS == 2 ? sideBySide(centre) : stacked(centre);
    lift = liftOf(PASS == 2 ? centre.x : centre.y);
  }

  vec4 tap(float index) {
    vec3 at = firstTap;
    if (PASS == 2) at.y += index * u_pixelSize.y;
    else at.x += index * u_pixelSize.x;
    return knownOfScratch(load(at, lift));
  }

  vec4 inScratchUnits(vec4 sum) { return sum; }
#endif

#ifdef LINEAR_LIGHT
  #include "limiter.glsl"
#endif

// Pixels go four at a time, as the columns of a matrix. A group of four has only the first.
mat4 firstFour, lastFour;

void filterGroup();

void writeGroup() {
  filterGroup();
#ifdef LARGEST_FLOAT
  mat4 values = firstFour;
  firstFour = mat4(0.0);
  isCounting = hasMetMissing;
  if (isCounting) filterGroup();
  #define LAYER(n) marked(values[n], firstFour[n], MISSING)
#elif GROUP == 8
  #define LAYER(n) store(inScratchUnits(firstFour[n]), inScratchUnits(lastFour[n]))
#else
  #define LAYER(n) store(inScratchUnits(firstFour[n]))
#endif
  layers[0] = LAYER(0);
  layers[1] = LAYER(1);
  layers[2] = LAYER(2);
  layers[3] = LAYER(3);
}
