import type {Chain} from './chain.js';

export interface Policy {
  /** The host or pattern that it was set for. */
  host: string;
  pins: string[];
  includeSubdomains?: boolean;
  reportOnly?: boolean;
  reportUri?: string;
  /** Epoch seconds. Absent for a policy from the config. */
  expiresAt?: number;
}

export interface Violation {
  url: URL;
  policy: Policy;
  chain: Chain;
}

export function satisfies(chain: Chain, {pins}: Pick<Policy, 'pins'>): boolean {
  return pins.some(pin => chain.pins.includes(pin));
}

/** Thrown on connecting. The fetcher reports it, and turns it into the error that users see. */
export class PinMismatch extends Error {
  constructor(readonly chain: Chain) {
    super('No pin matches.');
  }
}
