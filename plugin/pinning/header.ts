// Public-Key-Pins and Public-Key-Pins-Report-Only, as in RFC 7469 section 2.1.

export interface PinHeader {
  /** In `sha256/…` notation. */
  pins: string[];
  /** Seconds. Only a report-only header may lack it. */
  maxAge?: number;
  includeSubdomains: boolean;
  reportUri?: string;
}

export const PIN = /^sha256\/[A-Za-z0-9+/]{43}=$/;

const TOKEN = "[!#$%&'*+.^_`|~\\w-]+";
const DIRECTIVE = new RegExp(
  `[ \\t]*(?:(${TOKEN})(?:=(?:(${TOKEN})|"((?:[^"\\\\]|\\\\.)*)"))?[ \\t]*)?(?:;|$)`,
  'y',
);

/** Undefined for a malformed header, which must be ignored whole. */
export function parsePinHeader(value: string, reportOnly = false): PinHeader | undefined {
  const header: PinHeader = {pins: [], includeSubdomains: false};
  const seen = new Set<string>();
  for (DIRECTIVE.lastIndex = 0; DIRECTIVE.lastIndex < value.length;) {
    const match = DIRECTIVE.exec(value);
    if (!match) return undefined;
    const name = match[1]?.toLowerCase();
    const quoted = match[3]?.replace(/\\(.)/g, '$1');
    const argument = match[2] ?? quoted;
    if (name === undefined) continue;
    if (seen.has(name) && !name.startsWith('pin-')) return undefined;
    seen.add(name);

    if (name === 'pin-sha256') {
      if (!PIN.test(`sha256/${quoted}`)) return undefined;
      header.pins.push(`sha256/${quoted}`);
    } else if (name === 'max-age') {
      if (!/^\d+$/.test(argument ?? '')) return undefined;
      header.maxAge = Number(argument);
    } else if (name === 'includesubdomains') {
      if (argument !== undefined) return undefined;
      header.includeSubdomains = true;
    } else if (name === 'report-uri') {
      if (!argument) return undefined;
      header.reportUri = argument;
    }
  }
  return reportOnly || header.maxAge !== undefined ? header : undefined;
}
