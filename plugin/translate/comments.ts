// The notes for translators that a dictionary has beside its texts.
import {bilingualFormatOf} from './bilingual/units.js';
import {isJson, type Dictionary} from './dictionary.js';
import {outlineJson, outlineYaml, type Item, type Value} from './edit/outline.js';
import {keyPartOf, type Entry} from './entries.js';

const COMMENT = String.raw`(#.*|//.*|/\*.*?\*/)`;
const AFTER_VALUE = new RegExp(String.raw`[ \t,]*${COMMENT}`, 'y');
/** For a group or a block, whose content starts on the next line. */
const AFTER_KEY = new RegExp(
  String.raw`(?:"[^"\n]*"|'[^'\n]*'|[^:\n]*:|-):?[ \t]*(?:[{[|>&]\S{0,80}[ \t]+)?${COMMENT}`,
  'y',
);
const FOR_A_TOOL = /^(yaml-language-server|yamllint|prettier-ignore)\b/;

export function commentsOf(dictionary: Dictionary, separator: string): (entry: Entry) => string {
  const {file, source, tool, prefixes, localeRoot} = dictionary;
  if (bilingualFormatOf(file.path)) return ({comment = ''}) => comment;

  const byKey = new Map<string, string[]>();
  function visit({items = []}: Value, prefix: string, inherited: string[]): void {
    for (const item of items) {
      const key = prefix + keyPartOf(item.key);
      // What stands above Rails's root is about the file.
      const own = key + separator === localeRoot ? [] : commentsAt(source, item);
      const lines = [...inherited, ...own.filter(line => !FOR_A_TOOL.test(line))];
      byKey.set(key, lines);
      visit(item.value, key + separator, lines);
    }
  }
  const root = (isJson(file) ? outlineJson : outlineYaml)(source);
  if (root) visit(root, '', []);

  /** A key that comes from an alias is not written, but its group is. */
  function linesOf(key: string): string[] {
    const cut = key.lastIndexOf(separator);
    return byKey.get(key) ?? (cut > 0 ? linesOf(key.slice(0, cut)) : []);
  }

  function descriptionOf(key: string): string | undefined {
    if (tool !== 'arb' && tool !== 'chrome') return undefined;
    const group = tool === 'arb' ? `@${key}${separator}` : key.replace(/message$/, '');
    return dictionary.get(`${prefixes[0]}${group}description`)?.text;
  }

  return ({writtenKey, text}) => {
    const description = descriptionOf(writtenKey);
    const lines = linesOf(writtenKey);
    return [...lines, ...(description && description !== text ? [description] : [])]
      .join('\n')
      .trim();
  };
}

/** Those right above a key, and the one at the end of its line. */
function commentsAt(source: string, {start, value}: Item): string[] {
  const isBelow = value.items ?? /[|>]/.test(source[value.start] ?? '');
  const pattern = isBelow ? AFTER_KEY : AFTER_VALUE;
  pattern.lastIndex = isBelow ? start : value.end;
  const beside = pattern.exec(source)?.[1];
  return [...commentsAbove(source, start), ...(beside ? [beside] : [])]
    .flatMap(comment =>
      comment
        .replace(/\*\/\s*$/, '')
        .trim()
        .split('\n'),
    )
    .map(line => line.replace(/^\s*(#+|\/\/+|\/?\*+)/, '').trim());
}

function commentsAbove(source: string, offset: number): string[] {
  const lineStart = (at: number): number => at && source.lastIndexOf('\n', at - 1) + 1;
  const comments: string[] = [];
  let top = offset;
  while (source[top - 1] === ' ' || source[top - 1] === '\t') top--;
  const indent = offset - top;

  while (source[top - 1] === '\n') {
    const line = source.slice(lineStart(top - 1), top - 1);
    const isBlockEnd = /^[^"#]*\*\/\s*$|^\s*\/\*.*\*\/\s*$/.test(line);
    const from = lineStart(isBlockEnd ? Math.max(0, source.lastIndexOf('/*', top)) : top - 1);
    const comment = source.slice(from, top - 1);
    const depth = comment.search(/\S/);
    // What is indented further is a line of the text above, or a comment on that.
    if (depth > indent || !/^\s*(#|\/[/*])/.test(comment)) break;
    comments.unshift(comment);
    top = from;
  }
  return comments;
}
