import alpha from '../../../shaders/common/alpha.glsl?raw';
import lineShift from '../../../shaders/common/line-shift.glsl?raw';
import source from '../../../shaders/common/source.glsl?raw';
import target from '../../../shaders/common/target.glsl?raw';
import missing from '../../../shaders/smooth/missing.glsl?raw';
import stacks from '../../../shaders/nearest/stacks.glsl?raw';
import coverage from '../../../shaders/smooth/coverage.glsl?raw';
import glow from '../../../shaders/smooth/glow.glsl?raw';
import groups from '../../../shaders/smooth/groups.glsl?raw';
import headroom from '../../../shaders/smooth/headroom.glsl?raw';
import light from '../../../shaders/smooth/light.glsl?raw';
import limiter from '../../../shaders/smooth/limiter.glsl?raw';
import srgb from '../../../shaders/common/srgb.glsl?raw';
import taps from '../../../shaders/smooth/taps.glsl?raw';
import wrap from '../../../shaders/common/wrap.glsl?raw';

// GLSL has no `#include`, and no way to be given defines. This supplies both.

const INCLUDES: Record<string, string> = {
  alpha,
  coverage,
  glow,
  groups,
  headroom,
  light,
  limiter,
  'line-shift': lineShift,
  missing,
  source,
  srgb,
  stacks,
  taps,
  target,
  wrap,
};

/** Those that are `undefined` are left out. */
export type Defines = Record<string, string | number | boolean | undefined>;

export function preprocess(shader: string, defines: Defines): string {
  const lines = Object.entries(defines).map(([key, value]) => (value === undefined ? '' : `\n#define ${key} ${value}`));
  return withIncludes(shader).replace(/^#version.*/, (version) => version + lines.join(''));
}

function withIncludes(text: string): string {
  return text.replace(/^ *#include ".*?([\w-]+)\.glsl"/gm, (_, name: string) => withIncludes(INCLUDES[name]!));
}
