/** Gives a function that takes the listener out again. */
export function subscribe<Listener>(listeners: Set<Listener>, listener: Listener): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** Does nothing where there is no window. */
export function listenToWindow(name: string, listener: (event: never) => void): () => void {
  globalThis.window?.addEventListener(name, listener as EventListener);
  return () => globalThis.window?.removeEventListener(name, listener as EventListener);
}
