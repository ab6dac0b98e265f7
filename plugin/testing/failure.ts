import {expect} from 'vitest';

/** Matches an error that has this code, and each of these parts in its message. */
export function failure(code: string, ...parts: (string | RegExp)[]) {
  const sources = parts.map(part =>
    typeof part === 'string' ? part.replace(/[^\w\s]/g, '\\$&') : part.source,
  );
  const message = expect.stringMatching(
    new RegExp(sources.map(source => `(?=[^]*${source})`).join('')),
  );
  return expect.objectContaining({code, message});
}
