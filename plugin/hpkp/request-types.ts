import type {Certificates} from '../option-types.js';

/* eslint-disable @typescript-eslint/no-explicit-any -- as loose as the API that this replaces */

/** The supported options of the `request` package. Any other is an error that names it. */
export interface RequestOptions {
  url?: string | {href: string};
  uri?: string | {href: string};
  method?: string;
  headers?: Record<string, unknown>;
  body?: unknown;
  /** `true` sends `body` as JSON, and any other value is sent itself. Either parses the reply. */
  json?: unknown;
  form?: string | Record<string, unknown>;
  qs?: Record<string, unknown>;
  auth?: {
    user?: string;
    username?: string;
    pass?: string;
    password?: string;
    bearer?: string;
    sendImmediately?: true;
  };
  /** Milliseconds of silence. Default: 60,000. */
  timeout?: number;
  /** `null` gives a Buffer. Default: `utf8`. */
  encoding?: string | null;
  gzip?: boolean;
  /** For GET and HEAD. Default: true. */
  followRedirect?: boolean;
  /** Replaces the default roots. */
  ca?: Certificates;
}

export interface RequestResponse {
  statusCode: number;
  statusMessage: string;
  headers: Record<string, string | string[] | undefined>;
  body: any;
  request: {uri: URL; href: string};
}

export type RequestCallback = (error: any, response: RequestResponse, body: any) => void;

export interface RequestFunction {
  (target: string | RequestOptions, callback: RequestCallback): void;
  (url: string, options: RequestOptions, callback: RequestCallback): void;
}
