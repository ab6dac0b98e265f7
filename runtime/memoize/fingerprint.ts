// Private fields, as written or as compiled.
const HIDES_STATE = /#\w|private/i;

/**
 * Text that is equal for equal content. What has no readable content, such as a function, is added
 * to `identities`, to be compared as it is.
 */
export function fingerprint(root: unknown, identities: unknown[]): string {
  const seen = new Map<unknown, number>();

  function print(value: unknown): string {
    const type = typeof value;
    if (type === 'string') return JSON.stringify(value);
    if (type === 'function' || type === 'symbol') return `@${identities.push(value)}`;
    if (type !== 'object' || !value) return Object.is(value, -0) ? '-0' : type[0] + String(value);
    if (seen.has(value)) return `^${seen.get(value)}`;
    seen.set(value, seen.size);

    const object = value as {toJSON?: () => unknown};
    const prototype = Object.getPrototypeOf(object) as object | null;
    let content: unknown[];
    if (Array.isArray(value) || value instanceof Map || value instanceof Set)
      content = [...(value as unknown[])];
    else if (value instanceof RegExp || value instanceof URLSearchParams) content = [String(value)];
    else if (ArrayBuffer.isView(value))
      content = [new Uint8Array(value.buffer, value.byteOffset, value.byteLength).join()];
    else {
      content = Object.entries(object).flat();
      if (typeof object.toJSON === 'function' && !content.length) content.push(object.toJSON());
      else if (prototype && prototype !== Object.prototype && hidesState(object))
        identities.push(object);
    }
    return `${prototype?.constructor?.name}(${content.map(print).join()})`;
  }
  return print(root);
}

function hidesState(object: object): boolean {
  for (
    let type = object.constructor;
    type?.prototype;
    type = Object.getPrototypeOf(type) as typeof type
  ) {
    if (HIDES_STATE.test(String(type)) || isNative(type)) return true;
  }
  return false;
}

/** Bound and built-in functions all print alike. */
export function isNative(fn: unknown): boolean {
  return /\[native code\]\s*\}\s*$/.test(String(fn));
}
