import { is } from '../platform/class-of.js';
import { drawAsShown, isDrawable, type BrowserSource } from './browser-source.js';

/** How long a video that knows its size is given to show a frame. */
const FRAME_TIMEOUT_MS = 3000;
const POLL_MS = 50;

/** Those that have drawn a frame since they were loaded. Asking again would cost Firefox a conversion of all of the frame. */
const drawnVideos = new WeakSet<HTMLVideoElement>();

/**
 * `readyState` is no guide. Chromium has the first frame before it says so, and has none for a video that it has
 * loaded but never shown, though it says that it has.
 */
export function hasFrame(video: HTMLVideoElement): boolean {
  const claimsOne = video.readyState >= video.HAVE_CURRENT_DATA;
  if (video.videoWidth === 0) return false;
  if (claimsOne && (video.played.length > 0 || drawnVideos.has(video))) return true;
  if (typeof VideoFrame === 'undefined') return claimsOne || isDrawable(video);
  let frame: VideoFrame | undefined;
  try {
    frame = new VideoFrame(video, { timestamp: 0 });
    return isDrawnLike(frame, video);
  } catch (error) {
    // Any other refusal is of a frame that is there, and is reported when that is read.
    return (error as Error).name !== 'InvalidStateError';
  } finally {
    frame?.close();
  }
}

/** In the task that asks for a video's first callback, Chromium makes a frame of it, but still draws it as nothing. */
function isDrawnLike(frame: VideoFrame, video: HTMLVideoElement): boolean {
  if (drawnVideos.has(video)) return true;
  const leavesPaint = (picture: BrowserSource): boolean =>
    drawAsShown(picture, { width: 1, height: 1 }).getImageData(0, 0, 1, 1).data[3] !== 0;
  if (!leavesPaint(video) && leavesPaint(frame)) return false;
  drawnVideos.add(video);
  video.addEventListener('emptied', () => drawnVideos.delete(video), { once: true });
  return true;
}

/** A video that loops or seeks has no frame for a moment, and shows its last one meanwhile. */
export function isBetweenFrames(source: unknown): boolean {
  return is(source, 'HTMLVideoElement') && source.seeking && !hasFrame(source);
}

/**
 * Whether the video knows its size, but cannot give a frame yet. Chromium is so during `loadeddata`, and Firefox can be in its
 * first frame's callback, while `readyState` still says that it has only metadata.
 */
export function isFramePending(video: HTMLVideoElement): boolean {
  return video.videoWidth > 0 && !video.error && !hasFrame(video);
}

export interface FrameWait {
  /** Resolves when the wait is over or cancelled, and after `FRAME_TIMEOUT_MS` at the latest. */
  ended: Promise<void>;
  cancel(): void;
}

/** Calls `onReady` once, when the frame is no longer pending, also if that is after the timeout. */
export function waitForFrame(video: HTMLVideoElement, onReady?: () => void): FrameWait {
  let resolveEnded!: () => void;
  const ended = new Promise<void>((resolve) => (resolveEnded = resolve));
  let isPolling = true;
  const stopTimers = (): void => {
    isPolling = false;
    clearInterval(poll);
    clearTimeout(timeout);
    resolveEnded();
  };
  const cancel = (): void => {
    stopTimers();
    video.cancelVideoFrameCallback?.(request);
  };
  const finish = (): void => {
    cancel();
    onReady?.();
  };
  // Asking for a frame makes the browser decode one. A hidden tab never calls back, and Firefox may do so too soon, so the
  // video is polled as well.
  const request = video.requestVideoFrameCallback?.(() => (isPolling && isFramePending(video)) || finish());
  const poll = setInterval(() => isFramePending(video) || finish(), POLL_MS);
  const timeout = setTimeout(stopTimers, FRAME_TIMEOUT_MS);
  return { ended, cancel };
}
