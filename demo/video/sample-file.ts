import { BufferTarget, CanvasSource, Output, Quality, WebMOutputFormat } from 'mediabunny';
import { createClipCanvas, FRAME_RATE, paintClip, SECONDS } from './sample-clip.ts';

/** The sample clip as a file, so that it exports the way any other does. */
export async function encodeClip(signal: AbortSignal): Promise<File> {
  const context = createClipCanvas();
  const source = new CanvasSource(context.canvas, { codec: 'vp8', quality: new Quality('very-high') });
  const output = new Output({ format: new WebMOutputFormat(), target: new BufferTarget() });
  output.addVideoTrack(source, { frameRate: FRAME_RATE });
  await output.start();
  for (let frame = 0; frame < SECONDS * FRAME_RATE; frame++) {
    if (signal.aborted) {
      await output.cancel();
      throw signal.reason;
    }
    paintClip(context, frame / FRAME_RATE);
    await source.add(frame / FRAME_RATE, 1 / FRAME_RATE);
  }
  await output.finalize();
  return new File([output.target.buffer!], 'sample.webm');
}
