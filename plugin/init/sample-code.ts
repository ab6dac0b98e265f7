import {join} from 'node:path';
import {resolveOptions} from '../options.js';
import {Dictionaries} from '../translate/dictionaries.js';
import {readMarked} from '../translate/marked-file.js';
import {findSources} from '../translate/project-sources.js';
import {SCRIPT_FILE} from '../translate/places/index.js';

/**
 * A script that shows something like `{{ title | translate }}` in a project with no dictionary. That is
 * sample code, and would fail the build as a marker. Nobody writes `<< … >>` but for us.
 */
export function findSampleCode(root: string): string | undefined {
  const options = resolveOptions();
  try {
    if (new Dictionaries(root, options.translate, options).locales.length) return undefined;
    const skipped = ['dist', 'output', 'public'].map(name => join(root, name));
    const markers = findSources(root, [root], skipped)
      .filter(path => SCRIPT_FILE.test(path))
      .flatMap(path => {
        const file = readMarked(path, path, options.translate);
        return file?.markers.map(({start}) => ({path, opener: file.text[start]})) ?? [];
      });
    return markers.every(({opener}) => opener === '{') ? markers[0]?.path : undefined;
  } catch {
    // Whatever cannot be read is for a render to report.
    return undefined;
  }
}
