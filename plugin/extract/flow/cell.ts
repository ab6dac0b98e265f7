// The values that an expression, a variable or a field can have. Cells only grow, so neither the
// order of statements nor that of files matters.
import type * as t from '@babel/types';
import type {Module} from '../modules.js';

export interface Site {
  module: Module;
  node: t.Node;
}

/** A string, a template, a concatenation or JSX text, with what becomes of it. */
export interface Text extends Site {
  /** Literal text, and the expressions between. */
  parts: (string | t.Expression)[];
  isAttribute?: boolean;
  /** The whole, if this is one of several children of an element. */
  sentence?: string;
  isShown?: boolean;
  isSpoken?: boolean;
  /** Where the code depends on its spelling. `how` follows "It is". */
  use?: Site & {how: string};
  /** Why it may be on screen, when that cannot be known. */
  doubt?: string;
  /** Why it cannot be rewritten as it stands. */
  obstacle?: string;
}

export interface Call {
  site: Site;
  args: Cell[];
  /** The items of a spread argument, which may be at any place from its own on. */
  rest?: Cell;
  result: Cell;
  /** The instances of its first type argument. */
  typed?: Cell;
  /** The instances that a constructor sets up, when a subclass calls it. */
  self?: Cell;
  /** How many built-in functions lie between this call and one in the source. */
  depth: number;
}

/** What a value can do. `name` is undefined for a computed key. */
export interface Value {
  text?: Text;
  /** Where text comes from that is in no script, as a sentence. */
  origin?: string;
  fields?: Fields;
  isList?: boolean;
  /** For an object literal, the fields that it spells out with a truthy value. */
  truthy?: Set<string>;
  /** Whether it has gone where it cannot be followed. */
  isLost?: boolean;
  /** What a signal holds, or a function returns. */
  current?: Cell;
  /** For a signal, where its new values go. */
  input?: Cell;
  /** For a class, what a type annotation with its name stands for. */
  instance?: (site: Site) => Value;
  /** For a class of the project, its `this`. */
  self?: Cell;
  get?(name: string | undefined, result: Cell): void;
  set?(name: string | undefined, value: Cell): void;
  call?(call: Call): void;
}

type Listener = (value: Value) => void;

// A queue, since a long chain of assignments would overflow the stack. It is empty between calls.
const pending: [Listener, Value][] = [];
let isDraining = false;

function drain(): void {
  if (isDraining) return;
  isDraining = true;
  try {
    for (let next; (next = pending.pop());) next[0](next[1]);
  } finally {
    isDraining = false;
    pending.length = 0;
  }
}

export class Cell {
  readonly #values: Set<Value>;
  readonly #listeners: Listener[] = [];
  #targets?: Set<Cell>;

  constructor(...values: Value[]) {
    this.#values = new Set(values);
  }

  add(value: Value): void {
    if (this.#values.has(value)) return;
    this.#values.add(value);
    for (const listener of this.#listeners) pending.push([listener, value]);
    drain();
  }

  /** Calls the listener once for each value, present or future. */
  each(listener: Listener): void {
    this.#listeners.push(listener);
    for (const value of this.#values) pending.push([listener, value]);
    drain();
  }

  into(target: Cell): void {
    if (this.#targets?.has(target)) return;
    (this.#targets ??= new Set()).add(target);
    this.each(value => target.add(value));
  }

  /** Of the values so far. */
  some(test: (value: Value) => unknown): boolean {
    return [...this.#values].some(test);
  }
}

export function union(...cells: Cell[]): Cell {
  const result = new Cell();
  for (const cell of cells) cell.into(result);
  return result;
}

/** The field for what is stored under a key that is not known. */
export const ANY = '*';

export class Fields {
  /** The names that are spelt out where the object is made. */
  readonly written = new Set<string>();
  readonly #cells = new Map<string, Cell>();
  readonly #listeners: ((name: string, cell: Cell) => void)[] = [];
  #all?: Cell;

  get all(): Cell {
    if (this.#all) return this.#all;
    const all = (this.#all = new Cell());
    this.each((_, cell) => cell.into(all));
    return all;
  }

  at(name: string): Cell {
    let cell = this.#cells.get(name);
    if (!cell) {
      this.#cells.set(name, (cell = new Cell()));
      for (const listener of [...this.#listeners]) listener(name, cell);
    }
    return cell;
  }

  each(listener: (name: string, cell: Cell) => void): void {
    this.#listeners.push(listener);
    for (const [name, cell] of [...this.#cells]) listener(name, cell);
  }
}
