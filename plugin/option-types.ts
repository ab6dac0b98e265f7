// Imports nothing, since every scene's type check reaches this file through the main entry.

export interface CacheOptions {
  /** The cache folder, from the project root. Default: `motion-canvas-cache`. */
  cachePath?: string;
  /** The largest file, in MB. Default: 2,048. */
  maxFileSize?: number;
  /** Never touch the network. `BACKLOT_OFFLINE` overrides it. */
  offline?: boolean;
  /** Query parameters that are no part of any identity. A final `*` matches a prefix. */
  ignoreParams?: string[];
}

export interface ProxyOptions {
  /** Loopback and private hosts that the server may fetch: `host`, `host:port` or `*.suffix`. */
  allow?: string[];
  /** Milliseconds of silence from a host after which to give up. Default: 60,000. */
  timeout?: number;
  /** How many times a failed GET is repeated. Default: 2. */
  retries?: number;
  /** Let other machines fetch, write and clear through the dev server. Default: false. */
  remoteClients?: boolean;
}

export interface BacklotOptions {
  cache?: CacheOptions;
  proxy?: ProxyOptions;
}
