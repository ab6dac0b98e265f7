import {X509Certificate} from 'node:crypto';
import {resolve} from 'node:path';
import tls from 'node:tls';
import {backlotError} from '../../runtime/errors.js';
import {ANY_CODE_PAGE, decodeText, readTextFile} from '../files/text-file.js';
import type {Certificates} from '../option-types.js';

const PEM_FILE = {
  code: 'ERR_INVALID_OPTION',
  legacyEncoding: ANY_CODE_PAGE,
  maxMegabytes: 16,
} as const;

/** Each item is PEM text, or the path of a PEM file. */
export function readCertificates(given: Certificates, root: string, option: string): string[] {
  const file = {...PEM_FILE, name: option};
  return [given].flat().map(item => {
    try {
      const text = typeof item === 'string' ? item : decodeText(Buffer.from(item), file);
      const pem = text.includes('-----BEGIN') ? text : readTextFile(resolve(root, text), file);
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
  return getCACertificates?.() ?? [...tls.rootCertificates, ...extraRoots()];
}

/** Node has warned of a file that it cannot use, and goes on without it. */
function extraRoots(): string[] {
  const path = process.env.NODE_EXTRA_CA_CERTS;
  try {
    return path ? [readTextFile(path, {...PEM_FILE, name: path})] : [];
  } catch {
    return [];
  }
}
