import { planRotation, RotationStream } from 'shear-rotate';
import { raceJobs, type Table } from '../measure.js';

const DEGREES = 3;
const COVER = { size: 'same', scale: 'cover' } as const;

type Turn = (frame: VideoFrame) => Promise<VideoFrame>;

function through(stream: RotationStream): Turn {
  const [writer, reader] = [stream.writable.getWriter(), stream.readable.getReader()];
  return async (frame) => (await Promise.all([reader.read(), writer.write(frame)]))[0].value!;
}

async function measureAt(name: string, width: number, height: number): Promise<Table['rows']> {
  const planes = new Uint8Array(1.5 * width * height).map((_, index) => index);
  const source = new VideoFrame(planes, { format: 'I420', codedWidth: width, codedHeight: height, timestamp: 0 });
  const result = new Uint8Array(4 * width * height);
  const readBack = (turn: Turn) => async (): Promise<void> => {
    const turned = await turn(source.clone());
    await turned.copyTo(result);
    turned.close();
  };

  // This setting keeps a canvas in software.
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
  context.setTransform(...planRotation({ width, height }, DEGREES, COVER).matrix);
  const canvas = readBack(async (frame) => {
    context.drawImage(frame, 0, 0);
    frame.close();
    return new VideoFrame(context.canvas, { timestamp: 0 });
  });
  const streamed = (options: ConstructorParameters<typeof RotationStream>[1]): (() => Promise<void>) =>
    readBack(through(new RotationStream(DEGREES, { ...COVER, ...options })));
  const rows = {
    ...(await raceJobs(
      name,
      { "'yuv'": streamed({ output: 'yuv' }), 'Canvas 2D': canvas, "'rgb'": streamed({}) },
      undefined,
      41,
    )),
    // Apart from the rest, as a software renderer's threads work on into the next contender's time.
    ...(await raceJobs(
      name,
      { "'webgl'": streamed({ backend: 'webgl' }), 'Canvas 2D beside that': canvas },
      undefined,
      9,
    )),
  };
  source.close();
  return rows;
}

export async function measure(): Promise<Table> {
  const rows = { ...(await measureAt('720p', 1280, 720)), ...(await measureAt('1080p', 1920, 1080)) };
  return { title: "An I420 frame through a RotationStream and into memory, lanczos at 3° with 'cover'", rows };
}
