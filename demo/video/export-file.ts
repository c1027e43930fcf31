import {
  ALL_FORMATS,
  BlobSource,
  BufferTarget,
  Conversion,
  Input,
  Mp4OutputFormat,
  Output,
  VideoSample,
  WEBM,
  WebMOutputFormat,
} from 'mediabunny';
import { Rotator } from 'shear-rotate';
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
  const rotator = new Rotator();
  try {
    const track = await input.getPrimaryVideoTrack();
    if (!track) throw new Error('the file has no video track.');
    await decodeAsPlayersDo(track);
    const options = optionsFor(
      { width: await track.getDisplayWidth(), height: await track.getDisplayHeight() },
      settings,
    );
    const process = (sample: VideoSample): VideoSample => {
      const { timestamp, duration } = sample;
      const frame = sample.toVideoFrame();
      try {
        rotator.setSource(frame);
      } finally {
        frame.close();
      }
      rotator.draw(angleAt(settings, timestamp), options);
      return new VideoSample(rotator.canvas, { timestamp, duration });
    };

    const format = (await input.getFormat()) === WEBM ? new WebMOutputFormat() : new Mp4OutputFormat();
    const output = new Output({ format, target: new BufferTarget() });
    const conversion = await Conversion.init({
      input,
      output,
      showWarnings: false,
      video: {
        process,
        processedWidth: options.size.width,
        processedHeight: options.size.height,
        // A rotation tag is applied before `process`, which then sees what a player shows.
        allowTransformationMetadata: false,
      },
    });
    const discarded = conversion.discardedTracks.map((entry) => entry.track);
    if (discarded.includes(track)) throw new Error('this browser cannot decode or encode its video.');
    if (discarded.some((lost) => lost.isAudioTrack())) {
      onWarning('This browser cannot convert an audio track of this file, so the export leaves it out.');
    }

    signal.throwIfAborted();
    signal.addEventListener('abort', () => void conversion.cancel());
    conversion.onProgress = onProgress;
    await conversion.execute();
    signal.throwIfAborted();
    const name = `${file.name.replace(/\.\w+$/, '')}-rotated${format.fileExtension}`;
    return new File([output.target.buffer!], name, { type: format.mimeType });
  } finally {
    rotator.dispose();
    input.dispose();
  }
}
