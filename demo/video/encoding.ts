import {
  canEncodeVideo,
  getFirstEncodableVideoCodec,
  Quality,
  type EncodedPacket,
  type InputVideoTrack,
  type OutputFormat,
  type VideoEncodingConfig,
  type VideoSample,
} from 'mediabunny';

const TEN_BITS = { codec: 'vp9', fullCodecString: 'vp09.02.51.10' } as const;

const NO_PLANES =
  'This clip is HDR, but this browser gives its frames only in 8-bit RGB. The export is not HDR, and may look washed out.';
const NO_ENCODER = 'This browser cannot encode 10 bits, so the export has 8 and may show bands.';

/** Chooses an encoder for frames like `turned`, which came from `track`, and warns of what the export loses. */
export async function encodingFor(
  turned: VideoSample,
  track: InputVideoTrack,
  format: OutputFormat,
  onWarning: (message: string) => void,
): Promise<VideoEncodingConfig> {
  const quality = new Quality('high');
  const needs = { width: turned.codedWidth, height: turned.codedHeight, quality };
  const isHdr = (transfer: string | null | undefined): boolean => transfer === 'hlg' || transfer === 'pq';
  if (isHdr((await track.getColorSpace()).transfer) && !isHdr(turned.colorSpace.transfer)) onWarning(NO_PLANES);
  if (/P1[02]$/.test(turned.format ?? '')) {
    if (await canEncodeVideo(TEN_BITS.codec, { ...needs, ...TEN_BITS })) return { ...TEN_BITS, quality };
    onWarning(NO_ENCODER);
  }
  const codec = await getFirstEncodableVideoCodec(format.getSupportedVideoCodecs(), needs);
  if (!codec) throw new Error('this browser cannot encode its video.');
  const isVp9In709 = codec === 'vp9' && turned.colorSpace.matrix === 'bt709';
  return { codec, quality, ...(isVp9In709 && { onEncodedPacket: nameBt709 }) };
}

/**
 * Firefox leaves the matrix out of a VP9 key frame, and ffmpeg then takes it for BT.601, whatever the container says. In profile 0,
 * it is the top three bits of the fifth byte.
 */
function nameBt709({ type, data }: EncodedPacket): void {
  const isProfile0 = (data[0]! & 0x30) === 0;
  if (type === 'key' && isProfile0 && data[4]! >> 5 === 0) data[4]! |= 2 << 5;
}
