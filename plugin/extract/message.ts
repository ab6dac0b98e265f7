// Turns a text into what the dictionary holds: plain text, or an ICU message with named values.
import type * as t from '@babel/types';
import type {Text} from './flow/cell.js';
import {sourceOf} from './flow/operations.js';

const CONVERTS = /^(to[A-Z]\w*|trim\w*|pad(Start|End)|join|format|length)$/;

export interface Placeholder {
  name: string;
  node: t.Expression;
}

export interface Message {
  text: string;
  /** The white space around it, which stays in the source, where no translator can lose it. */
  before: string;
  after: string;
  /** In the order of the source, and each name once. */
  placeholders: Placeholder[];
}

export function toMessage({parts, module}: Text): Message {
  const placeholders: Placeholder[] = [];
  const names = new Map<string, string>();
  const literals = [''];
  const slots: string[] = [];
  for (const part of parts) {
    if (typeof part === 'string') {
      literals[literals.length - 1] += part;
      continue;
    }
    // A variable gives the same value twice, unless something is called in between.
    if (part.type !== 'Identifier') names.clear();
    const source = sourceOf({module, node: part});
    const name = names.get(source) ?? freeName(nameFor(part) ?? 'value', placeholders);
    if (!names.has(source)) placeholders.push({name, node: part});
    if (part.type === 'Identifier') names.set(source, name);
    slots.push(`{${name}}`);
    literals.push('');
  }
  const whole = slots.length
    ? literals.map((literal, index) => escapeIcu(literal) + (slots[index] ?? '')).join('')
    : literals[0]!;
  return {...trimmed(whole), placeholders};
}

export function trimmed(whole: string): Omit<Message, 'placeholders'> {
  const [, before, text, after] = /^([ \t\r\n]*)([^]*?)([ \t\r\n]*)$/.exec(whole)!;
  return {text: text!, before: before!, after: after!};
}

/** An apostrophe is doubled only where ICU would take it for a quote, so that "it's" stays readable. */
export function escapeIcu(literal: string, hasTags = false): string {
  const signs = hasTags ? '{}<' : '{}';
  const runs = new RegExp(`[${signs}](?:[${signs}']*[${signs}])?'*|'+(?=[{}<>#|]|$)|''+`, 'g');
  return literal.replace(runs, run => {
    const doubled = run.replaceAll("'", "''");
    return run.startsWith("'") ? doubled : `'${doubled}'`;
  });
}

export function freeName(wanted: string, taken: {name: string}[]): string {
  for (let count = 1; ; count++) {
    const name = count > 1 ? `${wanted}${count}` : wanted;
    if (!taken.some(placeholder => placeholder.name === name)) return name;
  }
}

/** `price` for `price`, `item.price`, `price().toFixed(2)` and `Math.round(price() * 100)`. */
export function nameFor(node: t.Node | undefined): string | undefined {
  switch (node?.type) {
    case 'Identifier': {
      const name = node.name.replace(/^[_$]+|\$/g, '');
      if (!/^[a-z]\w*$/i.test(name) || name === 'undefined') return undefined;
      return /[a-z]/.test(name)
        ? name
        : name.toLowerCase().replace(/_(\w)/g, (_, next: string) => next.toUpperCase());
    }
    case 'MemberExpression':
    case 'OptionalMemberExpression': {
      const name = node.computed ? undefined : nameFor(node.property);
      if (name === 'length') return 'count';
      return name && !CONVERTS.test(name) ? name : nameFor(node.object);
    }
    case 'CallExpression':
    case 'OptionalCallExpression': {
      const callee = nameFor(node.callee);
      const isMethod =
        'property' in node.callee && CONVERTS.test(nameFor(node.callee.property) ?? '');
      return (
        (isMethod && callee !== 'format' && !node.arguments.some(nameFor)
          ? callee
          : nameFor(node.arguments[0])) ?? callee
      );
    }
    case 'BinaryExpression':
    case 'LogicalExpression':
      return nameFor(node.left) ?? nameFor(node.right);
    case 'UnaryExpression':
    case 'UpdateExpression':
    case 'AwaitExpression':
      return nameFor(node.argument);
    case 'TSAsExpression':
    case 'TSNonNullExpression':
      return nameFor(node.expression);
    default:
      return undefined;
  }
}
