// Certificates made on the spot, for the demo host and for tests. No key is ever stored.
import 'reflect-metadata';
import {KeyObject, randomBytes, createHash} from 'node:crypto';
import {isIP} from 'node:net';
import * as x509 from '@peculiar/x509';

const ALGORITHMS = {
  ec: {name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256'},
  rsa: {
    name: 'RSASSA-PKCS1-v1_5',
    modulusLength: 2048,
    publicExponent: Uint8Array.of(1, 0, 1),
    hash: 'SHA-256',
  },
  ed25519: {name: 'Ed25519'},
};
const DAY = 86_400_000;

export interface Credential {
  name: string;
  keys: CryptoKeyPair;
  algorithm: keyof typeof ALGORITHMS;
  /** PEM. */
  cert: string;
  /** PEM. */
  key: string;
  pin: string;
}

export interface CertificateOptions {
  /** Self-signed by default. */
  issuer?: Credential;
  /** The names and addresses of a server. With none, the certificate is an authority's. */
  hosts?: string[];
  algorithm?: Credential['algorithm'];
  /** Certifies these keys rather than new ones. */
  keys?: CryptoKeyPair;
}

export async function certify(name: string, options: CertificateOptions = {}): Promise<Credential> {
  const {issuer, hosts, algorithm = 'ec'} = options;
  const keys =
    options.keys ??
    ((await crypto.subtle.generateKey(ALGORITHMS[algorithm], true, [
      'sign',
      'verify',
    ])) as CryptoKeyPair);
  const names = hosts?.map(value => ({type: isIP(value) ? 'ip' : 'dns', value}) as const);
  const certificate = await x509.X509CertificateGenerator.create({
    serialNumber: `01${randomBytes(8).toString('hex')}`,
    subject: `CN=${name}`,
    issuer: `CN=${issuer?.name ?? name}`,
    notBefore: new Date(Date.now() - DAY),
    notAfter: new Date(Date.now() + 30 * DAY),
    publicKey: keys.publicKey,
    signingKey: (issuer?.keys ?? keys).privateKey,
    signingAlgorithm: ALGORITHMS[issuer?.algorithm ?? algorithm],
    extensions: [
      new x509.BasicConstraintsExtension(!hosts),
      ...(names ? [new x509.SubjectAlternativeNameExtension(names)] : []),
    ],
  });
  const cert = `${certificate.toString('pem')}\n`;
  const key = KeyObject.from(keys.privateKey).export({type: 'pkcs8', format: 'pem'}).toString();
  const spki = Buffer.from(await crypto.subtle.exportKey('spki', keys.publicKey));
  return {
    name,
    keys,
    algorithm,
    cert,
    key,
    pin: `sha256/${createHash('sha256').update(spki).digest('base64')}`,
  };
}
