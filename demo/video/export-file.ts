import {
  ALL_FORMATS,
  BlobSource,
  BufferTarget,
  Conversion,
  Input,
  Mp4OutputFormat,
  Output,
  VideoSample,
  VideoSampleSink,
  VideoSampleSource,
  WEBM,
  WebMOutputFormat,
} from 'mediabunny';
import { rotateFrame } from 'shear-rotate';
import { encodingFor } from './encoding.ts';
import { angleAt, optionsFor, type Settings } from './settings.ts';
import { decodeAsPlayersDo } from './untagged-colors.ts';

interface ExportJob {
  signal: AbortSignal;
  onProgress: (fraction: number) => void;
  onWarning: (message: string) => void;
}

/** Rotates every frame of a file and keeps its audio. WebM stays WebM, and the rest becomes MP4. */
export async function exportFile(
  file: File,
  settings: Settings,
  { signal, onProgress, onWarning }: ExportJob,
): Promise<File> {
  const input = new Input({ source: new BlobSource(file), formats: ALL_FORMATS });
  const format = (await input.getFormat()) === WEBM ? new WebMOutputFormat() : new Mp4OutputFormat();
  const output = new Output({ format, target: new BufferTarget() });
  try {
    const track = await input.getPrimaryVideoTrack();
    if (!track) throw new Error('the file has no video track.');
    await decodeAsPlayersDo(track);
    const samples = new VideoSampleSink(track);
    const first = (await track.canDecode()) && (await samples.getSample(await track.getFirstTimestamp()));
    if (!first) throw new Error('this browser cannot decode its video.');
    const options = optionsFor({ width: first.displayWidth, height: first.displayHeight }, settings);

    const turn = async (sample: VideoSample): Promise<VideoSample> => {
      // The file's own rotation and flip are on the sample, and not on its frame.
      const [frame, { rotation, flip, timestamp }] = [sample.toVideoFrame(), sample];
      sample.close();
      const isFlipped = flip !== settings.isFlipped;
      const degrees = angleAt(settings, timestamp) + (isFlipped ? -rotation : rotation);
      const turning = rotateFrame(frame, degrees, { ...options, flip: isFlipped ? 'horizontal' : undefined });
      frame.close();
      return new VideoSample(await turning, { timestamp: Math.max(timestamp, 0) });
    };
    const example = await turn(first);
    const video = new VideoSampleSource(
      await encodingFor(example, track, format, onWarning).finally(() => example.close()),
    );
    output.addVideoTrack(video);

    // A conversion would redraw a clip with a rotation tag through a canvas, so it carries only the rest.
    const rest = await Conversion.init({
      input,
      output,
      composable: true,
      video: { discard: true },
      trim: { start: 0 },
      showWarnings: false,
    });
    if (rest.discardedTracks.some((lost) => lost.track.isAudioTrack())) {
      onWarning('This browser cannot convert an audio track of this file, so the export leaves it out.');
    }
    signal.throwIfAborted();
    signal.addEventListener('abort', () => void rest.cancel());
    await output.start();
    await rest.execute();

    const duration = await track.computeDuration();
    for await (const sample of samples.samples(0)) {
      const turned = await turn(sample);
      await video.add(turned).finally(() => turned.close());
      signal.throwIfAborted();
      onProgress(turned.timestamp / duration);
    }
    await output.finalize();
    const name = `${file.name.replace(/\.\w+$/, '')}-rotated${format.fileExtension}`;
    return new File([output.target.buffer!], name, { type: format.mimeType });
  } catch (error) {
    await output.cancel();
    throw error;
  } finally {
    input.dispose();
  }
}
