/**
 * The kinds of fault that a `RotationError` reports.
 *
 * @example
 * const isBadInput = (code: RotationErrorCode): boolean => code.startsWith('invalid-');
 */
export type RotationErrorCode =
  | 'invalid-angle'
  | 'invalid-option'
  | 'invalid-source'
  | 'too-large'
  | 'no-webgl2'
  | 'context-lost'
  | 'read-blocked'
  | 'worker-lost'
  | 'disposed';

/**
 * What this library throws. The message names the argument, the value it got and the way out.
 *
 * @example
 * try {
 *   await rotate(file, 30);
 * } catch (error) {
 *   if (error instanceof RotationError && error.code === 'invalid-source') alert('That file is not an image.');
 *   else throw error;
 * }
 */
export class RotationError extends Error {
  override name = 'RotationError';
  /** The kind of fault, for programs to branch on. */
  code: RotationErrorCode;

  constructor(code: RotationErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

export function hasCode(error: unknown, ...codes: RotationErrorCode[]): boolean {
  return error instanceof RotationError && codes.includes(error.code);
}

/** Whether another back end may still do the work. */
export function isBackendFault(error: unknown): boolean {
  return hasCode(error, 'no-webgl2', 'context-lost', 'read-blocked', 'too-large');
}

export function disposedError(className: string): RotationError {
  return new RotationError('disposed', `This ${className} has been disposed of. Make a new one.`);
}

export function sourceError(problem: string, options?: { cause: unknown }): RotationError {
  return new RotationError('invalid-source', `source is ${problem}`, options);
}

export function readBlockedError(what: string, otherwise: string): RotationError {
  return new RotationError(
    'read-blocked',
    `This browser scrambles what a page reads back from ${what}, as privacy modes do against fingerprinting. ` +
      `Allow this site to read canvas data, or ${otherwise}.`,
  );
}
