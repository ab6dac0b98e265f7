// The edits that put a marker, or a call of `format`, in the place of a text.
import type * as t from '@babel/types';
import type {Edit} from '../translate/source.js';
import type {Text} from './flow/cell.js';
import {sourceOf} from './flow/operations.js';
import type {Scope} from './flow/scope.js';
import {partsOf} from './flow/texts.js';
import {layoutAround} from './jsx-text.js';
import type {Message, Placeholder} from './message.js';
import type {SourceStyle} from './source-style.js';

const NEEDS_NO_BRACKETS = /^(Identifier|(Optional)?(Member|Call)Expression|TSNonNullExpression)$/;

export interface Rewrite {
  text: Text;
  scope: Scope;
  message: Message;
  marker: string;
}

/** The values of a template stay where they are, so the texts inside them can be edited too. */
export function editsFor(rewrite: Rewrite, style: SourceStyle, format: string): Edit[] {
  const {text, message, marker} = rewrite;
  const {node} = text;
  const [start, end] = [node.start!, node.end!];
  const source = sourceOf(text);
  const content = message.before + marker + message.after;
  const ownQuote = node.type === 'JSXText' ? undefined : /^['"]/.exec(source)?.[0];

  if (node.type === 'JSXText') {
    // TypeScript cannot parse a bare marker there.
    const [before, after] = layoutAround(source);
    return [{start: start + before, end: end - after, text: `{${quoted(content, style.quote)}}`}];
  }
  if (text.isAttribute) {
    const isPlain = !/[\t\r\n'"&]/.test(content);
    return [
      {
        start,
        end,
        text: isPlain ? ownQuote + content + ownQuote : `{${quoted(content, style.quote)}}`,
      },
    ];
  }
  const literal = quoted(content, ownQuote ?? style.quote);
  if (!message.placeholders.length) return [{start, end, text: literal}];

  const edits: Edit[] = [];
  // As in `return\`…\``.
  const gap = /[\w$]/.test(text.module.text[start - 1] ?? '') ? ' ' : '';
  let [from, pending] = [start, `${gap}${format}(${literal}, {${style.padding}`];
  for (const [index, placeholder] of message.placeholders.entries()) {
    const [open, close] = wrapperFor(placeholder, rewrite, style);
    edits.push({
      start: from,
      end: placeholder.node.start!,
      text: pending + (index ? ', ' : '') + open,
    });
    [from, pending] = [placeholder.node.end!, close];
  }
  return [...edits, {start: from, end, text: `${pending}${style.padding}})`}];
}

/** `format` shows nothing for `null` and `false`, and has its own way with dates, so those are converted first. */
function wrapperFor(
  {name, node}: Placeholder,
  {text, scope}: Rewrite,
  {quote}: SourceStyle,
): [string, string] {
  const [open, close] = node.type === 'SequenceExpression' ? ['(', ')'] : ['', ''];
  if (isTextOrNumber(node, scope))
    return node.type === 'Identifier' && node.name === name ? ['', ''] : [`${name}: `, ''];
  // `+` asks an object for its `valueOf`, and a template for its `toString`.
  if (!isInTemplate(node, text.node)) {
    const head = `${name}: ${quote}${quote} + `;
    return NEEDS_NO_BRACKETS.test(node.type) ? [head, ''] : [`${head}(`, ')'];
  }
  return scope.find('String') ? [`${name}: \`\${`, '}`'] : [`${name}: String(${open}`, `${close})`];
}

function isInTemplate(part: t.Node, whole: t.Node): boolean {
  if (whole === part) return false;
  if (whole.type !== 'BinaryExpression') return true;
  return isInTemplate(part, part.start! < whole.right.start! ? whole.left : whole.right);
}

function isTextOrNumber(node: t.Node, scope: Scope): boolean {
  switch (node.type) {
    case 'NumericLiteral':
    case 'UpdateExpression':
      return true;
    case 'Identifier': {
      // Only a literal, since the names in anything else belong to another scope.
      const constant = scope.find(node.name)?.constant;
      return !!constant && (constant.type === 'NumericLiteral' || !!partsOf(constant));
    }
    case 'BinaryExpression':
      return /^[-+*/%]+$/.test(node.operator);
    case 'ConditionalExpression':
      return isTextOrNumber(node.consequent, scope) && isTextOrNumber(node.alternate, scope);
    case 'CallExpression':
      return /^Math\.\w+$|\.to(Fixed|Precision|LocaleString|UpperCase|LowerCase)$/.test(
        sourceOf(scope.site(node.callee)),
      );
    default:
      return !!partsOf(node);
  }
}

export function quoted(content: string, quote: string): string {
  const escaped = JSON.stringify(content).slice(1, -1);
  return quote === '"'
    ? `"${escaped}"`
    : `'${escaped.replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}
