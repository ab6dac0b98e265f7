import {parseJsonTree} from '../files/json-tree.js';
import {lineFinder} from '../files/position.js';
import {readBytes, readTextFile, type FileOptions} from '../files/text-file.js';
import {failuresIn} from '../files/tree.js';
import {parseYamlTree} from '../files/yaml-tree.js';
import {decodeBilingual, entriesOf, parseUnits} from './bilingual/read.js';
import {bilingualFormatOf, type BilingualFormat} from './bilingual/units.js';
import type {DictionaryFile} from './dictionary-files.js';
import {flatten, type Entry} from './entries.js';
import {unwrap, type Tool, type Unwrapped} from './layouts.js';

const MAX_MEGABYTES = 16;

/** One file. A locale may have several. */
export interface Dictionary {
  /** The file, as messages name it. */
  name: string;
  file: DictionaryFile;
  /** The file's text, with plain line ends. */
  source: string;
  /** Whose conventions the file follows, if not ours. */
  tool?: Tool;
  /** What Rails has before every key, such as `de.`. */
  localeRoot?: string;
  /** What may stand before a key, the shortest first. */
  prefixes: string[];
  /** Takes any of an entry's keys, in composed form. */
  get(key: string): Entry | undefined;
  /** Each entry once, by its shortest key. */
  list(): [key: string, entry: Entry][];
  /** Such as `locales/de.yaml:3`. */
  placeOf(entry: Entry): string;
}

/** The limit and the error code for reading a dictionary's file. */
export function dictionaryFileOptions(name: string): FileOptions {
  return {name, code: 'ERR_DICTIONARY', maxMegabytes: MAX_MEGABYTES};
}

export function isJson({path}: DictionaryFile): boolean {
  return /\.(json|arb)$/i.test(path);
}

export function readDictionary(file: DictionaryFile, name: string, separator: string): Dictionary {
  const options = dictionaryFileOptions(name);
  const format = bilingualFormatOf(file.path);
  const source = format
    ? decodeBilingual(readBytes(file.path, options), format, options)
    : readTextFile(file.path, options);
  return parseDictionary(source, file, name, separator);
}

/** `source` has plain line ends. */
export function parseDictionary(
  source: string,
  file: DictionaryFile,
  name: string,
  separator: string,
): Dictionary {
  const format = bilingualFormatOf(file.path);
  const {entries, find, lineAt, tool, localeRoot} = format
    ? parseBilingual(source, format, file, name, separator)
    : parseTree(source, file, name, separator);
  const {namespace} = file;
  const prefixes = [
    // Rails merges all the files of a locale, whatever their names.
    ...(file.isMain || localeRoot ? [''] : []),
    ...(namespace ? [namespace + separator, `${namespace}:`] : []),
  ];

  return {
    name,
    file,
    source,
    tool,
    localeRoot,
    prefixes,
    get(key) {
      for (const prefix of prefixes) {
        const entry = key.startsWith(prefix) && find(key.slice(prefix.length));
        if (entry) return entry;
      }
      return undefined;
    },
    list: () => Array.from(entries, ([key, entry]) => [prefixes[0]! + key, entry]),
    placeOf: ({offset}) => `${name}:${lineAt(offset)}`,
  };
}

interface Contents extends Partial<Unwrapped> {
  entries: Map<string, Entry>;
  find: (key: string) => Entry | undefined;
  lineAt: (offset: number) => number;
}

function parseTree(
  source: string,
  file: DictionaryFile,
  name: string,
  separator: string,
): Contents {
  const lineAt = lineFinder(source);
  const failAt = failuresIn(source, dictionaryFileOptions(name));
  const parse = isJson(file) ? parseJsonTree : parseYamlTree;
  const root = parse(source, failAt) ?? {offset: 0, children: []};
  if (!root.children) throw failAt(root.offset, 'A dictionary holds keys. Write "key: text".');

  const written = flatten(root, separator, failAt, lineAt);
  const unwrapped = unwrap(root, written, file, separator, failAt);
  const entries = unwrapped?.entries ?? written;

  function find(key: string): Entry | undefined {
    const asWritten = written.get(key);
    // In our own layout, a key that is spelt out in full gives its text exactly as typed.
    return file.isOwn && asWritten?.text !== undefined
      ? asWritten
      : (entries.get(key) ?? asWritten);
  }

  return {...unwrapped, entries, find, lineAt};
}

function parseBilingual(
  source: string,
  format: BilingualFormat,
  file: DictionaryFile,
  name: string,
  separator: string,
): Contents {
  const options = dictionaryFileOptions(name);
  const units = parseUnits(source, format, options, separator);
  const {byKey, byAlias} = entriesOf(units, file.locale, options);
  return {entries: byKey, find: key => byKey.get(key) ?? byAlias.get(key), lineAt: line => line};
}

export function textIn(chain: Dictionary[], key: string): string | undefined {
  for (const dictionary of chain) {
    const text = dictionary.get(key)?.text;
    if (text !== undefined) return text;
  }
  return undefined;
}
