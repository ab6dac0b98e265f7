// Notes what each scene takes from outside its modules, for the lock file and to tell when it has changed.
import {assetUse} from '../dev-server/asset-usage.js';
import type {Trace} from './protocol.js';

/** Stands for the project's modules, as they load. */
export const LOADING = -1;
export const SOUND = -2;

type Reads = Record<keyof Trace, Set<string>>;

export class Tracer {
  /** The index of the scene that is running. */
  currentScene = (): number => LOADING;
  readonly #reads = new Map<number, Reads>();

  constructor() {
    assetUse.onAsk = id => this.note('assets', id);
    this.#watchLoads();
  }

  note(kind: 'variables' | 'assets' | 'locale', name: string): void {
    this.#current[kind].add(name);
  }

  readonly noteUrl = (written: unknown): void => {
    const text = written instanceof Request ? written.url : String(written);
    if (/^\s*(data|blob):/.test(text) || !URL.canParse(text, document.baseURI)) return;
    const url = new URL(text, document.baseURI);
    this.#current.urls.add(url.href.split('#')[0]!);
  };

  traceOf(scenes: number[]): Trace {
    const all = scenes.flatMap(scene => this.#reads.get(scene) ?? []);
    const union = (kind: keyof Trace): string[] => [
      ...new Set(all.flatMap(reads => [...reads[kind]])),
    ];
    return {
      variables: union('variables'),
      assets: union('assets'),
      urls: union('urls'),
      locale: union('locale'),
    };
  }

  get urls(): string[] {
    return this.traceOf([...this.#reads.keys()]).urls;
  }

  get #current(): Reads {
    const scene = this.currentScene();
    if (!this.#reads.has(scene)) {
      const reads = {variables: new Set(), assets: new Set(), urls: new Set(), locale: new Set()};
      this.#reads.set(scene, reads as Reads);
    }
    return this.#reads.get(scene)!;
  }

  /** The browser's own cache may answer these, so that no request shows them. */
  #watchLoads(): void {
    const {noteUrl} = this;
    for (const {prototype} of [HTMLImageElement, HTMLMediaElement]) {
      const inherited = Object.getOwnPropertyDescriptor(prototype, 'src')!;
      Object.defineProperty(prototype, 'src', {
        ...inherited,
        set(source: unknown) {
          noteUrl(source);
          inherited.set!.call(this, source);
        },
      });
    }
    const send = window.fetch.bind(window);
    window.fetch = (input, init) => (noteUrl(input), send(input, init));
    XMLHttpRequest.prototype.open = new Proxy(Reflect.get(XMLHttpRequest.prototype, 'open'), {
      apply: (open, request, args): unknown => (
        noteUrl(args[1]),
        Reflect.apply(open, request, args)
      ),
    });
  }
}
