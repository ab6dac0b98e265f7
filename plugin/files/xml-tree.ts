// XML as a tree in which every element knows where it stands, so that it can be changed in place.
import {lazy} from '../lazy.js';
import {DEEPEST_NESTING, TOO_DEEP, type FailAt} from './tree.js';

// The package has no types.
interface Parser {
  on(
    event: 'openTag',
    listener: (name: string, attributes: () => Record<string, string>) => void,
  ): void;
  on(
    event: 'closeTag',
    listener: (name: string, decode: unknown, isSelfClosing: boolean) => void,
  ): void;
  on(
    event: 'text' | 'cdata' | 'comment' | 'question' | 'attention',
    listener: (text: string) => void,
  ): void;
  on(event: 'error' | 'warn', listener: (problem: Error) => void): void;
  parse(xml: string): void;
}

const saxen = lazy<{Parser: new () => Parser}>('saxen');

const TAG = /<(?:[^"'>]+|"[^"]*"|'[^']*')*>/y;
const ENTITIES = new Map(Object.entries({amp: '&', lt: '<', gt: '>', quot: '"', apos: "'"}));

export interface XmlElement {
  /** Without its namespace prefix, which each writer chooses for itself. */
  name: string;
  /** With its colon, or empty. */
  prefix: string;
  attributes: Partial<Record<string, string>>;
  children: (XmlElement | string)[];
  /** Whether `xml:space="preserve"` holds here. */
  keepsSpace: boolean;
  start: number;
  /** Both are `end` for an element that closes itself. */
  contentStart: number;
  contentEnd: number;
  end: number;
}

/** `source` has plain line ends. A DTD is never loaded, and only XML's five entities are known. */
export function parseXmlTree(source: string, failAt: FailAt): XmlElement {
  const roots: XmlElement[] = [];
  const open: XmlElement[] = [];
  // The parser counts lines from the top for each position, so this follows it instead.
  let cursor = 0;
  const nextTag = (): number => Math.max(cursor, source.indexOf('<', cursor));
  const malformed = (offset: number, problem: string): Error =>
    failAt(offset, `This is not valid XML (${problem}). Mend it, or save the file again.`);

  function passTag(): number {
    const start = (TAG.lastIndex = nextTag());
    if (!TAG.test(source)) throw malformed(start, 'a quote is not closed');
    cursor = TAG.lastIndex;
    return start;
  }

  function decode(text: string, offset: number): string {
    return decodeEntities(text, (whole, at) => {
      throw failAt(
        offset + at,
        `"${whole}" is no entity of XML. Write the character itself, and & as &amp;.`,
      );
    });
  }

  const parser = new (saxen().Parser)();
  parser.on('openTag', (fullName, readAttributes) => {
    // The parser reports a bad attribute from inside this call, when the cursor is still before it.
    const written = Object.entries(readAttributes());
    const start = passTag();
    const attributes = Object.fromEntries(
      written.map(([name, value]) => [name, decode(value.replace(/[\t\n]/g, ' '), start)]),
    );
    const parent = open.at(-1);
    const space = attributes['xml:space'];
    const prefix = fullName.slice(0, fullName.indexOf(':') + 1);
    const element: XmlElement = {
      name: fullName.slice(prefix.length),
      prefix,
      attributes,
      children: [],
      keepsSpace: space ? space === 'preserve' : !!parent?.keepsSpace,
      start,
      contentStart: cursor,
      contentEnd: cursor,
      end: cursor,
    };
    if (!parent && roots.length) throw malformed(start, 'a second document starts here');
    (parent?.children ?? roots).push(element);
    if (open.push(element) > DEEPEST_NESTING) throw failAt(start, TOO_DEEP);
  });
  parser.on('closeTag', (_name, _decode, isSelfClosing) => {
    const element = open.pop()!;
    if (isSelfClosing) return;
    element.contentEnd = passTag();
    element.end = cursor;
  });
  parser.on('text', text => open.at(-1)!.children.push(decode(text, cursor)));
  parser.on('cdata', text => {
    open.at(-1)?.children.push(text);
    cursor = nextTag() + `<![CDATA[${text}]]>`.length;
  });
  parser.on('comment', text => (cursor = nextTag() + `<!--${text}-->`.length));
  parser.on('question', text => (cursor = nextTag() + text.length));
  parser.on('attention', text => {
    if (/^<!DOCTYPE[^"'[]*(?:(?:"[^"]*"|'[^']*')\s*)*\[/.test(text)) {
      throw failAt(
        nextTag(),
        'This DOCTYPE declares entities or rules, which are never read. Remove it, and write the texts out.',
      );
    }
    cursor = nextTag() + text.length;
  });
  for (const event of ['error', 'warn'] as const) {
    parser.on(event, ({message}) => {
      throw malformed(nextTag(), message);
    });
  }
  parser.parse(source);
  if (!roots[0]) throw malformed(cursor, 'it has no element');
  return roots[0];
}

/** What is no entity stays as it is, unless `onUnknown` says otherwise. */
export function decodeEntities(
  text: string,
  onUnknown: (whole: string, at: number) => string = whole => whole,
): string {
  return text.replace(/&(?:#(\d+|x[\da-fA-F]+);|(\w+);)?/g, (whole, digits, name, at: number) => {
    const code = Number(`0${digits}`);
    const char = code > 0 && code <= 0x10ffff && String.fromCodePoint(code);
    return char || (ENTITIES.get(name as string) ?? onUnknown(whole, at));
  });
}

/** The direct children with one of these names, or all of them. */
export function childrenOf(parent: XmlElement | undefined, ...names: string[]): XmlElement[] {
  return (parent?.children ?? []).filter(
    (child): child is XmlElement =>
      typeof child !== 'string' && (!names.length || names.includes(child.name)),
  );
}
