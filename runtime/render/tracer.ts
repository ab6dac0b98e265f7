// Notes what each scene takes from outside its modules, so that its frames can be kept until that changes.
import {sha256Hex} from '../cache/sha256.js';
import {assetUse} from '../dev-server/asset-usage.js';
import type {Trace} from './protocol.js';

/** Stands for the project's modules, as they load. */
export const LOADING = -1;
export const SOUND = -2;

type Reads = Record<Exclude<keyof Trace, 'isVolatile'>, Set<string>> & {isVolatile: boolean};

export class Tracer {
  /** The index of the scene that is running. */
  currentScene = (): number => LOADING;
  readonly #reads = new Map<number, Reads>();

  constructor() {
    assetUse.onAsk = id => this.note('assets', id);
    assetUse.onUnsettled = () => (this.#current.isVolatile = true);
    this.#watchLoads();
    this.#watchFaces();
  }

  note(kind: 'variables' | 'assets' | 'fonts' | 'locale', name: string): void {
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
    const union = (kind: Exclude<keyof Reads, 'isVolatile'>): string[] => [
      ...new Set(all.flatMap(reads => [...reads[kind]])),
    ];
    return {
      variables: union('variables'),
      assets: union('assets'),
      urls: union('urls'),
      fonts: union('fonts'),
      locale: union('locale'),
      isVolatile: all.some(({isVolatile}) => isVolatile),
    };
  }

  get urls(): string[] {
    return this.traceOf([...this.#reads.keys()]).urls;
  }

  get #current(): Reads {
    const scene = this.currentScene();
    if (!this.#reads.has(scene)) {
      const [variables, assets, urls, fonts, locale] = Array.from(
        {length: 5},
        () => new Set<string>(),
      );
      this.#reads.set(scene, {variables, assets, urls, fonts, locale, isVolatile: false} as Reads);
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

  /** A face that one scene adds is there for all the others. */
  #watchFaces(): void {
    const recipes = new WeakMap<object, string>();
    window.FontFace = new Proxy(FontFace, {
      construct(type, args: ConstructorParameters<typeof FontFace>, target): object {
        const [family, source, descriptors] = args;
        const face = Reflect.construct(type, args, target) as FontFace;
        recipes.set(face, JSON.stringify([family, sha256Hex(bytesOf(source)), descriptors]));
        return face;
      },
    });
    const add = document.fonts.add.bind(document.fonts);
    document.fonts.add = face => (this.note('fonts', recipes.get(face) ?? face.family), add(face));
  }
}

function bytesOf(source: string | BufferSource): string | Uint8Array {
  if (ArrayBuffer.isView(source))
    return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  return source instanceof ArrayBuffer ? new Uint8Array(source) : String(source);
}
