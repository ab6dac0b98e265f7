// Names, and what the walk over all modules shares.
import type * as t from '@babel/types';
import type {Module} from '../modules.js';
import {Cell, type Site, type Text} from './cell.js';

export interface Program {
  texts: Map<Text, Scope>;
  /** Each element with several children, as an empty text that goes wherever they go. */
  groups: Map<Text, Scope>;
  changedNames: Map<Module, Set<string>>;
  /** Where text that is in no script is shown, and where it comes from. */
  outside: Map<t.Node, Site & {origin: string}>;
  /** The strings that types spell out. */
  literalTypes: Set<string>;
  /** The names that a type is taken from with `typeof`. */
  typeQueries: Map<string, Site>;
  /** Run once every module has declared its names. */
  links: (() => void)[];
  /** Run last, for the calls and assignments whose target is still not known. */
  fallbacks: (() => void)[];
  evaluate(node: t.Node, scope: Scope): Cell;
  global(name: string): Cell;
  /** What an import gives, as a namespace. */
  imported(specifier: string, module: Module): Cell;
  /** A text as `format` gets it, with its marker translated. */
  messageOf(text: Text): string;
}

export interface Binding {
  cell: Cell;
  /** The initial value of a `const`. */
  constant?: t.Expression;
}

/** What `return`, `this` and `super` mean. */
export interface Frame {
  result: Cell;
  self: Cell;
  base: Cell;
}

export class Scope {
  readonly #bindings = new Map<string, Binding>();

  constructor(
    readonly program: Program,
    readonly module: Module,
    readonly frame: Frame = {result: new Cell(), self: new Cell(), base: new Cell()},
    readonly parent?: Scope,
  ) {}

  /** With a frame, the scope of a function. */
  inner(frame = this.frame): Scope {
    return new Scope(this.program, this.module, frame, this);
  }

  /** Where a `var` belongs. */
  get outermost(): Scope {
    return this.parent?.frame === this.frame ? this.parent.outermost : this;
  }

  declare(name: string): Binding {
    if (!this.#bindings.has(name)) this.#bindings.set(name, {cell: new Cell()});
    return this.#bindings.get(name)!;
  }

  /** Only right after the walk, since a name may be used above its declaration. */
  find(name: string): Binding | undefined {
    return this.#bindings.get(name) ?? this.parent?.find(name);
  }

  lookUp(name: string): Cell {
    const result = new Cell();
    this.program.links.push(() =>
      (this.find(name)?.cell ?? this.program.global(name)).into(result),
    );
    return result;
  }

  evaluate(node: t.Node | null | undefined): Cell {
    return node ? this.program.evaluate(node, this) : new Cell();
  }

  site(node: t.Node): Site {
    return {module: this.module, node};
  }
}
