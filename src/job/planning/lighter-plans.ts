import { channelsFor, type Content } from '../../pixels/channels.js';
import { inChannels, knownContentOf, type PatchReader } from '../../pixels/patch-reader.js';
import { isEndless } from '../../plan/edges.js';
import { nameOf, plainHalving } from '../../plan/halvings.js';
import type { JobPlan } from '../running/run-job.js';

// The same result from fewer bytes, where a file's own form allows it.

/** What a plan's result is known to hold: what its source does, and its background if any may show. */
export function contentAfter({ rotation: { layout, edges, background }, source }: JobPlan): Content {
  const known = knownContentOf(source);
  if (layout.showsNoBackground || isEndless(edges)) return known;
  const [r, g, b, a] = background;
  return { isGrey: known.isGrey && r === g && g === b, isOpaque: known.isOpaque && a === 1 };
}

/**
 * A file is planned as RGBA, but one that stays grey is turned as grey. Colour stays RGBA, which is one vector on the CPU and one
 * texel on the GPU. `own` is the plan's source in the file's own channels.
 */
export function inFewestChannels(plan: JobPlan, own: PatchReader | undefined): JobPlan {
  const content = contentAfter(plan);
  return own && content.isGrey ? { ...plan, source: inChannels(own, channelsFor(content)) } : plan;
}

/** Leaves the first halving to a source that can do it on its planes. That is not exact, so it is for a lossy result alone. */
export function fromHalvedPlanes(plan: JobPlan): JobPlan {
  const { rotation, source } = plan;
  const [first, ...resizes] = rotation.resizes;
  const isPlain = first?.kind === 'halve' && nameOf(first) === nameOf(plainHalving(source.size));
  return isPlain && source.halved ? { rotation: { ...rotation, resizes }, source: source.halved } : plan;
}
