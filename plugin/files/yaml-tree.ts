import type * as Yaml from 'js-yaml';
import {lazy} from '../lazy.js';
import {DEEPEST_NESTING, TOO_DEEP, type Branch, type FailAt, type Tree} from './tree.js';
import {cutByAnchor, cutByComma, cutByComment} from './yaml-cuts.js';

const yaml = lazy<typeof Yaml>('js-yaml');

// A few lines of aliases can stand for billions of values.
const MOST_ALIASED_VALUES = 100_000;
const AFTER_KEY = /['"]?[ \t]*:/y;
const QUOTE_HINT = 'Quote a value that starts with a symbol such as { or holds ": ".';

/** Undefined for an empty file. */
export function parseYamlTree(source: string, failAt: FailAt): Tree | undefined {
  const {EVENT_ID, SCALAR_STYLE, getScalarValue} = yaml();
  const events = readEvents(source, failAt);
  const anchors = new Map<string, {tree: Tree; values: number}>();
  const unusedAnchors = new Map<Tree, string>();
  let next = 0;
  let values = 0;
  let aliased = 0;

  const isClosed = (): boolean => events[next]!.type === EVENT_ID.POP && ++next > 0;

  function readNode(parentOffset: number): Tree {
    const event = events[next++] as Exclude<Yaml.Event, Yaml.PopEvent | Yaml.DocumentEvent>;
    const anchor = event.anchorStart < 0 ? '' : source.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) return readAlias(anchor, event.anchorStart);
    const tag = event.tagStart < 0 ? '' : source.slice(event.tagStart, event.tagEnd);
    // Ruby puts a bare `!` before some quoted texts. Before a plain one it may be meant as a character.
    const isRubys =
      tag === '!' && event.type === EVENT_ID.SCALAR && event.style !== SCALAR_STYLE.PLAIN;
    if (tag && !isRubys && !/^!!(str|int|float|bool|map|seq)$/.test(tag)) {
      throw failAt(event.tagStart, `The YAML tag ${tag} is not supported. ${QUOTE_HINT}`);
    }
    const valuesBefore = values++;
    let tree: Tree;
    if (event.type === EVENT_ID.SCALAR) {
      const text = getScalarValue(source, event);
      const isNull = !tag && event.style === SCALAR_STYLE.PLAIN && /^(|~|null)$/.test(text);
      tree = {
        offset: event.valueStart < 0 ? parentOffset : event.valueStart,
        text: isNull ? undefined : text,
      };
      if (event.style === SCALAR_STYLE.PLAIN) {
        if (anchor) unusedAnchors.set(tree, anchor);
        const cut = text && cutByComment(source, event.valueEnd, text);
        if (cut) tree.cut = cut;
      }
    } else {
      const read = event.type === EVENT_ID.MAPPING ? readMapping : readSequence;
      tree = {offset: event.start, children: read(event.start)};
    }
    if (anchor) anchors.set(anchor, {tree, values: values - valuesBefore});
    return tree;
  }

  function readAlias(name: string, offset: number): Tree {
    const target = anchors.get(name);
    if (!target) throw failAt(offset, `The alias *${name} has no anchor before it. ${QUOTE_HINT}`);
    unusedAnchors.delete(target.tree);
    values += target.values;
    if ((aliased += target.values) > MOST_ALIASED_VALUES) {
      throw failAt(
        offset,
        `Aliases stand for over ${MOST_ALIASED_VALUES.toLocaleString('en')} values. Use fewer.`,
      );
    }
    return target.tree;
  }

  function readSequence(offset: number): Branch[] {
    const items: Branch[] = [];
    while (!isClosed()) {
      const value = readNode(offset);
      items.push({key: String(items.length), offset: value.offset, value});
    }
    return items;
  }

  function readMapping(start: number): Branch[] {
    const own: Branch[] = [];
    const merged: Tree[] = [];
    while (!isClosed()) {
      const event = events[next]!;
      const {offset, text, children} = readNode(start);
      if (children) throw failAt(offset, `A key must be text. ${QUOTE_HINT}`);
      const key = event.type === EVENT_ID.SCALAR ? getScalarValue(source, event) : (text ?? '');
      const isList = events[next]!.type === EVENT_ID.SEQUENCE;
      const value = readNode(offset);
      if (event.type === EVENT_ID.SCALAR && value.text === undefined && !value.children)
        explainNoValue(event, value, own.at(-1)?.value);
      if (key !== '<<' || !value.children) own.push({key, offset, value});
      else merged.push(...(isList ? value.children.map(item => item.value) : [value]));
    }
    if (!merged.length) return own;
    const taken = new Set(own.map(({key}) => key));
    const inherited = merged.flatMap(tree => tree.children ?? []);
    return own.concat(inherited.filter(({key}) => !taken.has(key) && taken.add(key)));
  }

  /** A key with no value may have lost it to a comment, or be the end of the text before it. */
  function explainNoValue(key: Yaml.ScalarEvent, value: Tree, previous?: Tree): void {
    AFTER_KEY.lastIndex = key.valueEnd;
    if (AFTER_KEY.test(source)) value.cut ??= cutByComment(source, AFTER_KEY.lastIndex, '');
    else if (previous?.text) previous.cut ??= cutByComma(getScalarValue(source, key));
  }

  const documents: Tree[] = [];
  while (events[next++]) {
    while (!isClosed()) documents.push(readNode(0));
  }
  for (const [tree, anchor] of unusedAnchors) tree.cut = cutByAnchor(anchor);
  const [first, second] = documents.filter(tree => tree.children ?? tree.text);
  if (second)
    throw failAt(second.offset, 'A second YAML document starts here. Remove the "---" before it.');
  return first;
}

function readEvents(source: string, failAt: FailAt): Yaml.Event[] {
  try {
    // The parser counts scalars and keys as levels too.
    return yaml().parseEvents(source, {maxDepth: DEEPEST_NESTING + 2});
  } catch (error) {
    if (!(error instanceof yaml().YAMLException)) throw error;
    const {reason, mark} = error;
    const noBreak = /^( *[^\s:'"#]+:| *)\u00a0/m.exec(source);
    if (noBreak) {
      throw failAt(
        noBreak.index,
        'This line has a no-break space where YAML needs a plain one. Type it again.',
      );
    }
    const problem = reason.includes('maxDepth')
      ? TOO_DEEP
      : `This is not valid YAML (${reason}). Check the indentation. ${QUOTE_HINT}`;
    throw failAt(mark?.position ?? 0, problem);
  }
}
