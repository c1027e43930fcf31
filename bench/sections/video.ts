import { planRotation, RotationStream, Rotator } from 'shear-rotate';
import { race, round, type Table } from '../measure.js';
import { contextFor, drawRotated } from '../peers/canvas.js';

const FRAMES = 4;
const SAME = { size: 'same' } as const;

async function measureAt(width: number, height: number): Promise<Table['rows'][string]> {
  const planes = new Uint8Array(1.5 * width * height).map((_, index) => index);
  const nextFrame = (): VideoFrame =>
    new VideoFrame(planes, { format: 'I420', codedWidth: width, codedHeight: height, timestamp: 0 });
  const loop = (turn: (frame: VideoFrame) => Promise<VideoFrame>) => async (): Promise<void> => {
    for (let n = 0; n < FRAMES; n++) {
      const result = await turn(nextFrame());
      // Reading forces the work to finish.
      await result.copyTo(new Uint8Array(16), { rect: { x: 0, y: 0, width: 2, height: 2 } });
      result.close();
    }
  };
  const captured = (canvas: CanvasImageSource, draw: (frame: VideoFrame) => void): (() => Promise<void>) =>
    loop(async (frame) => {
      draw(frame);
      frame.close();
      return new VideoFrame(canvas, { timestamp: 0 });
    });

  const plan = planRotation({ width, height }, 30, SAME);
  const [context, rotator, stream] = [contextFor(plan), new Rotator(), new RotationStream(30)];
  const [writer, reader] = [stream.writable.getWriter(), stream.readable.getReader()];
  const times = await race(
    {
      canvas: captured(context.canvas, (frame) => drawRotated(context, frame, plan)),
      bare: captured(rotator.canvas, (frame) => {
        rotator.setSource(frame);
        rotator.draw(30, SAME);
      }),
      stream: loop(async (frame) => (await Promise.all([reader.read(), writer.write(frame)]))[0].value!),
    },
    5,
  );
  const rate = (name: string): number => round((1000 * FRAMES) / times[name]!);
  return {
    'Canvas 2D': rate('canvas'),
    'bare Rotator': rate('bare'),
    RotationStream: rate('stream'),
    'stream time over bare': round(times.stream! / times.bare!, 2),
  };
}

export async function measure(): Promise<Table> {
  const rows = { '720p': await measureAt(1280, 720), '1080p': await measureAt(1920, 1080) };
  return { title: 'Frames a second, I420 VideoFrame to VideoFrame, lanczos at 30°', rows };
}
