export type ErrorCode =
  /** An option or flag is unknown, of the wrong type, out of range, or at odds with another. */
  | 'invalid-option'
  /** Samples, targets or other data cannot be used as they are. */
  | 'invalid-data'
  /** A variogram is malformed or is not a valid model. */
  | 'invalid-variogram'
  /** A file cannot be read or written, or is malformed or ambiguous. */
  | 'invalid-file'
  /** A saved model is truncated, altered, or newer than this version. */
  | 'invalid-model'
  | 'too-few-samples'
  /** The request is past a stated limit. */
  | 'too-large'
  /** A system of equations has no single solution. */
  | 'singular'
  | 'no-convergence'
  | 'cancelled'
  | 'out-of-memory'
  /** The runtime lacks something that Aquifold needs. */
  | 'unsupported'
  /** Redis cannot be used, or no worker of a cluster can do the tasks. */
  | 'unavailable'
  /** A fault in Aquifold. */
  | 'internal';

/** The one error that Aquifold throws. `code` is stable; the message may be reworded. */
export class AquifoldError extends Error {
  override readonly name = 'AquifoldError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }

  /** Each entry of the package has its own copy of this class, and `instanceof` must hold across them. */
  static override [Symbol.hasInstance](value: unknown): value is AquifoldError {
    return typeof value === 'object' && value !== null && (value as Error).name === 'AquifoldError';
  }
}
