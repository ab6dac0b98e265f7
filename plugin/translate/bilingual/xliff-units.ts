// XLIFF 1.2 and 2.0.
import {lineFinder} from '../../files/position.js';
import type {FailAt} from '../../files/tree.js';
import {childrenOf, parseXmlTree, type XmlElement} from '../../files/xml-tree.js';
import {keyPartOf} from '../entries.js';
import {uniqueIn, type Unit, type UnitFile} from './units.js';
import {draftStateOf} from './xliff-states.js';
import {textOf} from './xliff-text.js';

export type XliffUnit = Unit & {element: XmlElement};

export interface XliffFile extends UnitFile<XliffUnit> {
  root: XmlElement;
  isVersion2: boolean;
}

/** For a file that may hold one language only, as a dictionary does. */
export function readXliff(source: string, failAt: FailAt): XliffFile {
  const [first, second] = readXliffLanguages(source, failAt);
  if (!second) return first!;
  throw failAt(
    second.units[0]?.element.start ?? 0,
    `This file holds "${first!.locale}" and "${second.locale}". Give each language a file of its own, or use "motion-backlot import".`,
  );
}

/** One for each language, since every `<file>` of XLIFF 1.2 names its own. */
export function readXliffLanguages(source: string, failAt: FailAt): XliffFile[] {
  const root = parseXmlTree(source, failAt);
  if (root.name !== 'xliff')
    throw failAt(root.start, `This is <${root.name}>, not XLIFF. Save it as XLIFF 1.2 or 2.0.`);
  const files = childrenOf(root, 'file');
  const languageOf = ({attributes}: XmlElement): string | undefined =>
    attributes['target-language']?.toLowerCase().replaceAll('_', '-');
  const languages = new Set(files.map(languageOf));
  if (new Set([...languages].filter(Boolean)).size < 2)
    return [readUnits(root, root, source, failAt)];
  return [...languages].map(language => {
    const children = files.filter(file => languageOf(file) === language);
    return readUnits(root, {...root, children}, source, failAt);
  });
}

/** `part` is the root, with only the files that count. */
function readUnits(root: XmlElement, part: XmlElement, source: string, failAt: FailAt): XliffFile {
  const elements = unitsIn(part);
  const nameOf = ({attributes}: XmlElement): string | undefined =>
    attributes.resname ?? attributes.name;
  const isOnlyName = uniqueIn(elements.map(nameOf));
  const lineAt = lineFinder(source);

  const units = elements.map((element): XliffUnit => {
    // Tools that number their units keep the key in the name.
    const [name, {id}] = [nameOf(element), element.attributes];
    const keys = (isOnlyName(name) ? [name, id] : [id ?? name]).filter(key => key !== undefined);
    const [key, ...aliases] = keys.map(keyPartOf);
    if (!key) throw failAt(element.start, 'This unit has no id. Give it its key as id.');
    const notes = childrenOf(childrenOf(element, 'notes')[0] ?? element, 'note');
    return {
      key,
      aliases,
      line: lineAt(element.start),
      ...textsOf(element),
      comment: notes.map(note => textOf(note, element).text.trim()).join('\n'),
      element,
    };
  });
  const file = childrenOf(part, 'file')[0]?.attributes;
  return {
    units,
    root,
    isVersion2: root.attributes.version?.startsWith('2') ?? 'srcLang' in root.attributes,
    sourceLocale: root.attributes.srcLang ?? file?.['source-language'],
    locale: root.attributes.trgLang ?? file?.['target-language'],
  };
}

/** What holds a source and a target: the segments of XLIFF 2, or else the unit itself. */
export function partsOf(unit: XmlElement): XmlElement[] {
  return unit.name === 'unit' ? childrenOf(unit, 'segment', 'ignorable') : [unit];
}

function unitsIn(parent: XmlElement): XmlElement[] {
  return childrenOf(parent, 'file', 'body', 'group', 'trans-unit', 'unit').flatMap(child =>
    child.name.endsWith('unit') ? [child] : unitsIn(child),
  );
}

function textsOf(unit: XmlElement): Pick<Unit, 'source' | 'text' | 'draft' | 'isPartial' | 'flaw'> {
  const parts = partsOf(unit).map((part, index) => {
    const [[source], [target]] = [childrenOf(part, 'source'), childrenOf(part, 'target')];
    const original = source ? textOf(source, unit).text : '';
    const isFixed = part.name === 'ignorable' || unit.attributes.translate === 'no';
    const shown = target ?? (isFixed ? source : undefined);
    const {text, unknownTag} = shown ? textOf(shown, unit) : {text: '', unknownTag: undefined};
    // Version 1.2 marks its segments inside the target.
    const hasGap = childrenOf(target, 'mrk').some(
      mark => mark.attributes.mtype === 'seg' && !mark.children.length,
    );
    return {
      original,
      text,
      unknownTag,
      isMissing: hasGap || (!text && !!original.trim()),
      state: isFixed ? undefined : draftStateOf(part),
      order: Number(target?.attributes.order ?? index + 1),
    };
  });
  const unknownTag = parts.find(part => part.unknownTag)?.unknownTag;
  const state = parts.find(({state}) => state)?.state;
  const isPartial = parts.some(({isMissing}) => isMissing);
  return {
    source: parts.map(({original}) => original).join(''),
    text: parts
      .toSorted((a, b) => a.order - b.order)
      .map(({text}) => text)
      .join(''),
    draft: state ?? (isPartial ? 'partly translated' : undefined),
    ...(isPartial && {isPartial}),
    flaw:
      unknownTag && `has a tag ${unknownTag} that stands for no text. Type the text in its place`,
  };
}
