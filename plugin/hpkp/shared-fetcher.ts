// The process-wide pin store and connections behind `request` and `pinnedFetch`.
import {tmpdir} from 'node:os';
import {resolve} from 'node:path';
import {backlotError} from '../../runtime/errors.js';
import {DEFAULT_TIMEOUT} from '../../runtime/http/retry.js';
import {Fetcher} from '../network/fetcher.js';
import {readCertificates} from '../network/roots.js';
import type {Certificates, ProxyOptions} from '../option-types.js';
import {PinFolder} from '../pinning/learned-pins.js';
import {Pinning} from '../pinning/pinning.js';
import type {PinStore} from '../pinning/store-types.js';

let store: PinStore = new PinFolder(tmpdir());
const fetchers = new Map<string, Fetcher>();

/** Sets where learned pins are kept: a folder, or a store of your own. Default: the system's temporary folder. */
export function hpkpCache(where: string | PinStore): void {
  if (
    typeof where !== 'string' &&
    (typeof where?.get !== 'function' || typeof where.set !== 'function')
  ) {
    throw backlotError(
      'ERR_INVALID_OPTION',
      'hpkpCache takes a folder, or an object with get and set.',
    );
  }
  store = typeof where === 'string' ? new PinFolder(resolve(where)) : where;
  fetchers.clear();
}

/** As in Node, `ca` replaces the default roots. */
export function fetcherFor(
  ca: Certificates | undefined,
  configured: ProxyOptions['pins'] = {},
): Fetcher {
  const roots = ca === undefined ? undefined : readCertificates(ca, '.', 'ca');
  const key = JSON.stringify([roots, configured]);
  if (!fetchers.has(key)) {
    const warn = (message: string): void => console.warn(`[backlot] ${message}`);
    const pinning = new Pinning({configured, store, warn});
    fetchers.set(
      key,
      new Fetcher({
        allow: true,
        timeout: DEFAULT_TIMEOUT,
        retries: 0,
        roots: roots && (() => roots),
        pinning,
        warn,
      }),
    );
  }
  return fetchers.get(key)!;
}
