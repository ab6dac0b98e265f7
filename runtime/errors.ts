export type ErrorCode =
  | 'ERR_ABORTED'
  | 'ERR_ADDRESS_REFUSED'
  | 'ERR_ASYNC_CALLBACK'
  | 'ERR_DATA'
  | 'ERR_DICTIONARY'
  | 'ERR_DISCONNECTED'
  | 'ERR_DISK'
  | 'ERR_FINDINGS'
  | 'ERR_FONT'
  | 'ERR_FORBIDDEN'
  | 'ERR_HTTP_STATUS'
  | 'ERR_INCOMPLETE'
  | 'ERR_INTEGRITY'
  | 'ERR_INTERNAL'
  | 'ERR_INVALID_INPUT'
  | 'ERR_INVALID_OPTION'
  | 'ERR_LFS_POINTER'
  | 'ERR_LINK_LOCAL'
  | 'ERR_LOCALE'
  | 'ERR_LOCK'
  | 'ERR_MARKER'
  | 'ERR_MESSAGE'
  | 'ERR_MISSING_ARGUMENT'
  | 'ERR_MISSING_KEY'
  | 'ERR_NETWORK'
  | 'ERR_NOT_A_FILE'
  | 'ERR_NOT_TEXT'
  | 'ERR_NO_BROWSER'
  | 'ERR_NO_PRICES'
  | 'ERR_NO_STORAGE'
  | 'ERR_OFFLINE'
  | 'ERR_PIN_MISMATCH'
  | 'ERR_PIN_STORE'
  | 'ERR_PLAIN_HTTP'
  | 'ERR_PRICE_LIST'
  | 'ERR_QUEUE'
  | 'ERR_RATE_LIMITED'
  | 'ERR_REDIRECT'
  | 'ERR_RENDER'
  | 'ERR_SPEECH'
  | 'ERR_TEAM_STORE'
  | 'ERR_TIMEOUT'
  | 'ERR_TLS'
  | 'ERR_TOO_LARGE'
  | 'ERR_TRANSFORM'
  | 'ERR_WRONG_REPLY';

/** Why a job failed with `ERR_RENDER`. */
export type RenderReason =
  | 'browser'
  | 'compile'
  | 'crash'
  | 'encoder'
  | 'endless-scene'
  | 'hardware-encoder'
  | 'jobs'
  | 'loudness'
  | 'media'
  | 'project'
  | 'range'
  | 'scene'
  | 'scene-length'
  | 'stuck'
  | 'worker';

/** Facts to branch on. They are plain data, so they survive the trip from the server. */
export interface ErrorFields {
  reason?: RenderReason;
  status?: number;
  /** Milliseconds that the host asked us to wait. */
  retryAfter?: number;
  /** The place in a user's file. Lines and columns count from 1. */
  file?: string;
  line?: number;
  column?: number;
  key?: string;
  locale?: string;
  host?: string;
  expectedPins?: string[];
  seenPins?: string[];
  /** The browser may not fetch it in the server's place. */
  needsServer?: boolean;
}

export interface BacklotError extends Error, ErrorFields {
  code: ErrorCode;
}

export type SerializedError = ErrorFields & {code: ErrorCode; message: string};

/** The message names the subject, the cause and the remedy. */
export function backlotError(code: ErrorCode, message: string, fields?: ErrorFields): BacklotError {
  return Object.assign(new Error(message), fields, {name: 'BacklotError', code});
}

export function renderError(reason: RenderReason, message: string): BacklotError {
  return backlotError('ERR_RENDER', message, {reason});
}

// By name, since a bundler may load this module twice.
export function isBacklotError(error: unknown, ...codes: ErrorCode[]): error is BacklotError {
  const candidate = error as BacklotError | undefined;
  return candidate?.name === 'BacklotError' && (!codes.length || codes.includes(candidate.code));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function serializeError(error: unknown): SerializedError {
  if (isBacklotError(error)) return {...error, message: error.message};
  return {
    code: 'ERR_INTERNAL',
    message: `motion-backlot failed unexpectedly: ${messageOf(error)}. Please report this.`,
  };
}

export function reviveError({code, message, ...fields}: SerializedError): BacklotError {
  return backlotError(code, message, fields);
}
