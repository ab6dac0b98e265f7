// What a drawing call can take by reference: a path, a gradient, a pattern, a picture or a canvas.
import {Hash} from './hash.js';

/** Calls that are put off. `paint` is absent once they are painted or wiped. */
export interface Waiting {
  paint?: () => void;
}

const INGREDIENT = Symbol('ingredient');

export class Ingredient {
  /** Of all that went into it. */
  readonly content = new Hash();
  /** True if `content` does not tell all, so that whatever uses it counts by its pixels. */
  isOpaque = false;
  #users: Waiting[] = [];
  #pruneAt = 8;

  /** `user` needs it as it is now. */
  holdFor(user: Waiting): void {
    if (this.#users.at(-1) === user) return;
    if (this.#users.push(user) < this.#pruneAt) return;
    this.#users = this.#users.filter(({paint}) => paint);
    this.#pruneAt = 2 * this.#users.length + 8;
  }

  /** Paints what still needs it as it is. */
  beforeChange(): void {
    if (this.#users.length) for (const user of this.#users.splice(0)) user.paint?.();
  }
}

export function ingredientOf(object: object): Ingredient | undefined {
  return (object as {[INGREDIENT]?: Ingredient})[INGREDIENT];
}

export function attach<T extends Ingredient | undefined>(object: object, ingredient: T): T {
  return ((object as {[INGREDIENT]?: T})[INGREDIENT] = ingredient);
}

/** Hashes a call's arguments, and swaps arrays and matrices for copies. False if one cannot be seen into. */
export function hashArguments(hash: Hash, values: unknown[], user?: Waiting): boolean {
  let isSeen = true;
  hash.word(values.length);
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (typeof value === 'number') hash.word(1).number(value);
    else if (typeof value === 'string') hash.word(2).text(value);
    else if (Object(value) !== value) hash.word(3).text(String(value));
    else if (Array.isArray(value))
      isSeen = hashArguments(hash.word(4), (values[at] = value.slice()), user) && isSeen;
    else if (value instanceof DOMMatrixReadOnly)
      hashArguments(hash.word(5), [...(values[at] = DOMMatrix.fromMatrix(value)).toFloat64Array()]);
    else isSeen = hashIngredient(hash.word(6), ingredientOf(value as object), user) && isSeen;
  }
  return isSeen;
}

export function hashIngredient(hash: Hash, ingredient?: Ingredient, user?: Waiting): boolean {
  if (!ingredient || ingredient.isOpaque) return false;
  hash.add(ingredient.content);
  if (user) ingredient.holdFor(user);
  return true;
}
