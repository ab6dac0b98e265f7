// Gives the values of any piece of syntax. A use that is not known to be harmless counts against a text.
import type * as t from '@babel/types';
import {dispatch, evaluateCall} from './calls.js';
import {Cell, union} from './cell.js';
import {evaluateClass, evaluateFunction, evaluateMethod} from './functions.js';
import {evaluateChildren, evaluateElement} from './jsx.js';
import {makeList} from './lists.js';
import {isTruthy, scopeWhere} from './narrowing.js';
import {copyFields, lose, makeObject, read, textsIn, use} from './operations.js';
import {bind, keyOf} from './patterns.js';
import type {Scope} from './scope.js';
import {runStatement} from './statements.js';
import {addText, partsOf} from './texts.js';
import {childrenOf, instancesOf} from './types.js';

export function evaluate(node: t.Node, scope: Scope): Cell {
  const parts = partsOf(node);
  if (parts) return addText(scope, {node, parts});
  switch (node.type) {
    case 'Identifier':
      return scope.lookUp(node.name);
    case 'ThisExpression':
    case 'Super':
      return scope.frame.self;
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return read(scope.evaluate(node.object), keyOf(node.property, node.computed, scope));
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
      return evaluateCall(node, scope);
    case 'TaggedTemplateExpression':
      return evaluateTagged(node, scope);
    case 'JSXElement':
      return evaluateElement(node, scope);
    case 'JSXFragment':
      return evaluateChildren(node, scope) ?? new Cell();
    case 'ArrayExpression':
      return evaluateArray(node, scope);
    case 'ObjectExpression':
      return evaluateObject(node, scope);
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return new Cell(evaluateFunction(node, scope));
    case 'ClassExpression':
      return new Cell(evaluateClass(node, scope));
    case 'ConditionalExpression':
      scope.evaluate(node.test);
      return union(
        scopeWhere(node.test, true, scope).evaluate(node.consequent),
        scopeWhere(node.test, false, scope).evaluate(node.alternate),
      );
    case 'LogicalExpression': {
      const left = scope.evaluate(node.left);
      const right = scopeWhere(node.left, node.operator === '&&', scope).evaluate(node.right);
      return node.operator === '&&' ? right : union(left, right);
    }
    case 'BinaryExpression':
      return evaluateBinary(node, scope);
    case 'UnaryExpression': {
      const operand = scope.evaluate(node.argument);
      if ('+-~'.includes(node.operator)) use(operand, scope.site(node), 'used as a number');
      return new Cell();
    }
    case 'AssignmentExpression': {
      const value = scope.evaluate(node.right);
      bind(node.left, value, scope);
      return value;
    }
    case 'SequenceExpression':
      return node.expressions.map(expression => scope.evaluate(expression)).at(-1)!;
    case 'AwaitExpression':
    case 'YieldExpression':
      return scope.evaluate(node.argument);
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSTypeAssertion':
      return evaluateCast(node, scope);
    case 'TSNonNullExpression':
    case 'TSInstantiationExpression':
      return scope.evaluate(node.expression);
    default:
      if (!runStatement(node, scope))
        for (const child of childrenOf(node)) lose(scope.evaluate(child), scope.site(node), 'used');
      return new Cell();
  }
}

function evaluateBinary(node: t.BinaryExpression, scope: Scope): Cell {
  const operands = union(scope.evaluate(node.left), scope.evaluate(node.right));
  if (node.operator === '+') return textsIn(operands);
  // Whether there is a text at all is the same in every language.
  const isHarmless = node.operator === 'instanceof' || [node.left, node.right].some(isNothing);
  if (!isHarmless) use(operands, scope.site(node), 'compared');
  return new Cell();
}

function isNothing(node: t.Node): boolean {
  if (node.type === 'Identifier') return node.name === 'undefined';
  return (
    node.type === 'NullLiteral' ||
    node.type === 'BooleanLiteral' ||
    (node.type === 'StringLiteral' && !node.value)
  );
}

function evaluateCast(
  {expression, typeAnnotation}: t.TSAsExpression | t.TSSatisfiesExpression | t.TSTypeAssertion,
  scope: Scope,
): Cell {
  const parts = partsOf(expression);
  const obstacle = 'A call of format() cannot stand in a type assertion. Remove the assertion.';
  if (parts?.some(part => typeof part !== 'string'))
    return addText(scope, {node: expression, parts, obstacle});
  return union(scope.evaluate(expression), instancesOf(typeAnnotation, scope));
}

function evaluateTagged(node: t.TaggedTemplateExpression, scope: Scope): Cell {
  const obstacle = 'A tag reads this template. Make it a plain string.';
  const text = addText(scope, {node: node.quasi, parts: partsOf(node.quasi)!, obstacle});
  const site = scope.site(node);
  use(text, site, 'read by the tag of a template');
  dispatch(scope.evaluate(node.tag), {site, args: [], result: text, depth: 0}, scope);
  return text;
}

function evaluateArray({elements}: t.ArrayExpression, scope: Scope): Cell {
  const list = makeList();
  let hasSpread = false;
  for (const [index, element] of elements.entries()) {
    hasSpread ||= element?.type === 'SpreadElement';
    const item =
      element?.type === 'SpreadElement'
        ? read(scope.evaluate(element.argument))
        : scope.evaluate(element);
    list.set(hasSpread ? undefined : String(index), item);
  }
  return new Cell(list);
}

function evaluateObject({properties}: t.ObjectExpression, scope: Scope): Cell {
  const object = makeObject();
  const {written} = object.fields;
  const self = new Cell(object);
  if (properties.every(property => property.type !== 'SpreadElement' && !property.computed))
    object.truthy = new Set();
  // From the last, which wins.
  for (const property of [...properties].reverse()) {
    if (property.type === 'SpreadElement') {
      copyFields(scope.evaluate(property.argument), object, [...written]);
      continue;
    }
    const name = keyOf(property.key, property.computed, scope);
    const isMethod = property.type === 'ObjectMethod';
    if (name !== undefined) {
      if (!isMethod && !written.has(name) && isTruthy(property.value)) object.truthy?.add(name);
      written.add(name);
    }
    object.set(
      name,
      isMethod
        ? evaluateMethod(property, scope, {self, base: new Cell()})
        : scope.evaluate(property.value),
    );
  }
  return self;
}
