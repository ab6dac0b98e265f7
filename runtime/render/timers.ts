/**
 * Motion Canvas yields with `setTimeout(0)` after each frame, and browsers stretch a chain of those
 * to 4 ms apiece. A message yields just as well.
 */
export function hurryZeroTimeouts(): void {
  const slowly = window.setTimeout.bind(window);
  const clear = window.clearTimeout.bind(window);
  const {port1, port2} = new MessageChannel();
  const waiting = new Map<number, () => void>();
  let lastId = 0;

  port1.onmessage = ({data: id}: MessageEvent<number>) => {
    const callback = waiting.get(id);
    waiting.delete(id);
    callback?.();
  };
  Object.assign(window, {
    setTimeout(callback: TimerHandler, delay?: number, ...args: unknown[]): number {
      if (delay !== 0 || typeof callback !== 'function' || args.length)
        return slowly(callback, delay, ...args);
      // Below zero, so that no real timer has the same id.
      waiting.set(--lastId, callback as () => void);
      port2.postMessage(lastId);
      return lastId;
    },
    clearTimeout: (id: number) => waiting.delete(id) || clear(id),
  });
}
