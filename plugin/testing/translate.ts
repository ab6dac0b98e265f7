import {join} from 'node:path';
import {translateText} from '../translate/transformer.js';
import {tempFolder, type Files} from './temp-folder.js';

/** `translateText` on a folder of dictionaries. */
export function translating(dictionaries: Files, options = {}) {
  const directory = tempFolder(dictionaries);
  const translate = (text: string, more = {}) =>
    translateText(text, {directory, ...options, ...more});
  return Object.assign(translate, {path: (name: string) => join(directory, name)});
}
