/** Trims, lowers the case and drops leading dots. Empty, null and undefined come back as they are. */
export function normalizeExtension(extension: string): string {
  return extension && extension.trim().toLowerCase().replace(/^\.+/, '');
}

/** The form in which extensions are compared: `рф` is `xn--p1ai`. */
export function extensionKey(extension: string): string {
  const name = normalizeExtension(typeof extension === 'string' ? extension : '');
  if (!/[^ -~]/.test(name) || /[/?#@:\\]/.test(name)) return name;
  try {
    return new URL(`http://${name}`).hostname;
  } catch {
    return name;
  }
}
