import {backlotError} from '../errors.js';
import {onRejection} from './rejection.js';

export interface MemoizeOptions<Args extends unknown[]> {
  /** How many results to keep. The least recently used goes first. Default: 100. */
  maxSize?: number;
  /** Milliseconds for which a result stands, from its call. Default: for ever. */
  maxAge?: number;
  /** Stands for the arguments. What it gives is compared by identity. */
  key?: (...args: Args) => unknown;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only `any` accepts every signature
export type AnyFunction = (this: any, ...args: any[]) => any;

export type Memoized<F extends AnyFunction> = F & {
  clear(): void;
  /** Gives whether there was a result for these arguments. */
  delete(...args: Parameters<F>): boolean;
  has(...args: Parameters<F>): boolean;
};

/** A tree with a level per argument, so that a hit costs the same at any size. */
interface Node {
  parent?: Node;
  step?: unknown;
  children?: Map<unknown, Node>;
  /** By `this`. */
  results?: Map<unknown, Result>;
}

/** Results form a ring, in the order of their last use. */
interface Result {
  node: Node;
  path: unknown[];
  /** The length of `path`, or -1 if a repeated call must be looked up all the same. */
  count: number;
  first: unknown;
  second: unknown;
  /** Whether `===` on those two settles a match: there are no more, and neither is 0 or -0. */
  isSimple: boolean;
  self: unknown;
  value: unknown;
  expiresAt: number;
  older: Result;
  newer: Result;
}

// A Map takes -0 for 0.
const NEGATIVE_ZERO = {};
const stepOf = (value: unknown): unknown => (value === 0 && 1 / value < 0 ? NEGATIVE_ZERO : value);

function createResult(
  node: Node,
  path: unknown[],
  count: number,
  self?: unknown,
  value?: unknown,
  expiresAt = 0,
): Result {
  return {
    node,
    path,
    count,
    first: path[0],
    second: path[1],
    isSimple: path.length < 3 && !path.includes(0),
    self,
    value,
    expiresAt,
    older: null!,
    newer: null!,
  };
}

/** Remembers results by the identity of `this` and of each argument. A rejected promise is forgotten. */
export function memoize<F extends AnyFunction>(
  fn: F,
  options: MemoizeOptions<Parameters<F>> = {},
): Memoized<F> {
  const {maxSize = 100, maxAge = Infinity, key} = options;
  if (typeof fn !== 'function' || !(maxSize >= 0 && maxAge >= 0)) {
    throw backlotError(
      'ERR_INVALID_OPTION',
      'memoize needs a function, and a maxSize and maxAge of 0 or more.',
    );
  }
  const root: Node = {};
  // Joins the ring's ends, and matches no call.
  const ends = createResult(root, [], -1);
  ends.older = ends.newer = ends;
  let size = 0;

  const pathOf = (args: Parameters<F>): unknown[] => (key ? [key(...args)] : args);
  const isLive = (result: Result): boolean => maxAge === Infinity || Date.now() < result.expiresAt;

  function find(path: unknown[]): Node | undefined {
    let node: Node | undefined = root;
    for (let i = 0; node && i < path.length; i++) node = node.children?.get(stepOf(path[i]));
    return node;
  }

  function unlink({older, newer}: Result): void {
    older.newer = newer;
    newer.older = older;
  }

  function makeNewest(result: Result): void {
    result.older = ends.older;
    result.newer = ends;
    ends.older = ends.older.newer = result;
  }

  function remove(result: Result | undefined): void {
    if (!result || result.node.results!.get(result.self) !== result) return;
    unlink(result);
    size--;
    let {node} = result;
    node.results!.delete(result.self);
    for (; node.parent && !node.results?.size && !node.children?.size; node = node.parent) {
      node.parent.children!.delete(node.step);
    }
  }

  function call(self: unknown, args: Parameters<F>, path: unknown[]): unknown {
    const known = find(path)?.results?.get(self);
    if (known && isLive(known)) {
      unlink(known);
      makeNewest(known);
      return known.value;
    }
    const expiresAt = Date.now() + maxAge;
    const value: unknown = fn.apply(self, args);
    // Looked up again, since `fn` may have called back in.
    remove(find(path)?.results?.get(self));
    let node = root;
    for (const step of path.map(stepOf)) {
      const children = (node.children ??= new Map<unknown, Node>());
      if (!children.has(step)) children.set(step, {parent: node, step});
      node = children.get(step)!;
    }
    const count = key || maxAge < Infinity ? -1 : path.length;
    const result = createResult(node, path, count, self, value, expiresAt);
    (node.results ??= new Map()).set(self, result);
    makeNewest(result);
    if (++size > maxSize) remove(ends.newer);
    onRejection(value, () => remove(result));
    return value;
  }

  const lookUp = function (this: unknown, ...args: Parameters<F>): unknown {
    return call(this, args, pathOf(args));
  };

  // A repeated call needs no lookup, and no array as long as `arguments` is only indexed or applied.
  /* eslint-disable prefer-rest-params */
  function memoized(this: unknown, first: unknown, second: unknown): unknown {
    const newest = ends.older;
    const count = arguments.length;
    if (
      newest.count === count &&
      newest.self === this &&
      // Not through a helper: each `===` stays fast as long as it sees one type.
      newest.first === first &&
      newest.second === second
    ) {
      if (newest.isSimple) return newest.value;
      let i = 0;
      while (i < count && Object.is(newest.path[i], arguments[i])) i++;
      if (i >= count) return newest.value;
    }
    return lookUp.apply(this, arguments as unknown as Parameters<F>);
  }
  /* eslint-enable prefer-rest-params */

  const resultsFor = (args: Parameters<F>): Result[] => [
    ...(find(pathOf(args))?.results?.values() ?? []),
  ];
  return Object.assign(memoized as unknown as F, {
    has: (...args: Parameters<F>) => resultsFor(args).some(isLive),
    delete(...args: Parameters<F>): boolean {
      const results = resultsFor(args);
      results.forEach(remove);
      return results.some(isLive);
    },
    clear(): void {
      while (size) remove(ends.newer);
    },
  });
}
