// Finds a project's on-screen and spoken text, and works out the files with markers in its place.
import {backlotError} from '../../runtime/errors.js';
import type {Replacement} from '../files/editable-file.js';
import {canonicalPath} from '../paths.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import {textIn} from '../translate/dictionary.js';
import {editDictionaryFile} from '../translate/edit/index.js';
import {findMarkers, type Marker} from '../translate/markers.js';
import {DO_NOT_TRANSLATE} from '../translate/untranslatable.js';
import {findSentences, noteFor} from './find-sentences.js';
import type {Site} from './flow/cell.js';
import {followTexts} from './flow/index.js';
import {sourceOf} from './flow/operations.js';
import {wordsOf} from './flow/texts.js';
import {looksLikeIdentifier} from './identifiers.js';
import {Keys, type KeyRequest} from './keys.js';
import {spellMarker} from './marker-syntax.js';
import {toMessage} from './message.js';
import {readModules, type Resolver, type Unreadable} from './modules.js';
import {followProjects} from './projects.js';
import type {Rewrite} from './rewrite.js';
import {rewriteModule, type SentenceRewrite} from './rewrite-module.js';
import {hasMarker, isIgnored, needsTranslation, reasonToLeave, startOf} from './verdict.js';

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
  /** The config's project files. A script that none of them imports is skipped. */
  projects?: string[];
  /** The paths as the user gave them. A script among them is never skipped. */
  named?: string[];
}

export interface Extraction {
  dictionary: string;
  texts: (Found & {key: string; doNotTranslate?: true})[];
  /** The files that have texts, but are in none of the config's projects. */
  unlisted: string[];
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
  projects = [],
  named = [],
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
  const {modules, all, unreadable} = await readModules(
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

  const isImported = await followProjects(projects, all, resolver);
  const namedPaths = new Set(named.map(canonicalPath));
  const listed = new Set(
    [...isChosen].filter(path => isImported(path) || namedPaths.has(canonicalPath(path))),
  );
  const sentences = findSentences(program, keys);
  const joined = new Set([...sentences.keys()].flatMap(({pieces}) => pieces));
  const everywhere = [
    ...[...program.texts.keys()].filter(text => !joined.has(text) && needsTranslation(text)),
    ...sentences.keys(),
  ].sort(byPlace);
  const found = everywhere.filter(({module}) => listed.has(module.path));
  const spoken = new Set(
    found.flatMap(text => ('parts' in text && text.isSpoken ? toMessage(text).text : [])),
  );

  const texts: Extraction['texts'] = [];
  const left: [Site, string, string][] = [...program.outside.values()]
    .filter(site => listed.has(site.module.path) && !isIgnored(site))
    .map(site => [site, sourceOf(site), site.origin]);
  const rewrites = new Map(modules.map(module => [module, [] as (Rewrite | SentenceRewrite)[]]));
  function move(site: Site, request: Omit<KeyRequest, 'path'>): string {
    const key = keys.keyFor({...request, path: site.module.path});
    texts.push({...placeOf(site), key, text: request.text});
    return spellMarker(key, options);
  }
  for (const text of found) {
    if ('slots' in text) {
      const marker = move(text, {...text, comment: noteFor(text), isSpoken: false});
      rewrites.get(text.module)!.push({sentence: text, scope: sentences.get(text)!, marker});
      continue;
    }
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
    const isSpoken = spoken.has(message.text);
    const comment =
      !isSpoken && looksLikeIdentifier(message.text)
        ? DO_NOT_TRANSLATE
        : text.sentence && `Part of: ${text.sentence.trim()}`;
    const marker = move(text, {text: message.text, comment, isSpoken});
    rewrites.get(text.module)!.push({text, scope: program.texts.get(text)!, message, marker});
  }

  const isMarked = keys.markedAfterwards();
  const unlisted = everywhere.filter(({module: {path}}) => isChosen.has(path) && !listed.has(path));
  return {
    dictionary: keys.target.name,
    texts: texts.map(text => (isMarked(text.key) ? {...text, doNotTranslate: true} : text)),
    unlisted: [...new Set(unlisted.map(({module}) => module.name))],
    left: left
      .sort(([a], [b]) => byPlace(a, b))
      .map(([site, text, reason]) => ({...placeOf(site), text, reason})),
    errors: [...unreadable].flatMap(([path, error]) => (listed.has(path) ? error : [])),
    untranslated: [...keys.added.keys()].some(key => !isMarked(key))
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

function placeOf(site: Site): Pick<Found, 'file' | 'line'> {
  return {file: site.module.name, line: site.module.lineAt(startOf(site))};
}

function byPlace(a: Site, b: Site): number {
  if (a.module === b.module) return a.node.start! - b.node.start!;
  return a.module.name < b.module.name ? -1 : 1;
}
