import { is } from '../platform/class-of.js';
import { isDrawable } from './browser-source.js';

/** How long a video that says it has data is given to show a frame of it. */
const FRAME_TIMEOUT_MS = 3000;

/**
 * `readyState` is no guide. Chromium has the first frame before it says so, and has none for a video that it has
 * loaded but never shown, though it says that it has.
 */
export function hasFrame(video: HTMLVideoElement): boolean {
  const claimsOne = video.readyState >= video.HAVE_CURRENT_DATA;
  if (video.videoWidth === 0) return false;
  if (claimsOne && video.played.length > 0) return true;
  if (typeof VideoFrame === 'undefined') return claimsOne || isDrawable(video);
  try {
    new VideoFrame(video, { timestamp: 0 }).close();
    return true;
  } catch (error) {
    // Any other refusal is of a frame that is there, and is reported when that is read.
    return (error as Error).name !== 'InvalidStateError';
  }
}

/** A video that loops or seeks has no frame for a moment, and shows its last one meanwhile. */
export function isBetweenFrames(source: unknown): boolean {
  return is(source, 'HTMLVideoElement') && source.seeking && !hasFrame(source);
}

export function isFramePending(video: HTMLVideoElement): boolean {
  return video.readyState >= video.HAVE_CURRENT_DATA && video.videoWidth > 0 && !hasFrame(video);
}

/** Asking for a frame makes the browser decode one. */
export function waitForFrame(video: HTMLVideoElement): Promise<unknown> {
  return new Promise((resolve) => {
    video.requestVideoFrameCallback?.(resolve);
    setTimeout(resolve, FRAME_TIMEOUT_MS);
  });
}
