import {parseJsonTree} from '../files/json-tree.js';
import {positionAt} from '../files/position.js';
import {readTextFile} from '../files/text-file.js';
import {DEEPEST_NESTING, failuresIn, TOO_DEEP, type Tree} from '../files/tree.js';
import {parseYamlTree} from '../files/yaml-tree.js';

const MAX_MEGABYTES = 16;
const LONGEST_KEY = 1000;

export interface Dictionary {
  /** The file, as messages name it. */
  name: string;
  /** Texts, groups and empty values, by their whole key in composed form. */
  entries: Map<string, Tree>;
  lineOf(entry: Tree): number;
}

/** Nested and flat keys come out the same: `a: {b: x}` and `a.b: x` are both `a.b`. */
export function readDictionary(path: string, name: string, separator: string): Dictionary {
  const file = {name, code: 'ERR_DICTIONARY', maxMegabytes: MAX_MEGABYTES} as const;
  const source = readTextFile(path, file);
  const lineOf = ({offset}: {offset: number}): number => positionAt(source, offset).line;
  const failAt = failuresIn(source, file);
  const root = (/\.json$/i.test(path) ? parseJsonTree : parseYamlTree)(source, failAt);
  if (root && !root.children)
    throw failAt(root.offset, 'A dictionary holds keys. Write "key: text".');

  const entries = new Map<string, Tree>();
  function flatten({children = []}: Tree, prefix: string, depth: number): void {
    const siblings = new Map<string, Tree>();
    for (const {key: part, offset, value} of children) {
      const key = prefix + part.trim().normalize();
      if (depth > DEEPEST_NESTING) throw failAt(offset, TOO_DEEP);
      if (key.length > LONGEST_KEY)
        throw failAt(offset, `This key is over ${LONGEST_KEY} characters. Shorten it.`);
      // A flat key and a nested one may both add to a group.
      const earlier = entries.get(key);
      const duplicate =
        siblings.get(key) ?? (earlier?.children || value.children ? undefined : earlier);
      if (duplicate) {
        throw failAt(
          offset,
          `The key "${key}" is a duplicate of line ${lineOf(duplicate)}. Keep one of them.`,
        );
      }
      const entry = {offset, text: value.text, children: value.children};
      siblings.set(key, entry);
      if (!earlier || !value.children) entries.set(key, entry);
      if (value.children) flatten(value, key + separator, depth + 1);
    }
  }
  if (root) flatten(root, '', 1);
  return {name, entries, lineOf};
}
