import type { InputVideoTrack } from 'mediabunny';

const BT_601 = { primaries: 'smpte170m', transfer: 'smpte170m', matrix: 'smpte170m' } as const;
const HIGH_DEFINITION_HEIGHT = 720;

/**
 * Players take standard-definition video with no colour tags to be BT.601. Mediabunny would decode it as BT.709,
 * and has no option for this, so the track is made to say what a player assumes.
 */
export async function decodeAsPlayersDo(track: InputVideoTrack): Promise<void> {
  const config = await track.getDecoderConfig();
  if (!config || config.colorSpace?.matrix || (await track.getCodedHeight()) >= HIGH_DEFINITION_HEIGHT) return;
  const colorSpace = { ...BT_601, fullRange: config.colorSpace?.fullRange ?? false };
  track.getDecoderConfig = async () => ({ ...config, colorSpace });
}
