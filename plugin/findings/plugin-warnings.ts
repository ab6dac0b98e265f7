import {AsyncLocalStorage} from 'node:async_hooks';
import type {Plugin} from 'vite';
import type {FindingCode, FindingDraft} from '../../runtime/findings.js';
import type {AssetInterceptor} from '../cache/assets.js';

const PREFIX = '[backlot] ';
/** The subject of a warning that came from no module or asset, and so concerns every job. */
const SERVER = '';
/** Vite's logger carries only text, so a warning with a code of its own starts with `CODE: `. */
const OWN_CODES: FindingCode[] = ['EMPTY_TRANSLATION'];

type Hook = (this: unknown, ...args: unknown[]) => unknown;

/**
 * The plugin's own warnings, by the module or asset that was being made when each was given.
 * That happens once, but the warning holds for every job that uses the result.
 */
export class PluginWarnings {
  readonly #subjects = new AsyncLocalStorage<string[]>();
  readonly #bySubject = new Map<string, Set<string>>();

  /** Keeps a line of Vite's logger if it is ours, and says whether it was. */
  take(line: string): boolean {
    if (!line.startsWith(PREFIX)) return false;
    for (const subject of this.#subjects.getStore() ?? [SERVER]) {
      const messages = this.#bySubject.get(subject) ?? new Set();
      this.#bySubject.set(subject, messages.add(line.slice(PREFIX.length)));
    }
    return true;
  }

  /** The warnings for a job that uses the modules and assets of these ids. */
  about(ids: string[]): FindingDraft[] {
    return [SERVER, ...ids]
      .flatMap(subject => [...(this.#bySubject.get(subject) ?? [])])
      .map(toObservation);
  }

  readonly interceptor: AssetInterceptor = (wanted, task) =>
    this.#about(wanted.id, () => task(wanted));

  /** Notes which module each of our other plugins is working on. */
  plugin(): Plugin {
    const about = this.#about.bind(this);
    const traced = (hook: Hook, idPosition: number): Hook =>
      function (...args) {
        return about(args[idPosition] as string, () => hook.apply(this, args));
      };
    return {
      name: 'backlot-warnings',
      configResolved({plugins}) {
        for (const plugin of plugins.filter(({name}) => name.startsWith('backlot:'))) {
          const {load, transform} = plugin;
          if (typeof load === 'function') Object.assign(plugin, {load: traced(load as Hook, 0)});
          if (typeof transform === 'function')
            Object.assign(plugin, {transform: traced(transform as Hook, 1)});
        }
      },
      // A module that is made anew, as for another locale, has a clean record.
      load: {order: 'pre', handler: id => void this.#bySubject.delete(id)},
    };
  }

  #about<T>(subject: string, task: () => T): T {
    return this.#subjects.run([...(this.#subjects.getStore() ?? []), subject], task);
  }
}

function toObservation(warning: string): FindingDraft {
  const code = OWN_CODES.find(code => warning.startsWith(`${code}: `));
  return code
    ? {code, message: warning.slice(`${code}: `.length)}
    : {code: 'WARNING', message: warning};
}
