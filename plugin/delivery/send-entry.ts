import type {IncomingMessage, ServerResponse} from 'node:http';
import {basename, dirname, join} from 'node:path';
import type Send from 'send';
import {lazy} from '../lazy.js';
import type {StoredEntry} from '../cache/meta-file.js';
import type {Store} from '../cache/store.js';

const send = lazy<typeof Send>('send');

/** A remote file is served from our origin, where it must not run or be read by other sites. */
export function confine(response: ServerResponse): void {
  response.setHeader('content-security-policy', 'sandbox');
  response.setHeader('x-content-type-options', 'nosniff');
  response.setHeader('cross-origin-resource-policy', 'same-origin');
}

/** Streams the file, or the range of it that was asked for. */
export function sendEntry(
  {folder}: Pick<Store, 'folder'>,
  entry: StoredEntry,
  request: IncomingMessage,
  response: ServerResponse,
): void {
  response.setHeader('content-type', entry.mimeType);
  response.setHeader('cache-control', 'no-cache');
  response.setHeader('etag', `"${entry.digests[0] ?? entry.checkedAt}"`);
  sendFile(join(folder, entry.fileName), request, response);
}

export function sendFile(path: string, request: IncomingMessage, response: ServerResponse): void {
  const options = {
    root: dirname(path),
    dotfiles: 'allow',
    index: false,
    lastModified: false,
  } as const;
  send()(request, encodeURIComponent(basename(path)), options).pipe(response);
}
