import type {BacklotError} from 'motion-backlot';
import {element} from './element';

/** An error's code and its message, which ends in the remedy. */
export function describeProblem(error: unknown): (Node | string)[] {
  const {code, message} = error as Partial<BacklotError>;
  const text = message ?? String(error);
  return code ? [element('strong', {}, code), ` ${text}`] : [text];
}
