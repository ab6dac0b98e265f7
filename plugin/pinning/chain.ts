import {createHash, X509Certificate} from 'node:crypto';
import type {DetailedPeerCertificate, TLSSocket} from 'node:tls';

export interface Chain {
  /** As the server sent it. It proves nothing. */
  served: X509Certificate[];
  /** From the leaf up, each certificate signed by the next. */
  validated: X509Certificate[];
  /** The pins of `validated`. */
  pins: string[];
  /** False if TLS errors were ignored, as with NODE_TLS_REJECT_UNAUTHORIZED=0. */
  isErrorFree: boolean;
}

function pinOf(certificate: X509Certificate): string {
  const spki = certificate.publicKey.export({type: 'spki', format: 'der'});
  return `sha256/${createHash('sha256').update(spki).digest('base64')}`;
}

/** Call it once per socket, after a full handshake: a resumed session has no chain. */
export function readChain(socket: TLSSocket): Chain {
  // In this order, since Node hands the second list over and keeps none of it.
  const linked = follow(
    socket.getPeerCertificate(true) as Partial<DetailedPeerCertificate>,
  ).flatMap(({raw}) => (raw ? [new X509Certificate(raw)] : []));
  const served = follow(socket.getPeerX509Certificate());
  const validated = verifiedPath(linked[0], [...linked, ...served]);
  return {served, validated, pins: validated.map(pinOf), isErrorFree: socket.authorized};
}

function follow<T extends {issuerCertificate?: T}>(leaf: T | undefined): T[] {
  const list: T[] = [];
  for (let next = leaf; next && !list.includes(next); next = next.issuerCertificate)
    list.push(next);
  return list;
}

/**
 * Node links certificates by name alone, so a server can slip in any key as an "issuer".
 * An issuer must also be an authority, or anyone with a leaf from the pinned one could pose as it.
 */
function verifiedPath(
  leaf: X509Certificate | undefined,
  candidates: X509Certificate[],
): X509Certificate[] {
  const now = Date.now();
  const authorities = candidates.filter(
    ({ca, validFrom, validTo}) => ca && Date.parse(validFrom) <= now && now <= Date.parse(validTo),
  );
  const path: X509Certificate[] = [];
  for (let next = leaf; next;) {
    const subject: X509Certificate = next;
    path.push(subject);
    next = authorities.find(
      issuer =>
        !path.some(({raw}) => raw.equals(issuer.raw)) &&
        subject.checkIssued(issuer) &&
        subject.verify(issuer.publicKey),
    );
  }
  return path;
}
