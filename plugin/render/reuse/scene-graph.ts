// Which code each scene depends on, and which scenes depend on each other.
import {isSceneImport, VARIABLES_MODULE} from '../../../runtime/motion-canvas/vite-plugin.js';
import {hashOf} from '../hash.js';
import type {Bundle} from '../project/bundle.js';
import type {Trait} from '../bundle/module-traits.js';
import {isTrusted} from '../project/package-files.js';

/** Begins the id of a thing that is no module, but whose state scenes can share. */
const SHARED = '#';

type Modules = Pick<Bundle, 'modules' | 'clockReaders'>;

/** Each of these scenes or frames once, from first to last. */
export function inOrder(indices: number[]): number[] {
  return [...new Set(indices)].sort((a, b) => a - b);
}

export class SceneGraph {
  /** For each scene, all that it can reach, with what the project's own module can. */
  readonly #reach: Set<string>[];
  readonly #traits: Set<Trait>[];
  /** The modules whose order can show, in the order in which they run. */
  readonly #ordered: string[];

  /** A scene whose module is unknown may be any of them. */
  constructor(
    private readonly bundle: Modules,
    scenes: {module?: string}[],
  ) {
    const all = [...bundle.modules.keys()];
    const withTrait = (trait: Trait): string[] =>
      all.filter(id => bundle.modules.get(id)!.traits?.has(trait));
    const sceneModules = new Set(scenes.map(({module}) => module));
    const isScene = (id: string): boolean => sceneModules.has(id) && isSceneImport(id);
    const common = [
      ...this.#reachOf([all[0]!, ...withTrait('patchesPackage')], isScene),
      VARIABLES_MODULE,
      ...(withTrait('reachesOthers').length ? [`${SHARED}everything`] : []),
    ];
    this.#reach = scenes.map(
      ({module}) => new Set([...common, ...this.#reachOf(module ? [module] : all)]),
    );
    this.#traits = this.#reach.map(reach => this.#addShared(reach));
    const listed = [...bundle.modules.values()].flatMap(module =>
      module.hashWithoutScenes ? module.imports : [],
    );
    const ordered = new Set([...listed, ...withTrait('patchesPackage')]);
    this.#ordered = all.filter(id => ordered.has(id) && bundle.modules.get(id)!.hash);
  }

  has(trait: Trait, scenes: number[]): boolean {
    return scenes.some(scene => this.#traits[scene]!.has(trait));
  }

  /** The code of these scenes. Packages are left out, as they count for all. */
  hashOf(scenes: number[]): string {
    const ids = new Set(scenes.flatMap(scene => [...this.#reach[scene]!]));
    const hashes = [...ids].flatMap(id => {
      const module = this.bundle.modules.get(id);
      return module?.hashWithoutScenes ?? module?.hash ?? [];
    });
    return hashOf([hashes.sort(), this.#ordered.filter(id => ids.has(id))]);
  }

  /** For each scene, in order, all that share state with it by any way, itself too. Empty if it has no state. */
  groups(statefulModules: string[]): number[][] {
    const stateful = new Set(statefulModules);
    const groups = this.#reach.map((): number[] => []);
    const firstUsers = new Map<string, number>();
    for (const [scene, reach] of this.#reach.entries()) {
      for (const id of reach) {
        if (!stateful.has(id) && !id.startsWith(SHARED)) continue;
        const other = firstUsers.get(id) ?? scene;
        firstUsers.set(id, other);
        const group = inOrder([scene, ...groups[scene]!, ...groups[other]!]);
        for (const member of group) groups[member] = group;
      }
    }
    return groups;
  }

  #reachOf(starts: string[], isFence?: (id: string) => boolean): Set<string> {
    const reach = new Set(starts);
    for (const id of reach)
      for (const next of this.bundle.modules.get(id)?.imports ?? [])
        if (!isFence?.(next)) reach.add(next);
    return reach;
  }

  /** Adds the globals and packages through which scenes can meet, and gives the traits of it all. */
  #addShared(reach: Set<string>): Set<Trait> {
    const {modules, clockReaders} = this.bundle;
    const own = [...reach].flatMap(id => modules.get(id) ?? []).filter(({traits}) => traits);
    const traits = new Set(own.flatMap(module => [...module.traits!]));
    const packages = own
      .flatMap(({imports}) => imports)
      .filter(id => !modules.get(id)?.hash && !isTrusted(id) && !/\/@(vite|backlot)\//.test(id));
    for (const id of this.#reachOf(packages)) {
      if (isTrusted(id)) continue;
      reach.add(SHARED + id);
      // What is loaded from a host can change at any time.
      if (clockReaders.has(id) || !modules.has(id)) traits.add('readsClock');
      traits.add('readsPosition').add('needsEveryFrame');
    }
    if (traits.has('usesGlobals')) reach.add(`${SHARED}globals`);
    return traits;
  }
}
