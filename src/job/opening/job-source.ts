import { is } from '../../platform/class-of.js';
import type { FrameSource, Raster } from '../../types.js';
import type { CapturedSource } from './capture-source.js';

export type JobSource = FrameSource | Raster | Blob | CapturedSource;

export function isFile(source: unknown): source is Blob {
  return is(source, 'Blob', 'File');
}
