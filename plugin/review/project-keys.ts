// The keys that a project uses, and those of each scene.
import {existsSync} from 'node:fs';
import {narratedKeys} from '../narration/narrated-keys.js';
import {sourcesOf} from '../render/plan/scene-sources.js';
import type {CompiledProject} from '../render/project/project-server.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import {findKeyUses, type KeyUse} from '../translate/key-uses.js';
import {TextKeys, type SceneKeys} from './text-keys.js';

export class ProjectKeys {
  /** In the modules that the project imports, so that another project's keys stay out of the report. */
  readonly #uses: Map<string, KeyUse[]>;
  readonly #byLocale = new Map<string, TextKeys>();
  readonly #byScene = new Map<string, SceneKeys>();

  constructor(
    private readonly dictionaries: Dictionaries,
    private readonly project: CompiledProject,
    projectPath: string,
  ) {
    this.#uses = findKeyUses(dictionaries, this.#pathsOf([...project.modules.keys()]));
    for (const {key, use} of narratedKeys(dictionaries, [projectPath]))
      this.#uses.set(key, [...(this.#uses.get(key) ?? []), use]);
  }

  in(locale: string): TextKeys {
    if (!this.#byLocale.has(locale))
      this.#byLocale.set(locale, new TextKeys(this.dictionaries, locale, this.#uses.keys()));
    return this.#byLocale.get(locale)!;
  }

  /** `module` is that of the scene's `?scene` import. */
  ofScene(locale: string, module: string | undefined): SceneKeys {
    const id = `${locale} ${module}`;
    if (!this.#byScene.has(id)) {
      const paths = this.#pathsOf(Object.keys(sourcesOf(this.project, module).files));
      const files = new Set(paths.map(path => this.dictionaries.nameOf(path)));
      const used = [...this.#uses].filter(([, uses]) => uses.some(({file}) => files.has(file)));
      this.#byScene.set(id, this.in(locale).among(new Set(used.map(([key]) => key))));
    }
    return this.#byScene.get(id)!;
  }

  #pathsOf(modules: string[]): string[] {
    const paths = modules.flatMap(name => {
      const {id, isOwn} = this.project.modules.get(name)!;
      return id && isOwn ? id.split('?')[0]! : [];
    });
    return [...new Set(paths)].filter(path => existsSync(path) && !path.includes('/node_modules/'));
  }
}
