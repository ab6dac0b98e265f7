/** Does nothing unless `value` is a promise. Other thenables are left alone, as `then` may start them. */
export function onRejection(value: unknown, forget: () => void): void {
  if (value instanceof Promise) value.catch(forget);
}
