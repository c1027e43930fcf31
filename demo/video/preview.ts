import { Rotator, type RotateOptions } from 'shear-rotate';
import { byId, showProblem } from '../shared/site.ts';
import { readSettings, watchSettings } from './controls.ts';
import { FrameMeter } from './frame-meter.ts';
import { angleAt, optionsFor } from './settings.ts';

/** Draws each frame that the video presents, and redraws a paused one when a control changes. */
export function startPreview(video: HTMLVideoElement): void {
  const rotator = new Rotator(byId('view', HTMLCanvasElement));
  let meter = new FrameMeter();
  let planned: { key: string; options: RotateOptions } | undefined;

  const draw = (): void => {
    if (video.readyState < video.HAVE_CURRENT_DATA || video.videoWidth === 0) return;
    try {
      const settings = readSettings();
      const size = { width: video.videoWidth, height: video.videoHeight };
      const key = JSON.stringify([size, settings]);
      if (planned?.key !== key) planned = { key, options: optionsFor(size, settings) };
      rotator.setSource(video);
      const { width, height } = rotator.draw(angleAt(settings, video.currentTime), planned.options);
      byId('output', HTMLElement).textContent = `${width} × ${height}`;
    } catch (error) {
      showProblem(error);
    }
  };
  const onFrame: VideoFrameRequestCallback = (now, metadata) => {
    video.requestVideoFrameCallback(onFrame);
    meter.count(now, metadata);
    draw();
  };

  video.requestVideoFrameCallback(onFrame);
  video.addEventListener('emptied', () => (meter = new FrameMeter()));
  for (const event of ['loadeddata', 'seeked']) video.addEventListener(event, draw);
  watchSettings(() => video.paused && draw());
}
