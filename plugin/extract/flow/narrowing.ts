// In `item.icon ? <Img /> : <Txt text={item.label} />`, an item that has an icon never shows its label.
import type * as t from '@babel/types';
import type {Module} from '../modules.js';
import type {Scope} from './scope.js';
import {childrenOf} from './types.js';

const NEVER_FALSY = /^(Array|Object|ArrowFunction|Function|New)Expression$|^JSXElement$/;

export function isTruthy(node: t.Node): boolean {
  const isLiteral = /^(String|Numeric|Boolean)Literal$/.test(node.type);
  return NEVER_FALSY.test(node.type) || (isLiteral && 'value' in node && !!node.value);
}

/** The names of the variables and properties that are assigned to or deleted. */
export function changedNamesIn({syntax}: Module): Set<string> {
  const names = new Set<string>();
  function noteTarget(node: t.Node): void {
    if (node.type === 'Identifier') names.add(node.name);
    else if (node.type === 'StringLiteral') names.add(node.value);
    else if ('property' in node) noteTarget(node.property);
    else childrenOf(node).forEach(noteTarget);
  }
  function visit(node: t.Node): void {
    if (node.type === 'AssignmentExpression') noteTarget(node.left);
    if (node.type === 'UpdateExpression') noteTarget(node.argument);
    if (node.type === 'UnaryExpression' && node.operator === 'delete') noteTarget(node.argument);
    childrenOf(node).forEach(visit);
  }
  visit(syntax.program);
  return names;
}

/** The scope of the code that runs if the test has this outcome. */
export function scopeWhere(test: t.Node, outcome: boolean, scope: Scope): Scope {
  if (test.type === 'UnaryExpression' && test.operator === '!')
    return scopeWhere(test.argument, !outcome, scope);
  if (outcome || test.type !== 'MemberExpression' || test.computed) return scope;
  const {object, property} = test;
  if (object.type !== 'Identifier' || property.type !== 'Identifier') return scope;
  const {changedNames} = scope.program;
  const mayChange =
    changedNames.get(scope.module)!.has(object.name) ||
    [...changedNames.values()].some(names => names.has(property.name));
  if (mayChange) return scope;

  const inner = scope.inner();
  const {cell} = inner.declare(object.name);
  scope.lookUp(object.name).each(value => value.truthy?.has(property.name) || cell.add(value));
  return inner;
}
