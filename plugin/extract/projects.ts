// Which scripts the projects of the Vite config import.
import {dirname, resolve} from 'node:path';
import type * as t from '@babel/types';
import {isInside} from '../files/folders.js';
import {canonicalPath} from '../paths.js';
import {childrenOf} from './flow/types.js';
import type {Module, Resolver} from './modules.js';

/** Tells whether a path is imported. With no project that exists, every path is. */
export async function followProjects(
  projects: string[],
  modules: Module[],
  resolver: Resolver,
): Promise<(path: string) => boolean> {
  const byPath = new Map(modules.map(module => [canonicalPath(module.path), module]));
  const reached = new Set<string>();
  async function reach(specifier: string, importer: string): Promise<void> {
    // A query, such as `?scene`, is for a plugin.
    const bare = specifier.replace(/\?[^/]*$/, '');
    const found = await resolver(bare, importer).catch(() => undefined);
    if (found) reached.add(canonicalPath(found));
  }

  for (const path of projects) await reach(path, path);
  if (!reached.size) return () => true;
  for (const path of reached) {
    const module = byPath.get(path);
    for (const {start, isWhole} of module ? importsIn(module.syntax.program) : []) {
      if (isWhole) await reach(start, path);
      else for (const other of byPath.keys()) if (mayMatch(start, path, other)) reached.add(other);
    }
  }
  return path => reached.has(canonicalPath(path));
}

/** A specifier, or as much of its start as is known if it is computed or a pattern. */
interface Import {
  start: string;
  isWhole: boolean;
}

function importsIn(node: t.Node): Import[] {
  if (node.type === 'ImportDeclaration' && node.importKind === 'type') return [];
  if ('source' in node && node.source) return [importOf(node.source)];
  if (node.type === 'CallExpression' && node.arguments[0]) {
    const [{callee}, [first]] = [node, node.arguments];
    if (callee.type === 'Import') return [importOf(first!)];
    if (callee.type === 'MemberExpression' && callee.object.type === 'MetaProperty') {
      const patterns = first!.type === 'ArrayExpression' ? first.elements : [first];
      return patterns
        .flatMap(pattern => (pattern ? importOf(pattern).start : []))
        .filter(pattern => !pattern.startsWith('!'))
        .map(pattern => ({start: pattern.replace(/[*?[{(].*/s, ''), isWhole: false}));
    }
  }
  return childrenOf(node).flatMap(importsIn);
}

function importOf(node: t.Node): Import {
  if (node.type === 'StringLiteral') return {start: node.value, isWhole: true};
  if (node.type !== 'TemplateLiteral') return {start: '', isWhole: false};
  return {start: node.quasis[0]!.value.cooked ?? '', isWhole: !node.expressions.length};
}

function mayMatch(start: string, importer: string, path: string): boolean {
  if (!start.startsWith('.')) return true;
  return isInside(resolve(dirname(importer), start.replace(/[^/]*$/, '')), path);
}
