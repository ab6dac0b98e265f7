// Motion Canvas logs most errors rather than throwing them, and draws on without the broken part.
import type {LogPayload} from '@motion-canvas/core';
import {isBacklotError, renderError, type BacklotError} from '../errors.js';
import {describeSource} from '../http/label.js';

/** A broken image is named only in the remarks, which are HTML. */
function brokenImageIn(problem: unknown): string | undefined {
  const {remarks = ''} = Object(problem) as LogPayload;
  return /was set to:\s*<pre><code>([^<]*)/.exec(remarks)?.[1];
}

export function isBrokenImage(problem: unknown): boolean {
  return brokenImageIn(problem) !== undefined;
}

/** For a log entry, and for whatever a scene threw. */
export function toSceneError(problem: unknown): BacklotError {
  const {message = String(problem), stack = ''} = Object(problem) as Partial<LogPayload>;
  const source = brokenImageIn(problem);
  const text = source === undefined ? message : `${message}: ${describeSource(source)}`;
  const own = isBacklotError(problem) ? problem.reason : undefined;
  const reason = source === undefined ? (own ?? 'scene') : 'media';
  return Object.assign(renderError(reason, text), {stack: `${text}\n${stack}`});
}
