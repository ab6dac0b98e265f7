import type {ServerResponse} from 'node:http';
import {serializeError, type ErrorCode} from '../../runtime/errors.js';

const STATUSES: Partial<Record<ErrorCode, number>> = {
  ERR_FORBIDDEN: 403,
  ERR_INVALID_INPUT: 400,
  ERR_TOO_LARGE: 413,
};

export function sendText(response: ServerResponse, type: string, text: string, status = 200): void {
  response.writeHead(status, {
    'content-type': `${type}; charset=utf-8`,
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
  });
  response.end(text);
}

export function sendJson(response: ServerResponse, value: unknown, status?: number): void {
  sendText(response, 'application/json', JSON.stringify(value), status);
}

export function sendError(response: ServerResponse, cause: unknown, status?: number): void {
  const error = serializeError(cause);
  if (response.headersSent) response.destroy();
  else sendJson(response, {error}, status ?? STATUSES[error.code] ?? 500);
}

/** Runs a handler, and answers for it if it throws. */
export function respond(response: ServerResponse, handler: () => unknown): void {
  new Promise(resolve => resolve(handler())).catch((error: unknown) => sendError(response, error));
}
