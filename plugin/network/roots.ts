import {X509Certificate} from 'node:crypto';
import {existsSync, readFileSync} from 'node:fs';
import {resolve} from 'node:path';
import tls from 'node:tls';
import {backlotError} from '../../runtime/errors.js';
import type {Certificates} from '../option-types.js';

/** Each item is PEM text, or the path of a PEM file. */
export function readCertificates(given: Certificates, root: string, option: string): string[] {
  return [given].flat().map(item => {
    try {
      const text = typeof item === 'string' ? item : Buffer.from(item).toString();
      const pem = text.includes('-----BEGIN') ? text : readFileSync(resolve(root, text), 'utf8');
      new X509Certificate(pem);
      return pem;
    } catch {
      throw backlotError(
        'ERR_INVALID_OPTION',
        `${option} is not a certificate. Pass PEM text, or the path of a PEM file.`,
      );
    }
  });
}

/** What Node trusts by default. Passing any `ca` replaces all of it. */
export function defaultRoots(): string[] {
  const {getCACertificates} = tls as {getCACertificates?: () => string[]};
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  return (
    getCACertificates?.() ?? [
      ...tls.rootCertificates,
      ...(extra && existsSync(extra) ? [readFileSync(extra, 'utf8')] : []),
    ]
  );
}
