const PATTERN = /^(\*\.)?(\[[\da-f:.]+\]|[^\s/:*?#@[\]]+)(?::(\d{1,5}))?$/i;

export function isHostPattern(pattern: string): boolean {
  const name = PATTERN.exec(pattern)?.[2];
  return name !== undefined && URL.canParse(`http://${name}`);
}

/** Lower case, punycode and no final dot, so that one host has one spelling. */
export function hostnameOf(url: URL): string {
  return url.hostname.replace(/\.+$/, '');
}

export function portOf(url: URL): number {
  return Number(url.port) || (url.protocol === 'https:' ? 443 : 80);
}

/** `*.example.com` covers subdomains at any depth, but not `example.com`. No port means any port. */
export function matchesHost(pattern: string, url: URL): boolean {
  const [, wildcard, written, port] = PATTERN.exec(pattern) ?? [];
  if (!written || (port && Number(port) !== portOf(url))) return false;
  const name = hostnameOf(new URL(`http://${written}`));
  return wildcard ? hostnameOf(url).endsWith(`.${name}`) : hostnameOf(url) === name;
}
