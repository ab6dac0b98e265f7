// An element is a call of its component, with its attributes and children as props.
import type * as t from '@babel/types';
import {decodeEntities, readJsxText} from '../jsx-text.js';
import type {Module} from '../modules.js';
import {dispatch} from './calls.js';
import {Cell} from './cell.js';
import {listOf} from './lists.js';
import {copyFields, makeObject, read, sourceOf} from './operations.js';
import type {Scope} from './scope.js';
import {addText} from './texts.js';

type Parent = t.JSXElement | t.JSXFragment;

/** For an element inside text, such as a bold word, the text that it is a part of. */
const sentences = new WeakMap<t.Node, string>();

export function evaluateElement(node: t.JSXElement, scope: Scope): Cell {
  const {name, attributes} = node.openingElement;
  const props = makeObject();
  const {written} = props.fields;
  const children = evaluateChildren(node, scope);
  if (children) {
    written.add('children');
    props.set('children', children);
  }
  // From the last, which wins.
  for (const attribute of [...attributes].reverse()) {
    if (attribute.type === 'JSXSpreadAttribute') {
      copyFields(scope.evaluate(attribute.argument), props, [...written]);
    } else {
      const key = sourceOf(scope.site(attribute.name));
      written.add(key);
      props.set(key, evaluateAttribute(attribute, scope));
    }
  }
  const call = {site: scope.site(node), args: [new Cell(props)], result: new Cell(), depth: 0};
  return dispatch(componentOf(name, scope), call, scope);
}

/** Without comments, and without the white space that only lays the source out. */
export function drawnChildren(node: Parent, module: Module): Parent['children'] {
  return node.children.filter(child =>
    child.type === 'JSXText'
      ? readJsxText(sourceOf({module, node: child}))
      : !('expression' in child && child.expression.type === 'JSXEmptyExpression'),
  );
}

/** Undefined if there are none. */
export function evaluateChildren(node: Parent, scope: Scope): Cell | undefined {
  const children = drawnChildren(node, scope.module);
  const isMixed = children.length > 1 && children.some(({type}) => type === 'JSXText');
  const whole = sentences.get(node) ?? (isMixed ? sentenceOf(node, scope) : undefined);
  if (whole) for (const child of children) sentences.set(child, whole);
  const cells = children.map(child => {
    if (child.type !== 'JSXText')
      return scope.evaluate('expression' in child ? child.expression : child);
    const text = readJsxText(sourceOf(scope.site(child)));
    return addText(scope, {
      node: child,
      parts: [text],
      sentence: whole?.trim() === text.trim() ? undefined : whole,
    });
  });
  if (cells.length < 2) return cells[0];
  const group = {...scope.site(node), parts: []};
  scope.program.groups.set(group, scope);
  return listOf(...cells, new Cell({text: group}));
}

function evaluateAttribute({value}: t.JSXAttribute, scope: Scope): Cell {
  if (value?.type === 'JSXExpressionContainer') return scope.evaluate(value.expression);
  if (value?.type !== 'StringLiteral') return scope.evaluate(value);
  const text = decodeEntities(sourceOf(scope.site(value)).slice(1, -1));
  return addText(scope, {node: value, parts: [text], isAttribute: true});
}

function componentOf(name: t.JSXOpeningElement['name'], scope: Scope): Cell {
  if (name.type === 'JSXMemberExpression')
    return read(componentOf(name.object, scope), name.property.name);
  if (name.type !== 'JSXIdentifier') return new Cell();
  return name.name === 'this' ? scope.frame.self : scope.lookUp(name.name);
}

function sentenceOf({children}: Parent, scope: Scope): string {
  const pieces = children.map(child => {
    if (child.type === 'JSXText') return readJsxText(sourceOf(scope.site(child)));
    if ('children' in child) return sentenceOf(child, scope) || '…';
    if (child.expression.type === 'JSXEmptyExpression') return '';
    return child.expression.type === 'StringLiteral' ? child.expression.value : '…';
  });
  return pieces.join('');
}
