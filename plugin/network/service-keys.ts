/** A key that happens to be in the environment goes to the service's own hosts and to this machine, not to a third party. */
export function keyFor(
  baseUrl: string,
  officialUrl: string,
  keyName: string,
  given: string | undefined,
  env = process.env,
): {apiKey?: string; isOfficial: boolean} {
  const {hostname} = new URL(baseUrl);
  const isOfficial = hostname.endsWith(new URL(officialUrl).hostname.replace(/^api/, ''));
  const isTrusted = isOfficial || /^(localhost|127\.[\d.]+|\[::1\])$/.test(hostname);
  return {apiKey: given || (isTrusted && env[keyName]?.trim()) || undefined, isOfficial};
}
