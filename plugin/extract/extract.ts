// Finds a project's on-screen and spoken text, and works out the files with markers in its place.
import {backlotError} from '../../runtime/errors.js';
import type {Replacement} from '../files/editable-file.js';
import {canonicalPath} from '../paths.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import {textIn} from '../translate/dictionary.js';
import {editDictionaryFile} from '../translate/edit/index.js';
import {findMarkers, type Marker} from '../translate/markers.js';
import {applyEdits} from '../translate/source.js';
import type {Site, Text} from './flow/cell.js';
import {followTexts} from './flow/index.js';
import {sourceOf} from './flow/operations.js';
import {wordsOf} from './flow/texts.js';
import {Keys} from './keys.js';
import {spellMarker} from './marker-syntax.js';
import {toMessage} from './message.js';
import {readModules, type Module, type Resolver, type Unreadable} from './modules.js';
import {editsFor, type Rewrite} from './rewrite.js';
import {importFormat, styleOf} from './source-style.js';
import {isIgnored, needsTranslation, reasonToLeave, startOf} from './verdict.js';

interface Found {
  file: string;
  line: number;
  text: string;
}

export interface ExtractNeeds {
  dictionaries: Dictionaries;
  resolver: Resolver;
  /** All of the project's, since any of them may show a text or depend on it. */
  sources: string[];
  /** Those to list and to change. */
  chosen: string[];
}

export interface Extraction {
  dictionary: string;
  texts: (Found & {key: string})[];
  left: (Found & {reason: string})[];
  errors: Unreadable[];
  /** The locales that lack a translation of some of the texts. */
  untranslated: string[];
  /** The dictionary is first, so that a run that is cut short leaves no marker without its key. */
  files: Replacement[];
}

export async function planExtraction({
  dictionaries,
  resolver,
  sources,
  chosen,
}: ExtractNeeds): Promise<Extraction> {
  if (!dictionaries.isOn) {
    throw backlotError(
      'ERR_INVALID_OPTION',
      'With translate: false, markers would show as they are. Remove that option to extract.',
    );
  }
  const {options} = dictionaries;
  // As typed, a path may differ from the source's in letter case, and the file would count twice.
  const spellings = new Map(sources.map(path => [canonicalPath(path), path]));
  const isChosen = new Set(chosen.map(path => spellings.get(canonicalPath(path)) ?? path));
  const {modules, unreadable} = await readModules(
    [...new Set([...sources, ...isChosen])],
    dictionaries,
    resolver,
  );
  const keyOf = ({expression}: Marker): string =>
    expression
      .split(options.transformSeparator)[0]!
      .trim()
      .replace(/^(['"])(.*)\1$/, '$2');
  const keys = new Keys(dictionaries, new Set(modules.flatMap(({markers}) => markers.map(keyOf))));
  const program = followTexts(modules, text => {
    const [marker] = findMarkers(sourceOf(text), options);
    return (marker && textIn(keys.chain, keyOf(marker))) ?? wordsOf(text);
  });

  const found = [...program.texts.keys()]
    .filter(text => isChosen.has(text.module.path) && needsTranslation(text))
    .sort(byPlace);
  const spoken = new Set(found.filter(text => text.isSpoken).map(text => toMessage(text).text));
  const texts: Extraction['texts'] = [];
  const left: [Site, string, string][] = [...program.outside.values()]
    .filter(site => isChosen.has(site.module.path) && !isIgnored(site))
    .map(site => [site, sourceOf(site), site.origin]);
  const rewrites = new Map<Module, Rewrite[]>(modules.map(module => [module, []]));
  for (const text of found) {
    const message = toMessage(text);
    const reason =
      reasonToLeave(text, program) ??
      (keys.canHold(message.text)
        ? undefined
        : `${keys.target.name} would read a part of it as a placeholder.`);
    if (reason) {
      left.push([text, hasMarker(text) ? sourceOf(text).trim() : message.text, reason]);
      continue;
    }
    const comment = text.sentence && `Part of: ${text.sentence.trim()}`;
    const key = keys.keyFor({
      path: text.module.path,
      text: message.text,
      comment,
      isSpoken: spoken.has(message.text),
    });
    texts.push({...placeOf(text), key, text: message.text});
    rewrites
      .get(text.module)!
      .push({text, scope: program.texts.get(text)!, message, marker: spellMarker(key, options)});
  }

  return {
    dictionary: keys.target.name,
    texts,
    left: left
      .sort(([a], [b]) => byPlace(a, b))
      .map(([site, text, reason]) => ({...placeOf(site), text, reason})),
    errors: [...unreadable].flatMap(([path, error]) => (isChosen.has(path) ? error : [])),
    untranslated: keys.added.size
      ? dictionaries.locales.filter(
          locale => !dictionaries.filesFor(locale).some(({path}) => path === keys.target.file.path),
        )
      : [],
    files: [
      ...(keys.added.size ? [editDictionaryFile(keys.target, [...keys.added.values()])] : []),
      ...[...rewrites].flatMap(([module, list]) =>
        list.length ? rewriteModule(module, list, dictionaries) : [],
      ),
    ],
  };
}

function rewriteModule(module: Module, rewrites: Rewrite[], {options}: Dictionaries): Replacement {
  const style = styleOf(module);
  const scopes = rewrites
    .filter(({message}) => message.placeholders.length)
    .map(({scope}) => scope);
  const format = scopes.length ? importFormat(module, scopes, style) : {name: '', edits: []};
  const edits = [
    ...format.edits,
    ...rewrites.flatMap(rewrite => editsFor(rewrite, style, format.name)),
  ];
  const text = applyEdits(
    module.text,
    edits.sort((a, b) => a.start - b.start || a.end - b.end),
  );

  const {path, name} = module;
  const markers = findMarkers(text, options);
  if (markers.length !== module.markers.length + rewrites.length) {
    throw backlotError(
      'ERR_MARKER',
      `${name}: the new markers would run into the code around them, so nothing was changed. Check translate.pattern, or name paths that leave this file out.`,
      {file: name},
    );
  }
  return {path, name, bytes: module.encode(text)};
}

function hasMarker({module, node}: Text): boolean {
  return module.markers.some(({start}) => start >= node.start! && start < node.end!);
}

function placeOf(site: Site): Pick<Found, 'file' | 'line'> {
  return {file: site.module.name, line: site.module.lineAt(startOf(site))};
}

function byPlace(a: Site, b: Site): number {
  if (a.module === b.module) return a.node.start! - b.node.start!;
  return a.module.name < b.module.name ? -1 : 1;
}
