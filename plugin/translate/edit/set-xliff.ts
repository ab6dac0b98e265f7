// Puts texts into an XLIFF file, and leaves every other element as it is.
import {childrenOf, type XmlElement} from '../../files/xml-tree.js';
import type {NewUnit} from '../bilingual/units.js';
import {writeXliffText, writeXliffUnit} from '../bilingual/write-xliff.js';
import {partsOf, type XliffFile, type XliffUnit} from '../bilingual/xliff-units.js';
import type {Edit} from '../source.js';

export function setXliffText(source: string, unit: XliffUnit, change: NewUnit): Edit[] {
  const {element} = unit;
  const {prefix} = element;
  const isVersion2 = element.name === 'unit';
  const parts = partsOf(element);
  const part = parts.find(({name}) => name !== 'ignorable');
  const [[original], [target]] = [childrenOf(part, 'source'), childrenOf(part, 'target')];
  if (!part || !original) return [];

  function write(name: string, text: string, old?: XmlElement, state?: string): string {
    let tag = old ? openingOf(source, old) : `<${prefix}${name}>`;
    if (text.includes('\n') && !(old ?? part)!.keepsSpace)
      tag = withAttribute(tag, 'xml:space', 'preserve');
    if (state) tag = withAttribute(tag, 'state', state);
    tag = withAttribute(withAttribute(tag, 'order'), 'state-qualifier');
    return `${tag}${writeXliffText(text, {isVersion2, prefix})}</${prefix}${name}>`;
  }

  // The new text is one piece, so the old segments go.
  const segments = [
    ...parts.filter(other => other !== part),
    ...childrenOf(part, 'seg-source', 'seg-defs'),
  ];
  const edits = segments.map(({start, end}) => ({
    start: start - spaceBefore(source, start).length,
    end,
    text: '',
  }));
  // Some tools put the key where the source belongs.
  const wanted = unit.source === change.key ? unit.source : (change.source ?? unit.source!);
  if (wanted !== unit.source || parts.length > 1)
    edits.push({start: original.start, end: original.end, text: write('source', wanted, original)});

  const text = write('target', change.text, target, isVersion2 ? undefined : 'translated');
  const gap = spaceBefore(source, original.start);
  const {start, end} = target ?? {start: original.end, end: original.end};
  edits.push({start, end, text: target ? text : gap + text});

  // Whatever was approved, it was not this text.
  let tag = withAttribute(openingOf(source, part), isVersion2 ? 'subState' : 'approved');
  tag = isVersion2 ? withAttribute(tag, 'state', 'translated') : withAttribute(tag, 'mq:status');
  return [...edits, {start: part.start, end: part.contentStart, text: tag}];
}

/** New units go to the end of the last `<file>`. */
export function addXliffUnits(source: string, file: XliffFile, units: NewUnit[]): Edit[] {
  const {root, isVersion2} = file;
  const last = childrenOf(root, 'file').at(-1);
  const parent = isVersion2 ? last : childrenOf(last, 'body')[0];
  if (!parent || !units.length) return [];

  const ids = new Set(file.units.map(({element}) => element.attributes.id));
  function idFor(key: string): string {
    // An id of XLIFF 2 is a name token.
    const stem = isVersion2 ? key.replace(/[^\w.:-]/g, '_') : key;
    let id = stem;
    for (let count = 2; ids.has(id); count++) id = `${stem}-${count}`;
    ids.add(id);
    return id;
  }

  const outer = spaceBefore(source, parent.start);
  const sibling = childrenOf(parent).at(-1);
  const gap = sibling ? spaceBefore(source, sibling.start) : `${outer}  `;
  const text = units
    .flatMap(unit => writeXliffUnit(unit, idFor(unit.key), {isVersion2, prefix: parent.prefix}))
    .map(line => gap + line)
    .join('');
  if (parent.contentStart === parent.end) {
    const whole = `${openingOf(source, parent)}${text}${outer}</${parent.prefix}${parent.name}>`;
    return [{start: parent.start, end: parent.end, text: whole}];
  }
  const end = source.slice(0, parent.contentEnd).trimEnd().length;
  return [{start: end, end, text}];
}

function openingOf(source: string, {start, contentStart}: XmlElement): string {
  return source.slice(start, contentStart).replace(/\/>$/, '>');
}

/** With no value, the attribute is removed. */
function withAttribute(tag: string, name: string, value?: string): string {
  let written = value === undefined ? '' : ` ${name}="${value}"`;
  const changed = tag.replace(/\s+([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g, (whole, found) => {
    if (found !== name) return whole;
    [whole, written] = [written, ''];
    return whole;
  });
  return `${changed.slice(0, -1)}${written}>`;
}

/** The line break and indentation before an element, if it starts its line. */
function spaceBefore(source: string, offset: number): string {
  let start = offset;
  while (source[start - 1] === ' ' || source[start - 1] === '\t') start--;
  return source[start - 1] === '\n' ? source.slice(start - 1, offset) : '';
}
