// Whether a successful reply is the asset that was asked for. The server and the browser share this.
import {backlotError} from '../errors.js';
import {LFS_POINTER} from '../http/lfs-pointer.js';
import type {Wanted} from './types.js';

/** How many of a reply's first bytes are looked at. */
export const HEAD_SIZE = 1024;

const MEDIA_NAME =
  /\.(a?png|jpe?g|gif|webp|avif|svg|bmp|ico|mp[34]|wav|og[agv]|opus|m4[av]|aac|flac|mov|webm|mkv|woff2?|[ot]tf|wasm|pdf|zip|glb)$/i;
const MEDIA_TYPE = /^(image|audio|video|font)\//;
const DATA_NAME = /\.(json|[ct]sv|css|m?js|txt|xml|ya?ml|md|srt|vtt)$/i;
const PAGE =
  /^[^<{]{0,3}\s*(<(\?|!--)[^>]*>\s*)*<(!doctype html|html|head|body|script|meta|title|h1)\b/i;
// As API hosts and S3 put their refusals.
const MESSAGE = /^\s*(\{\s*"|(<\?[^>]*>\s*)?<Error>)/;
// eslint-disable-next-line no-control-regex -- text has none of these
export const BINARY = /[\0-\b\x0e-\x1a]/;

export interface Exchange {
  method: string;
  /** The request's `accept` header, or the type of the copy that the reply would replace. */
  expectedType?: string | null;
  status: number;
  type?: string | null;
  /** The body's first bytes, a character for each. */
  head: string;
}

export function checkReply({source, mimeType}: Wanted, exchange: Exchange): void {
  const found = wrongContent(source, exchange, mimeType);
  if (!found) return;
  throw backlotError(
    'ERR_WRONG_REPLY',
    `${source} answered with ${found}, so that was not stored. Check the URL, and for a login or bot check.`,
    {status: exchange.status},
  );
}

function wrongContent(source: string, exchange: Exchange, chosenType?: string): string | undefined {
  const {method, status, head} = exchange;
  const type = exchange.type?.toLowerCase() ?? '';
  // An API may answer a POST so, with the id of a job.
  if (status === 202 && (method === 'GET' || !head || !type.includes('json')))
    return 'HTTP 202 and no file';
  const expected = chosenType ?? exchange.expectedType ?? '';
  if (expected.includes('html') && (chosenType || !MEDIA_NAME.test(source))) return undefined;
  const wantsMedia = MEDIA_TYPE.test(expected) || (!chosenType && MEDIA_NAME.test(source));
  const isMedia = wantsMedia || MEDIA_TYPE.test(type);
  if (!head) return isMedia || /json/.test(expected + type) ? 'an empty body' : undefined;
  if (BINARY.test(head) || (head.includes('<svg') && !PAGE.test(head))) return undefined;

  const isPage = PAGE.test(head);
  const saysPage = type.includes('html');
  const wantsData = DATA_NAME.test(source) || /^(text|application)\/(?!octet|.*\*)/.test(expected);
  if (
    isMedia ? isPage || saysPage : wantsData && isPage && (saysPage || /json/.test(expected + type))
  )
    return 'an HTML page';
  if (isMedia && LFS_POINTER.test(head)) return 'a Git LFS pointer';
  return isMedia && MESSAGE.test(head) && !(!chosenType && /json|xml/.test(expected))
    ? 'a JSON or XML message'
    : undefined;
}

/** Download buttons and object stores send these for any file. */
export function saysNothing(type: string): boolean {
  return /^$|octet|binary|download|unknown|\*|form-urlenc/.test(type);
}

/** Code hosts and stores send an SVG as one of these, and a browser draws it only under its own type. */
export function mayHideSvg(type: string): boolean {
  return /^(text\/(plain|html|xml)|application\/xml)$/.test(type);
}
