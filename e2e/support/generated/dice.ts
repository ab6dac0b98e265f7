import fc from 'fast-check';

/** Choices that follow from a seed alone. */
export class Dice {
  #throws = 0;

  constructor(private readonly seed: number) {}

  /** From 0 to one under `count`. */
  below(count: number): number {
    return this.#sample(fc.nat(count - 1));
  }

  oneOf<T>(items: readonly T[]): T {
    return items[this.below(items.length)]!;
  }

  shuffled<T>(items: readonly T[]): T[] {
    return this.#sample(fc.shuffledSubarray([...items], {minLength: items.length}));
  }

  #sample<T>(arbitrary: fc.Arbitrary<T>): T {
    const seed = this.seed * 100_003 + this.#throws++;
    // Neighbouring seeds begin alike.
    return fc.sample(arbitrary, {seed, numRuns: 4, unbiased: true}).at(-1)!;
  }
}
