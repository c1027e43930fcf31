// How a smooth shear reads along its line, and writes its group. Its lines are columns if VERTICAL is 1, and else rows.
// It reads the source if FROM_SOURCE is 1, and else the pass before.
// It will `startAt` a pixel's centre, define `filterGroup` by each `tap` from there, and `writeGroup`.

#if FROM_SOURCE
  #include "../common/alpha.glsl"
#endif
#include "missing.glsl"

layout(location = 0) out Texel layers[4];

uniform highp usampler2D u_weights; // A row for each phase, as the bits of floats.

vec4 weightsAt(float x, float y) {
  vec4 weights = uintBitsToFloat(texture(u_weights, vec2(x, y)));
  return COUNTED(weights);
}

const bool IS_VERTICAL = VERTICAL == 1;
const vec2 ALONG = IS_VERTICAL ? vec2(0, 1) : vec2(1, 0);

#if FROM_SOURCE
  #include "../common/source.glsl"
  #include "light.glsl"

  mat3x2 mapping;
  vec2 sourceLine;
  float firstTap;

  void startAt(vec2 centre) {
    mapping = sourceMapping();
    sourceLine = IS_VERTICAL ? columnAt(mapping, centre.x) : rowAt(mapping, centre.y);
    firstTap = IS_VERTICAL ? centre.y : centre.x;
  }

  // Premultiplied, so that colour under zero alpha cannot bleed.
  vec4 tap(float index) {
  #if VERTICAL
    return knownOfSource(toLight(readSource(sourceLine, rowAt(mapping, firstTap + index))));
  #else
    return knownOfSource(toLight(readSource(columnAt(mapping, firstTap + index), sourceLine)));
  #endif
  }

  vec4 inScratchUnits(vec4 sum) { return toScratch(sum); }
#else
  #include "groups.glsl"

  vec3 firstTap;
  uint lift;

  // The pass before grouped its pixels across this pass's lines, so all of a line lies in one layer.
  void startAt(vec2 centre) {
    firstTap = IS_VERTICAL ? sideBySide(centre) : stacked(centre);
    lift = liftOf(IS_VERTICAL ? centre.x : centre.y);
  }

  vec4 tap(float index) {
    vec3 at = firstTap;
    if (IS_VERTICAL) at.y += index * u_pixelSize.y;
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
