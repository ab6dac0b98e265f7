import {closest} from 'fastest-levenshtein';
import {backlotError, type BacklotError} from '../../runtime/errors.js';
import type {Marker} from './markers.js';
import type {ResolvedTranslateOptions} from './options.js';
import {BUILT_IN_TRANSFORMS} from './transforms.js';

export interface Expression {
  key: string;
  steps: string[];
}

export function markerError(problem: string): BacklotError {
  return backlotError(
    'ERR_MARKER',
    `${problem} To show a marker as it is, start it with "<<!" or "{{!".`,
  );
}

export function parseExpression(
  {expression, missing}: Marker,
  options: ResolvedTranslateOptions,
): Expression {
  const {transformSeparator: separator, transform, pattern} = options;
  if (missing) throw markerError(`This marker is not closed. End it with "${missing}".`);
  const [written = '', ...steps] = expression.split(separator).map(part => part.trim());
  const key = written.replace(/^(['"])(.*)\1$/, '$2');
  if (!key) throw markerError(`This marker has no key. Put one before "${separator}".`);

  for (const step of steps) {
    if (step === 'translate' || BUILT_IN_TRANSFORMS.has(step) || Object.hasOwn(transform, step))
      continue;
    if (!step) throw markerError(`This marker has an empty step. Remove the extra "${separator}".`);
    const nearest = closest(step, [
      'translate',
      ...BUILT_IN_TRANSFORMS.keys(),
      ...Object.keys(transform),
    ]);
    throw backlotError(
      'ERR_TRANSFORM',
      `There is no transform "${step}". The nearest is "${nearest}".`,
    );
  }
  if (
    !pattern &&
    !steps.includes('translate') &&
    !steps.some(step => Object.hasOwn(transform, step))
  ) {
    throw markerError(
      `This marker translates nothing. Add "${separator} translate" after the key.`,
    );
  }
  return {key, steps};
}
