export interface PinRecord {
  keys: {hashType: string; value: string}[];
  /** Seconds. 0 means that the host withdrew its policy. */
  ttl: number;
  /** Epoch seconds. */
  expiresAt: number;
  reportUri?: string;
  includeSubdomains?: boolean;
  reportOnly?: boolean;
}

/** Both methods must be synchronous. */
export interface PinStore {
  get(hostname: string): PinRecord | null | undefined;
  set(hostname: string, record: PinRecord): void;
}
