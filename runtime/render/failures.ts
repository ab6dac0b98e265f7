// What goes wrong in a scene without being thrown.
import type {LogPayload} from '@motion-canvas/core';
import {backlotError} from '../errors.js';
import {redact} from '../http/label.js';

/** Motion Canvas names a broken image only in its remarks, which are HTML. */
export function loggedError({message, remarks, stack = ''}: LogPayload): Error {
  const source = /was set to:\s*<pre><code>([^<]*)/.exec(remarks ?? '')?.[1];
  const text = source === undefined ? message : `${message}: ${nameOf(source)}`;
  return Object.assign(backlotError('ERR_RENDER', text), {stack: `${text}\n${stack}`});
}

/** `<Video>` would wait for ever. Its element is in no document, so no event bubbles up from it. */
export function onVideoError(listener: (error: Error) => void): void {
  const inherited = Object.getOwnPropertyDescriptor(HTMLMediaElement.prototype, 'src')!;
  Object.defineProperty(HTMLVideoElement.prototype, 'src', {
    ...inherited,
    set(this: HTMLVideoElement, source: string) {
      this.addEventListener('error', () => {
        if (source && this.getAttribute('src') === source)
          listener(
            backlotError(
              'ERR_RENDER',
              `Failed to load a video: ${nameOf(source)}. Check its URL and format.`,
            ),
          );
      });
      inherited.set!.call(this, source);
    },
  });
}

function nameOf(source: string): string {
  return source.startsWith('data:') ? 'a data URL' : redact(source);
}
