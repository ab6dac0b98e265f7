// Reads a package.json, and adds to it without laying it out anew.
import type * as Jsonc from 'jsonc-parser';
import * as v from 'valibot';
import {backlotError, messageOf} from '../../runtime/errors.js';
import {lineEndOf} from '../files/editable-file.js';
import {lazy} from '../lazy.js';
import {applyEdits, type Edit} from '../translate/source.js';
import {appendItem, indentAt, insert, type Span} from './list-edit.js';
import type {ProjectFile} from './project-file.js';

const jsonc = lazy<typeof Jsonc>('jsonc-parser');

const isObject = (value: unknown): boolean => Object(value) === value && !Array.isArray(value);
const entries = v.optional(v.custom<Record<string, unknown>>(isObject), {});
const manifestSchema = v.object({
  type: v.optional(v.unknown()),
  packageManager: v.optional(v.unknown()),
  scripts: entries,
  dependencies: entries,
  devDependencies: entries,
  optionalDependencies: entries,
});

export type Manifest = v.InferOutput<typeof manifestSchema>;
export type Entry = [
  section: 'scripts' | 'dependencies' | 'devDependencies',
  name: string,
  value: string,
];

/** A missing or blank file is an empty manifest. */
export function parseManifest({name, text}: Pick<ProjectFile, 'name' | 'text'>): Manifest {
  const refuse = (problem: string): Error =>
    backlotError('ERR_INVALID_INPUT', `${name} ${problem}. Mend it. Nothing was changed.`);
  let value: unknown;
  try {
    value = JSON.parse(text.trim() || '{}');
  } catch (error) {
    throw refuse(`is not valid JSON (${messageOf(error).replace(/\s+/g, ' ')})`);
  }
  const parsed = v.safeParse(manifestSchema, value);
  if (parsed.success && isObject(value)) return parsed.output;
  throw refuse('must be an object, and so must its scripts and dependencies');
}

export function dependenciesOf(manifest: Manifest): Record<string, unknown> {
  return {...manifest.optionalDependencies, ...manifest.devDependencies, ...manifest.dependencies};
}

/** Dependencies keep their alphabetical order, as npm writes them. */
export function addEntry(text: string, entry: Entry): string {
  const [section, name, value] = entry;
  const root = jsonc().parseTree(text)!;
  const step = root.children?.[0] ? indentAt(text, root.children[0].offset) : '  ';
  const colon = /"\s*:(\s?)/.exec(text)?.[1] === '' ? ':' : ': ';
  const lineAt = (depth: number): string =>
    step === undefined ? '' : lineEndOf(text) + step.repeat(depth);

  function add(object: Jsonc.Node, depth: number, key: string, json: string): Edit[] {
    const [item, properties] = [JSON.stringify(key) + colon + json, object.children!];
    const {start, end} = spanOf(object);
    if (!properties.length)
      return [{start, end, text: `{${lineAt(depth + 1)}${item}${lineAt(depth)}}`}];
    const isSorted = depth > 0 && section !== 'scripts';
    const next = isSorted && properties.find(property => keyOf(property) > key);
    if (!next) return appendItem(text, {start, end, items: properties.map(spanOf)}, item);
    const indent = indentAt(text, next.offset);
    const gap = indent === undefined ? colon.slice(1) : lineEndOf(text) + indent;
    return [insert(next.offset, `${item},${gap}`)];
  }

  // Of two sections with one name, the last counts.
  const object = root.children!.findLast(property => keyOf(property) === section)?.children![1];
  if (object) return applyEdits(text, add(object, 1, name, JSON.stringify(value)));
  return addEntry(applyEdits(text, add(root, 0, section, '{}')), entry);
}

function keyOf(property: Jsonc.Node): string {
  return property.children![0]!.value as string;
}

function spanOf({offset, length}: Jsonc.Node): Span {
  return {start: offset, end: offset + length};
}
