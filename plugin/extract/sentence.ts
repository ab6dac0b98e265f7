// Makes one message of an element's mixed children, with a tag for each element that holds text.
import type * as t from '@babel/types';
import {LONE_SPACE} from '../../runtime/i18n/tags.js';
import type {Edit} from '../translate/source.js';
import type {Site, Text} from './flow/cell.js';
import {drawnChildren} from './flow/jsx.js';
import {sourceOf} from './flow/operations.js';
import {wordsOf} from './flow/texts.js';
import {childrenOf} from './flow/types.js';
import {layoutAround} from './jsx-text.js';
import {escapeIcu, freeName, nameFor, trimmed, type Message} from './message.js';
import {isProse} from './prose.js';
import {quoted} from './rewrite.js';
import type {SourceStyle} from './source-style.js';

const HAS_EFFECT = /^((Optional)?Call|New|Update|Assignment|TaggedTemplate)Expression$/;

type Parent = t.JSXElement | t.JSXFragment;

/** What stays in the source: a value, or the opening of a tag's element. */
interface Slot {
  name: string;
  node: t.Node;
  closing?: t.JSXClosingElement;
}

export interface Sentence extends Site, Omit<Message, 'placeholders'> {
  node: Parent;
  /** The text without its tags. */
  words: string;
  /** The texts that it takes the place of. */
  pieces: Text[];
  /** In the order of the source. */
  slots: Slot[];
}

/** Undefined if the children are no sentence, or if a call of `formatRich` could give other ones. */
export function toSentence(
  site: Site,
  texts: Map<t.Node, Text>,
  changed: Set<string>,
): Sentence | undefined {
  const {module} = site;
  const node = site.node as Parent;
  const pieces: Text[] = [];
  const slots: Slot[] = [];
  const closed: Slot[] = [];
  let words = '';

  function addSlot(wanted: string, kept: t.Node, closing?: t.JSXClosingElement): Slot {
    const slot = {name: freeName(wanted, slots), node: kept, closing};
    slots.push(slot);
    return slot;
  }

  function spell(parent: Parent): string {
    const children = drawnChildren(parent, module).map(unboxed);
    let isAfterText = false;
    const spelt = children.map((child, index) => {
      const text = isLiteral(child) ? texts.get(child) : undefined;
      // Two texts side by side would come back as one child.
      const isApart = !isAfterText && children[index + 1]?.type !== 'JSXText';
      isAfterText = !!text && (child.type === 'JSXText' || isApart);
      if (text && (isAfterText || wordsOf(text) === ' ')) {
        pieces.push(text);
        words += wordsOf(text);
        return isAfterText ? escapeIcu(wordsOf(text), true) : LONE_SPACE;
      }
      if (child.type !== 'JSXElement' || !holdsText(child)) {
        const wanted = child.type === 'JSXElement' ? tagFor(child) : nameFor(child);
        const {name} = addSlot(wanted ?? 'value', child);
        words += ` ${name} `;
        return `{${name}}`;
      }
      const slot = addSlot(tagFor(child), child.openingElement, child.closingElement!);
      const content = spell(child);
      closed.push(slot);
      return `<${slot.name}>${content}</${slot.name}>`;
    });
    return spelt.join('');
  }

  function holdsText(element: t.JSXElement): boolean {
    return drawnChildren(element, module)
      .map(unboxed)
      .some(child => isLiteral(child) || (child.type === 'JSXElement' && holdsText(child)));
  }

  const whole = spell(node);
  const isSame =
    canReorder(slots, closed, changed) &&
    !closed.some(({node}) => contains(node, /^(Yield|Await)Expression$/)) &&
    !slots.some(({node}) => node.type === 'JSXSpreadChild') &&
    !pieces.some(piece => wordsOf(piece).includes(LONE_SPACE));
  const losesComment = module.syntax.comments?.some(
    comment =>
      isWithin(comment, contentOf(node)) && !slots.some(slot => isWithin(comment, slot.node)),
  );
  const hasProse = pieces.some(piece => isProse(wordsOf(piece)));
  if (!isSame || losesComment || !hasProse || !slots.length) return undefined;
  return {module, node, ...trimmed(whole), words, pieces, slots};
}

/** `formatRich` works out the values first, and then each tag from the inside out. */
function canReorder(slots: Slot[], tags: Slot[], changed: Set<string>): boolean {
  const order = [...slots.filter(({closing}) => !closing), ...tags];
  const hasEffect = ({node}: Slot): boolean => contains(node, HAS_EFFECT);
  const mayVary = (slot: Slot): boolean =>
    hasEffect(slot) || namesIn(slot.node).some(name => changed.has(name));
  const varying = slots.filter(mayVary);
  return varying.every((earlier, index) =>
    varying
      .slice(index + 1)
      .every(
        later => order.indexOf(earlier) < order.indexOf(later) || ![earlier, later].some(hasEffect),
      ),
  );
}

/** Values and attributes stay where they are, so the texts inside them can be edited too. */
export function sentenceEdits(
  sentence: Sentence,
  marker: string,
  {quote, padding}: SourceStyle,
  formatRich: string,
): Edit[] {
  const {module, node, before, after, slots} = sentence;
  const {start, end} = contentOf(node);
  const [indent, outdent] = layoutAround(module.text.slice(start, end));
  const edits: Edit[] = [];
  let from = start + indent;
  let pending = `{${formatRich}(${quoted(before + marker + after, quote)}, {${padding}`;
  for (const [index, slot] of slots.entries()) {
    const [open, close] = wrapperFor(slot, sentence);
    edits.push({start: from, end: slot.node.start!, text: pending + (index ? ', ' : '') + open});
    [from, pending] = [slot.node.end!, close];
  }
  return [...edits, {start: from, end: end - outdent, text: `${pending}${padding}})}`}];
}

function wrapperFor({name, node, closing}: Slot, {module}: Site): [string, string] {
  if (node.type === 'SequenceExpression') return [`${name}: (`, ')'];
  if (!closing) return [node.type === 'Identifier' && node.name === name ? '' : `${name}: `, ''];
  const taken = namesIn(node).map(name => ({name}));
  const content = freeName('text', taken);
  return [`${name}: ${content} => `, `{${content}}${sourceOf({module, node: closing})}`];
}

/** `b` for `<Txt.b>`, and `highlight` for `<Highlight>`. */
function tagFor({openingElement: {name}}: t.JSXElement): string {
  const last = name.type === 'JSXMemberExpression' ? name.property : name;
  const word = last.type === 'JSXIdentifier' && /^[a-z][a-z\d]*$/i.test(last.name) && last.name;
  return !word || /^(txt|space)$/i.test(word) ? 'span' : word[0]!.toLowerCase() + word.slice(1);
}

function unboxed(child: t.Node): t.Node {
  return child.type === 'JSXExpressionContainer' ? child.expression : child;
}

function isLiteral(node: t.Node): boolean {
  return node.type === 'JSXText' || (node.type === 'StringLiteral' && node.value !== '');
}

function contentOf({children}: Parent): {start: number; end: number} {
  return {start: children[0]!.start!, end: children.at(-1)!.end!};
}

function isWithin(inner: Pick<t.Node, 'start' | 'end'>, outer: typeof inner): boolean {
  return inner.start! >= outer.start! && inner.end! <= outer.end!;
}

function contains(node: t.Node, type: RegExp): boolean {
  return type.test(node.type) || childrenOf(node).some(child => contains(child, type));
}

function namesIn(node: t.Node): string[] {
  const isName = node.type === 'Identifier';
  return isName ? [node.name] : childrenOf(node).flatMap(namesIn);
}
