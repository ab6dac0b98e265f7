// Reads a Vite config's syntax: which plugins it calls, and in which lists they end up.
import {extname} from 'node:path';
import type * as t from '@babel/types';
import {childrenOf} from '../extract/flow/types.js';
import {parseScript} from '../translate/places/script.js';

/** These pass a plugin on to whatever holds them. */
const WRAPPER =
  /^(TS(As|Satisfies|NonNull)Expression|TSTypeAssertion|(Await|Conditional|Logical)Expression|SpreadElement)$/;

export class ConfigSyntax {
  readonly syntax: t.File;
  readonly nodes: t.Node[] = [];
  readonly #parents = new Map<t.Node, t.Node>();

  /** Throws on a syntax error. */
  constructor(
    readonly text: string,
    name: string,
  ) {
    const syntax = (this.syntax = parseScript(text, [], extname(name)));
    const [error] = syntax.errors ?? [];
    if (error) throw error;
    const visit = (node: t.Node): void => {
      this.nodes.push(node);
      for (const child of childrenOf(node)) {
        this.#parents.set(child, node);
        visit(child);
      }
    };
    visit(syntax.program);
  }

  /** The strings with which the config imports or requires one of these packages. */
  specifiersOf(packages: RegExp): t.StringLiteral[] {
    return this.nodes.filter((node): node is t.StringLiteral => {
      if (node.type !== 'StringLiteral' || !packages.test(node.value)) return false;
      const parent = this.#parents.get(node)!;
      return isLoad(parent) || /^(ImportDeclaration|TSExternalModuleReference)$/.test(parent.type);
    });
  }

  /** The calls of what these specifiers load, under any name that the config gives it. */
  callsOf(specifiers: t.StringLiteral[]): t.CallExpression[] {
    const loads = specifiers.map(specifier => this.#parents.get(specifier)!);
    const names = new Set(loads.flatMap(load => this.#namesBoundBy(load)));
    const isFactory = (node: t.Node): boolean => {
      if (node.type === 'Identifier') return names.has(node.name);
      if (loads.includes(node)) return true;
      if (/^(Optional)?MemberExpression$/.test(node.type)) return isFactory(childrenOf(node)[0]!);
      // As in `interopDefault(motionCanvas)`.
      if (node.type === 'CallExpression') return node.arguments.some(isFactory);
      return WRAPPER.test(node.type) && childrenOf(node).some(isFactory);
    };
    for (const node of this.nodes) {
      if (node.type === 'VariableDeclarator' && node.init && isFactory(node.init))
        for (const name of namesIn(node.id)) names.add(name);
    }
    return this.nodes.filter(
      (node): node is t.CallExpression => node.type === 'CallExpression' && isFactory(node.callee),
    );
  }

  /** Each array or `push` that takes this plugin, or the plugin itself where it is all of `plugins`. */
  listsOf(plugin: t.Node, seen = new Set<t.Node>()): t.Node[] {
    const parent = this.#parents.get(plugin)!;
    if (seen.has(plugin)) return [];
    seen.add(plugin);
    if (parent.type === 'ArrayExpression') return [parent];
    if (WRAPPER.test(parent.type)) return this.listsOf(parent, seen);
    if (parent.type === 'CallExpression' && isMethod(parent.callee, /^(push|unshift|concat)$/))
      return [parent];
    if (parent.type === 'ObjectProperty')
      return !parent.shorthand && /^['"]?plugins\b/.test(this.textOf(parent.key)) ? [plugin] : [];
    if (parent.type !== 'VariableDeclarator' || parent.id.type !== 'Identifier') return [];
    const {id} = parent;
    if (id.name === 'plugins' && plugin === parent.init) return [plugin];
    return this.usesOf(id.name).flatMap(use => (use === id ? [] : this.listsOf(use, seen)));
  }

  /** Leaves out the names of properties. */
  usesOf(name: string): t.Identifier[] {
    return this.nodes.filter((node): node is t.Identifier => {
      if (node.type !== 'Identifier' || node.name !== name) return false;
      const parent = this.#parents.get(node) as Partial<t.MemberExpression> & {key?: t.Node};
      return !!parent.computed || (parent.property !== node && parent.key !== node);
    });
  }

  textOf({start, end}: t.Node): string {
    return this.text.slice(start!, end!);
  }

  #namesBoundBy(load: t.Node): string[] {
    if (load.type === 'ImportDeclaration') return load.specifiers.map(({local}) => local.name);
    const parent = this.#parents.get(load)!;
    return parent.type === 'TSImportEqualsDeclaration' ? [parent.id.name] : [];
  }
}

/** `require(…)` or `import(…)`. */
export function isLoad(node: t.Node): boolean {
  if (node.type !== 'CallExpression') return false;
  const {callee} = node;
  return callee.type === 'Import' || (callee.type === 'Identifier' && callee.name === 'require');
}

function isMethod(callee: t.Node, names: RegExp): boolean {
  if (callee.type !== 'MemberExpression') return false;
  return callee.property.type === 'Identifier' && names.test(callee.property.name);
}

function namesIn(pattern: t.Node): string[] {
  if (pattern.type === 'Identifier') return [pattern.name];
  if (pattern.type === 'ObjectProperty') return namesIn(pattern.value);
  return childrenOf(pattern).flatMap(namesIn);
}
