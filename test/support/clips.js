// Runs in the page: makes and inspects video files with the browser's own codecs.
import * as media from 'mediabunny';

export { RotationStream } from 'shear-rotate';

/** A WebM at 10 frames a second, red on the left and blue on the right, with a tone. */
export async function makeClip(width, height, frames) {
  const context = new OffscreenCanvas(width, height).getContext('2d');
  context.fillStyle = 'blue';
  context.fillRect(0, 0, width, height);
  context.fillStyle = 'red';
  context.fillRect(0, 0, width / 2, height);
  const tone = new AudioBuffer({ length: 4800 * frames, sampleRate: 48_000 });
  tone.copyToChannel(
    tone.getChannelData(0).map((_, i) => Math.sin(i / 20) / 2),
    0,
  );

  const quality = new media.Quality('high');
  const video = new media.CanvasSource(context.canvas, { codec: 'vp9', quality });
  const audio = new media.AudioBufferSource({ codec: 'opus', quality });
  const output = new media.Output({ format: new media.WebMOutputFormat(), target: new media.BufferTarget() });
  output.addVideoTrack(video, { frameRate: 10 });
  output.addAudioTrack(audio);
  await output.start();
  for (let i = 0; i < frames; i++) await video.add(i / 10, 0.1);
  await audio.add(tone);
  await output.finalize();
  return [...new Uint8Array(output.target.buffer)];
}

/** A file of one frame, scaled to the size in the encoder's `config`. `tags` are its track's. */
export async function clipOf(
  frame,
  config,
  tags = {},
  { format = new media.Mp4OutputFormat(), isUntagged = false } = {},
) {
  const video = new media.EncodedVideoPacketSource(config.codec === 'vp8' ? 'vp8' : 'vp9');
  const output = new media.Output({ format, target: new media.BufferTarget() });
  output.addVideoTrack(video, tags);
  await output.start();

  const chunk = await new Promise((resolve, error) => {
    const encoder = new VideoEncoder({ output: resolve, error });
    encoder.configure({ bitrateMode: 'constant', bitrate: 2e7, ...config });
    encoder.encode(frame);
    void encoder.flush();
  });
  const colorSpace = isUntagged ? undefined : frame.colorSpace.toJSON();
  const decoderConfig = { codec: config.codec, codedWidth: config.width, codedHeight: config.height, colorSpace };
  await video.add(media.EncodedPacket.fromEncodedChunk(chunk).clone({ duration: 0.5 }), { decoderConfig });
  await output.finalize();
  return new Blob([output.target.buffer]);
}

/** A WebM of one flat frame with these Y, Cb and Cr bytes. With no `colorSpace`, it says nothing of what they mean. */
export async function makeFlatClip(width, height, [y, cb, cr], colorSpace) {
  const area = width * height;
  const planes = new Uint8Array(1.5 * area)
    .fill(y)
    .fill(cb, area)
    .fill(cr, 1.25 * area);
  const frame = new VideoFrame(planes, {
    codedWidth: width,
    codedHeight: height,
    format: 'I420',
    timestamp: 0,
    colorSpace,
  });
  const file = { format: new media.WebMOutputFormat(), isUntagged: !colorSpace };
  const clip = await clipOf(frame, { codec: 'vp8', width, height }, {}, file).finally(() => frame.close());
  return [...new Uint8Array(await clip.arrayBuffer())];
}

/** A WebM that shows each of these CSS colours for a second. */
export async function clipOfColors(colors) {
  const context = new OffscreenCanvas(64, 48).getContext('2d');
  const video = new media.CanvasSource(context.canvas, { codec: 'vp8', quality: new media.Quality('high') });
  const output = new media.Output({ format: new media.WebMOutputFormat(), target: new media.BufferTarget() });
  output.addVideoTrack(video, { frameRate: 5 });
  await output.start();
  for (let n = 0; n < 5 * colors.length; n++) {
    context.fillStyle = colors[Math.floor(n / 5)];
    context.fillRect(0, 0, 64, 48);
    await video.add(n / 5, 1 / 5);
  }
  await output.finalize();
  return new Blob([output.target.buffer], { type: 'video/webm' });
}

/** Decodes a file, and samples each frame at these points. */
export async function inspectClip(bytes, points) {
  const input = new media.Input({ source: new media.BufferSource(new Uint8Array(bytes)), formats: media.ALL_FORMATS });
  const [video, audio] = [await input.getPrimaryVideoTrack(), await input.getPrimaryAudioTrack()];
  const frames = [];
  for await (const { canvas, timestamp } of new media.CanvasSink(video).canvases()) {
    const colors = points.map(([x, y]) => [...canvas.getContext('2d').getImageData(x, y, 1, 1).data.slice(0, 3)]);
    frames.push({ timestamp, size: [canvas.width, canvas.height], colors });
  }
  const sound = audio && (await new media.AudioBufferSink(audio).getBuffer(0.5));
  return {
    frames,
    duration: await input.computeDuration(),
    audio: audio && { duration: await audio.computeDuration(), peak: Math.max(...sound.buffer.getChannelData(0)) },
  };
}
