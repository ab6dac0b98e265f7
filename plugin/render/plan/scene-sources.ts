// The code that each scene is made of. It only says how closely to look at a scene: the frames decide.
import {isSceneImport} from '../../../runtime/motion-canvas/vite-plugin.js';
import type {Dictionaries} from '../../translate/dictionaries.js';
import {hashOfFile, namesThatDiffer} from '../hash.js';
import type {Bundle} from '../project/bundle.js';

const PACKAGES = 'a package';
export const TIMELINE = 'the timing of the speech';

export interface SceneSources {
  /** Hashes of the modules as they are served, which is translated. */
  code: Record<string, string>;
  /** Hashes of the files behind them, which tell an edit from a new translation. */
  files: Record<string, string>;
  dictionaries: Record<string, string>;
}

export function hashDictionaries(
  dictionaries: Dictionaries,
  locale: string,
): SceneSources['dictionaries'] {
  const files = dictionaries.covers(locale) ? dictionaries.filesFor(locale) : [];
  return Object.fromEntries(files.map(({path}) => [dictionaries.nameOf(path), hashOfFile(path)]));
}

/** With those of the project's own module. A scene whose `module` is unknown may be made of any. */
export function sourcesOf(
  {modules, packages}: Pick<Bundle, 'modules' | 'packages'>,
  module: string | undefined,
): Omit<SceneSources, 'dictionaries'> {
  const [entry] = modules.keys();
  const reach = new Set(module ? [entry!, module] : modules.keys());
  const sources: Omit<SceneSources, 'dictionaries'> = {code: {[PACKAGES]: packages}, files: {}};
  for (const name of reach) {
    const {id, hash, isOwn, imports = []} = modules.get(name) ?? {};
    for (const next of imports) if (!isSceneImport(next)) reach.add(next);
    if (hash) sources.code[name] = hash;
    if (isOwn) sources.files[name] = hashOfFile(id!.split('?')[0]!);
  }
  return sources;
}

/** The files that an author would say they had changed. */
export function changesBetween(old: SceneSources, now: SceneSources): string[] {
  const dictionaries = namesThatDiffer(old.dictionaries, now.dictionaries).filter(
    name => name in now.dictionaries,
  );
  return namesThatDiffer(old.code, now.code).flatMap(name => {
    if (name === PACKAGES || name === TIMELINE) return name;
    if (name.includes('backlot/narration/')) return 'the narration';
    if (isSceneImport(name)) return name.replace(/\.\w+\?.*/, '.meta');
    const isEdited = old.files[name] !== now.files[name];
    if (!isEdited && dictionaries.length) return dictionaries;
    return name.includes('\0') ? "the project's settings" : name.split('?')[0]!;
  });
}
