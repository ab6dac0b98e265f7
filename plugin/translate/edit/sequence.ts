// Sets texts that are read one after another, so their keys must stand in order.
import {isBacklotError} from '../../../runtime/errors.js';
import {readEditable, type Replacement} from '../../files/editable-file.js';
import {withPlainLineEnds} from '../../files/text-file.js';
import {bilingualFormatOf} from '../bilingual/units.js';
import {dictionaryFileOptions, isJson, parseDictionary, type Dictionary} from '../dictionary.js';
import {keyPartOf} from '../entries.js';
import type {Span} from '../places/place.js';
import {applyEdits, type Edit} from '../source.js';
import {editDictionary, editDictionaryFile, type Change, type EditTarget} from './index.js';
import {outlineJson, outlineYaml, type Item, type Value} from './outline.js';

/**
 * A key moves with its comments, and `removed` keys go with theirs. Where that would change any
 * other text, and in PO and XLIFF, the texts are only set.
 */
export function editSequence(
  target: EditTarget,
  changes: Change[],
  removed: string[],
): Replacement {
  const {file, name, separator} = target;
  if (bilingualFormatOf(file.path)) return editDictionaryFile(target, changes);
  const editable = readEditable(file.path, dictionaryFileOptions(name));
  const edited = editDictionary(editable.text, target, changes);
  const read = (text: string): Dictionary =>
    parseDictionary(withPlainLineEnds(text), file, name, separator);
  const before = read(edited);
  const writtenKeyOf = (key: string): string => before.get(key)?.writtenKey ?? key;
  const ranks = new Map([
    ...removed.map(key => [writtenKeyOf(key), Infinity] as const),
    ...changes.map(({key}, rank) => [writtenKeyOf(key), rank] as const),
  ]);
  const root = (isJson(file) ? outlineJson : outlineYaml)(edited)!;
  const edits = arrange(edited, root, '', separator, ranks).sort((a, b) => a.start - b.start);
  const arranged = applyEdits(edited, edits);

  function keepsTexts(): boolean {
    try {
      const after = read(arranged);
      return before
        .list()
        .every(
          ([key, {text, writtenKey}]) =>
            text === undefined ||
            ranks.get(writtenKey) === Infinity ||
            after.get(key)?.text === text,
        );
    } catch (error) {
      if (isBacklotError(error)) return false;
      throw error;
    }
  }
  return {path: file.path, name, bytes: editable.encode(keepsTexts() ? arranged : edited)};
}

/** The ranked items of each group change places among themselves, and the last places are given up. */
function arrange(
  source: string,
  group: Value,
  prefix: string,
  separator: string,
  ranks: Map<string, number>,
): Edit[] {
  const items = group.items!;
  const keyOf = (item: Item): string => prefix + keyPartOf(item.key);
  const inner = items.flatMap(item =>
    item.value.items ? arrange(source, item.value, keyOf(item) + separator, separator, ranks) : [],
  );
  const spans = items.map(item =>
    group.isFlow ? {start: item.start, end: item.value.end} : withComments(source, item),
  );
  const places = items.flatMap((item, index) => {
    const rank = ranks.get(keyOf(item));
    return rank === undefined || item.value.items || group.isList ? [] : {index, rank};
  });
  const kept = places.filter(({rank}) => rank < Infinity).sort((a, b) => a.rank - b.rank);
  return [
    ...inner,
    ...places.flatMap(({index}, at): Edit | [] => {
      const [span, moved] = [spans[index]!, kept[at] && spans[kept[at].index]!];
      if (moved) return {...span, text: source.slice(moved.start, moved.end)};
      return index ? {start: spans[index - 1]!.end, end: span.end, text: ''} : [];
    }),
  ];
}

function withComments(source: string, {start, value}: Item): Span {
  const above = /(?<=(?:^|[\r\n])[ \t]*((?:#.*(?:\r\n?|\n)[ \t]*)*))/y;
  const rest = /[^\r\n]*/y;
  above.lastIndex = start;
  rest.lastIndex = value.end;
  const comments = /^#/.test(above.exec(source)?.[1] ?? '') ? above.exec(source)![1]! : '';
  return {start: start - comments.length, end: value.end + rest.exec(source)![0].length};
}
