import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import * as v from 'valibot';
import {resolveConfig} from 'vite';
import {planExtraction} from '../extract/extract.js';
import {replaceFiles} from '../files/editable-file.js';
import {Dictionaries} from '../translate/dictionaries.js';
import {translateSchema} from '../translate/options.js';
import {findSources} from '../translate/project-sources.js';
import {tempFolder, type Files} from './temp-folder.js';

const config = await resolveConfig({configFile: false}, 'serve');

/** A project on disk, and `extract --write` for it. */
export function extractable(files: Files, options: object = {}) {
  const root = tempFolder(files);
  const dictionaries = () => new Dictionaries(root, v.parse(translateSchema, options));
  return {
    root,
    dictionaries,
    read: (name: string) => readFileSync(join(root, name), 'utf8'),
    async extract(projects: string[] = [], named: string[] = []) {
      const sources = findSources(root, [root], []);
      const resolver = config.createResolver();
      const plan = await planExtraction({
        dictionaries: dictionaries(),
        resolver,
        sources,
        chosen: sources,
        projects: projects.map(name => join(root, name)),
        named: named.map(name => join(root, name)),
      });
      replaceFiles(plan.files);
      return plan;
    },
  };
}
