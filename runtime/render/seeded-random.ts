// A scene runs in several pages and on several days, and must be the same in all of them.
import {Random} from '@motion-canvas/core';
import {generateCacheKey} from '../cache/identity.js';

/** Makes `Math.random` a sequence of its own for each name that `owner` gives. Gives a function that restarts one. */
export function seedMathRandom(owner: () => string): (name: string) => void {
  const sequences = new Map<string, Random>();
  Math.random = () => {
    const name = owner();
    if (!sequences.has(name)) sequences.set(name, new Random(parseInt(generateCacheKey(name), 16)));
    return sequences.get(name)!.nextFloat();
  };
  return name => void sequences.delete(name);
}
