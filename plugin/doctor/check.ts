import {stripVTControlCharacters} from 'node:util';
import {messageOf} from '../../runtime/errors.js';

/** One line of the report. A warning is about something that a render can do without. */
export type Check = {name: string; message: string} & (
  {status: 'ok' | 'skipped'} | {status: 'warning' | 'failed'; remedy: string}
);

export function ok(name: string, message: string): Check {
  return {name, status: 'ok', message};
}

export function skipped(name: string, message: string): Check {
  return {name, status: 'skipped', message};
}

export function warning(name: string, message: string, remedy: string): Check {
  return {name, status: 'warning', message, remedy};
}

export function failed(name: string, message: string, remedy: string): Check {
  return {name, status: 'failed', message, remedy};
}

/** Our own messages end in their remedy. `otherwise` is the remedy for those of other packages. */
export function explain(error: unknown, otherwise: string): [message: string, remedy: string] {
  const text = stripVTControlCharacters(messageOf(error)).split('\nRequire stack:')[0]!;
  const line = text.trim().replace(/\s*\n\s*/g, ' ');
  const isOurs = typeof error === 'string' || (error as Error | undefined)?.name === 'BacklotError';
  const [, cause, remedy] = (isOurs && /^(.*\.) ([A-Z].*)$/.exec(line)) || [];
  return cause && remedy ? [cause, remedy] : [line, otherwise];
}
