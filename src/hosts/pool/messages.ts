import { RotationError, type RotationErrorCode } from '../../errors.js';
import type { Capture } from '../../sources/capture.js';
import type { BlobOptions, Pixels, Raster, Tilt, Transform } from '../../types.js';

// All that passes between a pool and one of its workers, which has one job at a time.

/** A call with no source, as plain data that has been checked. */
export type Call = RotationCall | { name: 'findTilt'; options: { maxDegrees: number } };

export interface RotationCall {
  name: 'rotate' | 'rotateToBlob';
  degrees: number | Transform;
  options: Omit<BlobOptions, 'signal' | 'onProgress'>;
}

export type SentSource =
  | { kind: 'file'; file: Blob | ArrayBuffer; isOpaque: boolean }
  | { kind: 'pixels'; pixels: Pixels | Raster }
  | { kind: 'capture'; capture: Capture };

export interface JobOrder {
  kind: 'job';
  call: Call;
  source: SentSource;
  pageHasCanvas: boolean;
}

export type Order = JobOrder | { kind: 'abort' };

/** How a job ends. A worker declines what only the page can do, and hands a capture back. */
export type Outcome =
  /** `spare` is the memory in which its pixels came. */
  | { kind: 'done'; result: Blob | Raster | Tilt; spare: ArrayBuffer | undefined }
  | { kind: 'failed'; failure: Failure }
  | { kind: 'declined'; capture: Capture | undefined };

export type Report =
  /** `lock` names a Web Lock that the worker holds for as long as it lives. */
  { kind: 'ready'; lock: string | undefined } | { kind: 'progress'; fraction: number } | { kind: 'pulse' } | Outcome;

/** A worker with a job reports at least this often, unless a long call into the browser holds it up. */
export const PULSE_MS = 1000;

/** An error as plain data. A clone would lose its class and its code, and not every browser can clone one. */
export interface Failure {
  name: string;
  message: string;
  code: RotationErrorCode | undefined;
  cause: Failure | undefined;
}

export function failureOf(error: unknown): Failure {
  const { name = 'Error', message = String(error), cause } = Object(error) as Partial<Error>;
  const code = error instanceof RotationError ? error.code : undefined;
  return { name, message, code, cause: cause === undefined ? undefined : failureOf(cause) };
}

export function errorOf({ name, message, code, cause }: Failure): Error {
  const options = cause && { cause: errorOf(cause) };
  return code ? new RotationError(code, message, options) : Object.assign(new Error(message, options), { name });
}
