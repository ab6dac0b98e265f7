// Finds dictionaries on disk, from any of the ways in which the options can name them.
import {statSync} from 'node:fs';
import {basename, dirname, join, resolve} from 'node:path';
import {backlotError} from '../../runtime/errors.js';
import {listFolder} from '../files/folders.js';
import {toLocaleTag} from './locale-tags.js';
import type {DictionaryLocation} from '../option-types.js';

const EXTENSIONS = ['.yaml', '.yml', '.json'];

export interface DictionaryFiles {
  /** Paths by locale. More than one path is an error, but only once that locale is used. */
  paths: Map<string, string[]>;
  /** The locale that the options name, directly or through `path`. */
  locale?: string;
}

export function directoryOf(root: string, location: DictionaryLocation): string {
  const {path, directory = location.localeDirectory} = location;
  return resolve(root, directory ?? (path ? dirname(path) : 'locales'));
}

export function findDictionaries(
  root: string,
  location: DictionaryLocation,
  defaultLocale = 'en',
): DictionaryFiles {
  const {path, ext, locale: named = location.lang} = location;
  const directory = directoryOf(root, location);
  const extensions = ext ? [ext.replace(/^\.?/, '.')] : EXTENSIONS;
  const paths = new Map<string, string[]>();
  for (const name of listFolder(directory).sort()) {
    const extension = extensions.find(extension =>
      name.toLowerCase().endsWith(extension.toLowerCase()),
    );
    const locale = extension && toLocaleTag(name.slice(0, -extension.length));
    if (locale) paths.set(locale, [...(paths.get(locale) ?? []), join(directory, name)]);
  }

  const complete = (stem: string): string[] =>
    isFile(stem) ? [stem] : extensions.map(extension => stem + extension).filter(isFile);
  let locale = named && (toLocaleTag(named) ?? named);
  if (path) {
    const found = complete(resolve(root, path));
    if (!found.length) {
      throw backlotError(
        'ERR_DICTIONARY',
        `There is no dictionary at ${path}, with or without ${extensions.join(', ')}. Check the path.`,
      );
    }
    locale ??= toLocaleTag(basename(path).split('.')[0]!) ?? defaultLocale;
    paths.set(locale, found);
  } else if (named && locale && !paths.has(locale)) {
    // gulp-transformer joins these as text, so `directory` may end in the start of a file name.
    const found = [join(directory, named), directory + named].flatMap(complete);
    if (found.length) paths.set(locale, found);
  }
  return {paths, locale};
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
