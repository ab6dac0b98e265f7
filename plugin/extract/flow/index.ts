// Follows every text of a project to where it ends up, without running the code.
import type * as t from '@babel/types';
import {packageOf, type Module} from '../modules.js';
import {Cell, type Text, type Value} from './cell.js';
import {evaluate} from './expressions.js';
import {makeLibrary} from './library.js';
import {changedNamesIn} from './narrowing.js';
import {makeObject, makeOutside, read} from './operations.js';
import {Scope, type Program} from './scope.js';
import {childrenOf, noteTypes} from './types.js';

const DATA_FILE = /\.(json5?|ya?ml|csv|txt|md)(\?|$)|\?raw$/;

export function followTexts(modules: Module[], messageOf: (text: Text) => string): Program {
  const namespaces = new Map(modules.map(module => [module, makeNamespace()]));
  const program: Program = {
    texts: new Map(),
    groups: new Map(),
    changedNames: new Map(modules.map(module => [module, changedNamesIn(module)])),
    outside: new Map(),
    literalTypes: new Set(),
    typeQueries: new Map(),
    links: [],
    fallbacks: [],
    evaluate,
    messageOf,
    global: name => new Cell(library(`global.${name}`)),
    imported(specifier, module) {
      const [own, known] = [module.imports.get(specifier), packageOf(specifier)];
      if (own) return new Cell(namespaces.get(own)!.value);
      if (known) return new Cell(library(known));
      if (!DATA_FILE.test(specifier) || /[?&]url\b/.test(specifier)) return new Cell();
      return new Cell(
        makeOutside(`This shows text from ${specifier}. Put markers into that file.`),
      );
    },
  };
  const library = makeLibrary(program);

  for (const module of modules) noteTypes(module.syntax.program, new Scope(program, module));
  for (const [module, namespace] of namespaces) {
    const scope = new Scope(program, module);
    for (const statement of module.syntax.program.body) runTopLevel(statement, scope, namespace);
  }
  for (const step of program.links) step();
  for (const step of program.fallbacks) step();
  return program;
}

interface Namespace {
  value: Value;
  add(name: string, cell: Cell): void;
  /** From `export *`. */
  stars: Cell[];
}

function makeNamespace(): Namespace {
  const exported = makeObject();
  const {fields} = exported;
  const stars: Cell[] = [];
  const asked = new Set<string | undefined>();
  return {
    stars,
    add(name, cell) {
      fields.written.add(name);
      exported.set(name, cell);
    },
    value: {
      fields,
      get(name, result) {
        exported.get(name, result);
        if (!name || fields.written.has(name) || asked.has(name)) return;
        asked.add(name);
        for (const star of stars) exported.set(name, read(star, name));
      },
    },
  };
}

function runTopLevel(node: t.Statement, scope: Scope, namespace: Namespace): void {
  const {program, module} = scope;
  // Held back until every module has its exports.
  const source = new Cell();
  if ('source' in node && node.source) {
    const specifier = node.source.value;
    program.links.push(() => program.imported(specifier, module).into(source));
  }
  switch (node.type) {
    case 'ImportDeclaration':
      for (const specifier of node.specifiers) {
        const name = specifier.type === 'ImportSpecifier' ? nameOf(specifier.imported) : 'default';
        const value = specifier.type === 'ImportNamespaceSpecifier' ? source : read(source, name);
        value.into(scope.declare(specifier.local.name).cell);
      }
      break;
    case 'ExportAllDeclaration':
      namespace.stars.push(source);
      break;
    case 'ExportDefaultDeclaration': {
      const {declaration} = node;
      const value = scope.evaluate(declaration);
      const isDeclared =
        declaration.type === 'FunctionDeclaration' || declaration.type === 'ClassDeclaration';
      namespace.add(
        'default',
        isDeclared ? scope.lookUp(declaration.id?.name ?? 'default') : value,
      );
      break;
    }
    case 'ExportNamedDeclaration':
      scope.evaluate(node.declaration);
      for (const name of declaredBy(node.declaration)) namespace.add(name, scope.lookUp(name));
      for (const specifier of node.specifiers) {
        const local = specifier.type === 'ExportSpecifier' && nameOf(specifier.local);
        const value = !local ? source : node.source ? read(source, local) : scope.lookUp(local);
        namespace.add(nameOf(specifier.exported), value);
      }
      break;
    default:
      scope.evaluate(node);
  }
}

function nameOf(node: t.Identifier | t.StringLiteral): string {
  return node.type === 'Identifier' ? node.name : node.value;
}

function declaredBy(node: t.Node | null | undefined): string[] {
  if (!node) return [];
  if (node.type === 'Identifier') return [node.name];
  if ('id' in node) return declaredBy(node.id);
  if (node.type === 'ObjectProperty') return declaredBy(node.value);
  return node.type === 'AssignmentPattern'
    ? declaredBy(node.left)
    : childrenOf(node).flatMap(declaredBy);
}
