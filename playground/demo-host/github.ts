// Answers as GitHub's docs say that its contents API does.
import {createHash} from 'node:crypto';
import type {IncomingHttpHeaders, ServerResponse} from 'node:http';

const LARGEST_INLINE = 2 ** 20;

/** Text or bytes for a file, or else the JSON to send as it is. */
export type GithubItem = string | Buffer | object;

export function answerAsGithub(
  item: GithubItem | undefined,
  headers: IncomingHttpHeaders,
  response: ServerResponse,
): void {
  const send = (status: number, json: object): void =>
    void response.writeHead(status, {'content-type': 'application/json'}).end(JSON.stringify(json));

  if (!headers['user-agent']) return send(403, {message: 'A User-Agent header is required.'});
  if (item === undefined) return send(404, {message: 'Not Found'});
  if (typeof item !== 'string' && !Buffer.isBuffer(item)) return send(200, item);

  const bytes = Buffer.from(item);
  if (headers.accept === 'application/vnd.github.raw+json') return void response.end(bytes);
  const etag = `W/"${createHash('sha1').update(bytes).digest('hex')}"`;
  response.setHeader('etag', etag);
  if (headers['if-none-match'] === etag) return void response.writeHead(304).end();
  const contents =
    bytes.length > LARGEST_INLINE
      ? {encoding: 'none', content: ''}
      : {encoding: 'base64', content: bytes.toString('base64').replace(/.{1,60}/g, '$&\n')};
  send(200, {type: 'file', size: bytes.length, ...contents});
}
