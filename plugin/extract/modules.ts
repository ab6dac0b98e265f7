// Reads and parses a project's scripts, and finds which of them import which.
import {statSync} from 'node:fs';
import {extname, resolve} from 'node:path';
import type * as t from '@babel/types';
import {backlotError, isBacklotError, messageOf} from '../../runtime/errors.js';
import {MEGABYTE} from '../../runtime/http/failures.js';
import {readEditable, type EditableFile} from '../files/editable-file.js';
import {lineFinder} from '../files/position.js';
import {canonicalPath} from '../paths.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import {findMarkers, type Marker} from '../translate/markers.js';
import {SCRIPT_FILE} from '../translate/places/index.js';
import {parseScript} from '../translate/places/script.js';

/** A larger script is a bundled library. */
const MAX_MEGABYTES = 1;
/** Babel objects to these, but TypeScript and esbuild need not. */
const TOLERATED =
  /^(VarRedeclaration|ModuleExportUndefined|DuplicateExport|.*Decorator.*|Declare.*|Strict.*)$/;
const PACKAGES: [RegExp, string][] = [
  [/^@(motion-canvas|canvas-commons)\/2d($|\/)/, '2d'],
  [/^@(motion-canvas|canvas-commons)\/core($|\/)/, 'core'],
  [/^motion-backlot\/scene$/, 'scene'],
  [/^motion-backlot\/i18n$/, 'i18n'],
];

export interface Module extends EditableFile {
  path: string;
  /** How messages name it. */
  name: string;
  markers: Marker[];
  syntax: t.File;
  /** The project's own scripts, by the specifier that this one imports them with. */
  imports: Map<string, Module>;
  lineAt(offset: number): number;
}

export interface Unreadable {
  file: string;
  line?: number;
  message: string;
}

/** Vite's resolver, which knows the project's aliases. */
export type Resolver = (specifier: string, importer: string) => Promise<string | undefined>;

/** A short name for the packages whose exports are known. */
export function packageOf(specifier: string): string | undefined {
  return PACKAGES.find(([pattern]) => pattern.test(specifier))?.[1];
}

/** `modules` leaves out the scripts that no chain of imports joins with Motion Canvas. */
export async function readModules(
  paths: string[],
  dictionaries: Dictionaries,
  resolver: Resolver,
): Promise<{modules: Module[]; all: Module[]; unreadable: Map<string, Unreadable>}> {
  const byPath = new Map<string, Module>();
  const unreadable = new Map<string, Unreadable>();
  for (const path of paths.filter(isOwnScript).sort()) {
    const name = dictionaries.nameOf(path);
    try {
      const file = readEditable(path, {
        name,
        code: 'ERR_INVALID_INPUT',
        maxMegabytes: MAX_MEGABYTES,
      });
      const markers = findMarkers(file.text, dictionaries.options);
      const syntax = parseStrictly(file.text, markers, name);
      const lineAt = lineFinder(file.text.replace(/\r(?!\n)/g, '\n'));
      byPath.set(path, {...file, path, name, markers, syntax, imports: new Map(), lineAt});
    } catch (error) {
      if (!isBacklotError(error)) throw error;
      unreadable.set(path, {file: name, line: error.line, message: error.message});
    }
  }

  // Vite answers with the real path, which may be spelt otherwise.
  const byRealPath = new Map([...byPath].map(([path, module]) => [canonicalPath(path), module]));
  const moduleAt = (path: string): Module | undefined =>
    byPath.get(resolve(path)) ?? byRealPath.get(canonicalPath(path));

  const joined = new Set<Module>();
  const neighbours = new Map([...byPath.values()].map(module => [module, [] as Module[]]));
  for (const module of byPath.values()) {
    for (const specifier of specifiersIn(module)) {
      if (packageOf(specifier)) {
        joined.add(module);
        continue;
      }
      const found = await resolver(specifier, module.path).catch(() => undefined);
      const target = found && !found.includes('?') && moduleAt(found);
      if (!target) continue;
      module.imports.set(specifier, target);
      neighbours.get(module)!.push(target);
      neighbours.get(target)!.push(module);
    }
  }
  for (const module of joined) neighbours.get(module)!.forEach(other => joined.add(other));
  const all = [...byPath.values()];
  return {modules: all.filter(module => joined.has(module)), all, unreadable};
}

function parseStrictly(text: string, markers: Marker[], name: string): t.File {
  let failure: unknown;
  try {
    const syntax = parseScript(text, markers, extname(name).toLowerCase());
    failure = syntax.errors?.find(({reasonCode}) => !TOLERATED.test(reasonCode));
    if (!failure) return syntax;
  } catch (error) {
    failure = error;
  }
  const {line = 1, column = 0} = (failure as {loc?: t.SourceLocation['start']}).loc ?? {};
  const problem = messageOf(failure).replace(/\.? \(\d+:\d+\)$/, '');
  throw backlotError(
    'ERR_INVALID_INPUT',
    `${name}:${line}:${column + 1}: ${problem}. Mend the syntax, or name paths that leave this file out.`,
    {file: name, line},
  );
}

function isOwnScript(path: string): boolean {
  return (
    SCRIPT_FILE.test(path) &&
    !/\.min\.\w+$/.test(path) &&
    statSync(path).size <= MAX_MEGABYTES * MEGABYTE
  );
}

function specifiersIn({syntax}: Module): string[] {
  return syntax.program.body.flatMap(node =>
    'source' in node && node.source ? node.source.value : [],
  );
}
