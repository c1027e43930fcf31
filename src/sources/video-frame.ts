import { chain, horizontalFlip, IDENTITY, quarterTurn, turnedSize, type Matrix } from '../plan/geometry/matrix.js';
import type { Size } from '../types.js';

type TurnedFrame = VideoFrame & { rotation?: number; flip?: boolean };

/** The rotation and the flip that a frame carries, as a map from its visible pixels. */
export function ownTurnOf(frame: VideoFrame): Matrix {
  const { rotation = 0, flip } = frame as TurnedFrame;
  const [size, turns] = [frame.visibleRect!, rotation / 90];
  return chain(quarterTurn(size, turns), flip ? horizontalFlip(turnedSize(size, turns).width) : IDENTITY);
}

export function shownSizeOf({ displayWidth, displayHeight }: VideoFrame): Size {
  return { width: displayWidth, height: displayHeight };
}

/** Whether its visible pixels are displayed one for one. */
export function showsAsStored(frame: VideoFrame): boolean {
  const { visibleRect, displayWidth, displayHeight, rotation, flip } = frame as TurnedFrame;
  return visibleRect?.width === displayWidth && visibleRect.height === displayHeight && !rotation && !flip;
}

export function isRgb({ format }: VideoFrame): boolean {
  return /^(RGB|BGR)/.test(format ?? '');
}
