import {hostnameOf, portOf} from '../network/host-pattern.js';
import type {Violation} from './policy.js';

/** The JSON of RFC 7469 section 3. */
export function reportOf({url, policy, chain}: Violation): object {
  const now = new Date();
  return {
    'date-time': now.toISOString(),
    hostname: hostnameOf(url),
    port: portOf(url),
    'effective-expiration-date': (policy.expiresAt
      ? new Date(policy.expiresAt * 1000)
      : now
    ).toISOString(),
    'include-subdomains': policy.includeSubdomains ?? false,
    'noted-hostname': policy.host,
    'served-certificate-chain': chain.served.map(String),
    'validated-certificate-chain': chain.validated.map(String),
    'known-pins': policy.pins.map(pin => `pin-sha256="${pin.slice('sha256/'.length)}"`),
  };
}
