import type { Color } from '../plan/edges.js';

/** What planes made from RGB are tagged with. Every encoder takes it as it is. */
export const BT_709: VideoColorSpaceInit = { primaries: 'bt709', transfer: 'bt709', matrix: 'bt709', fullRange: false };

/** Red's and blue's shares of luma, by matrix. Any other is BT.601, as browsers show an untagged frame. */
const LUMA_SHARES: Record<string, [red: number, blue: number]> = {
  bt709: [0.2126, 0.0722],
  'bt2020-ncl': [0.2627, 0.0593],
};

export function lumaSharesOf({ matrix }: VideoColorSpaceInit): [red: number, green: number, blue: number] {
  const [red, blue] = LUMA_SHARES[matrix ?? ''] ?? [0.299, 0.114];
  return [red, 1 - red - blue, blue];
}

/** A colour's samples in the first three planes of a frame, not rounded. */
export function samplesOf([r, g, b]: Color, tags: VideoColorSpaceInit, bits: number): [number, number, number] {
  const [unit, full] = [2 ** (bits - 8), 2 ** bits - 1];
  const luma = (share: number): number => (tags.fullRange ? full * share : unit * (16 + 219 * share));
  const chroma = (share: number): number => 128 * unit + (tags.fullRange ? full : 224 * unit) * share;
  if (tags.matrix === 'rgb') return [luma(g), luma(b), luma(r)];
  const [red, green, blue] = lumaSharesOf(tags);
  const y = red * r + green * g + blue * b;
  return [luma(y), chroma((b - y) / (2 * (1 - blue))), chroma((r - y) / (2 * (1 - red)))];
}
