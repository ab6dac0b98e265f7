/** A promise that a scene can `yield`, or `yield*` for a typed result. */
export type Yieldable<T> = Promise<T> & {[Symbol.iterator](): Generator<Promise<T>, T, T>};

export function yieldable<T>(promise: Promise<T>): Yieldable<T> {
  return Object.assign(promise, {
    *[Symbol.iterator](): Generator<Promise<T>, T, T> {
      return yield promise;
    },
  });
}
