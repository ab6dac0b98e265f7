// Tells whether fonts are on their way. The browser starts a face's download when text first needs
// it, so layout and drawing find the faces and subsets themselves, and are then done again.

const SHEETS = 'link[rel~="stylesheet" i][href], style';

export class FontLoads {
  readonly #pending = new Set<Promise<unknown>>();
  readonly #settledSheets = new WeakSet<EventTarget>();
  readonly #mutations = new MutationObserver(records => this.#noteSheets(records));
  /** Every state that any face has been seen in. */
  readonly #seen = new Set<string>();
  readonly #firstCounts = new Map<string, number>();
  #faceCount = 0;
  #isStirred = true;

  constructor() {
    for (const type of ['load', 'error'])
      document.addEventListener(type, ({target}) => this.#settledSheets.add(target!), true);
    for (const type of ['loading', 'loadingdone'])
      document.fonts.addEventListener(type, () => (this.#isStirred = true));
    this.#mutations.observe(document.documentElement, {childList: true, subtree: true});
    // Such a face joins the document only after it has loaded.
    FontFace.prototype.load = new Proxy(Reflect.get(FontFace.prototype, 'load'), {
      apply: (load, face): unknown => {
        const loading = Reflect.apply<unknown, [], Promise<FontFace>>(load, face, []);
        this.#track(loading);
        // A promise of its own, so that a failure which the scene ignores is still unhandled.
        return loading.then(loaded => loaded);
      },
    });
  }

  /** Goes before all others, so that the project's own faces win. */
  addSheet(href: string): void {
    document.head.prepend(Object.assign(document.createElement('link'), {rel: 'stylesheet', href}));
  }

  /** Grows whenever `settle` finds news. */
  get changes(): number {
    return this.#seen.size;
  }

  /** Cheap enough for every frame. When false, `settle` would find nothing. */
  get #mayHaveChanged(): boolean {
    this.#noteSheets(this.#mutations.takeRecords());
    const {size, status} = document.fonts;
    return this.#isStirred || status === 'loading' || size !== this.#faceCount;
  }

  /** Waits for all that is under way. True if text may now look otherwise than before. */
  async settle(): Promise<boolean> {
    if (!this.#mayHaveChanged) return false;
    do {
      await Promise.all(this.#pending);
      await document.fonts.ready;
      this.#noteSheets(this.#mutations.takeRecords());
    } while (this.#pending.size || document.fonts.status === 'loading');
    this.#isStirred = false;
    this.#faceCount = document.fonts.size;
    const known = this.#seen.size;
    const twins = new Map<string, FontFace[]>();
    for (const face of document.fonts) {
      // `optional` and `fallback` would give up on a slow host.
      if (face.status === 'unloaded' && face.display !== 'block') face.display = 'block';
      const name = [face.family, face.weight, face.style, face.stretch, face.unicodeRange].join();
      twins.set(name, [...(twins.get(name) ?? []), face]);
    }
    for (const [name, faces] of twins) this.#noteStates(name, faces);
    return this.#seen.size > known;
  }

  /**
   * Fontsource's subsets differ only in their files, so each counts. Twins that come later count as
   * one, since a scene may add the same face whenever it runs.
   */
  #noteStates(name: string, faces: FontFace[]): void {
    if (!this.#firstCounts.has(name)) this.#firstCounts.set(name, faces.length);
    const last = this.#firstCounts.get(name)! - 1;
    for (const [index, {status}] of faces.entries())
      this.#seen.add([name, Math.min(index, last), status].join());
  }

  #noteSheets(records: MutationRecord[]): void {
    for (const node of records.flatMap(({addedNodes}) => [...addedNodes])) {
      if (!(node instanceof Element)) continue;
      for (const sheet of node.matches(SHEETS) ? [node] : node.querySelectorAll(SHEETS)) {
        this.#isStirred = true;
        if (!this.#settledSheets.has(sheet) && isDownloading(sheet)) this.#track(endOf(sheet));
      }
    }
  }

  #track(work: Promise<unknown>): void {
    const done = (): boolean => this.#pending.delete(settled);
    const settled = work.then(done, done);
    this.#pending.add(settled);
    this.#isStirred = true;
  }
}

function isDownloading(element: Element): boolean {
  const {sheet, disabled, type, isConnected} = element as HTMLLinkElement | HTMLStyleElement;
  if (!isConnected || disabled || !/^(text\/css)?$/i.test(type ?? '')) return false;
  if (element instanceof HTMLLinkElement) return !!element.getAttribute('href')?.trim();
  return [...(sheet?.cssRules ?? [])].some(rule => rule instanceof CSSImportRule);
}

/** The event comes once the sheet's imports are in too. */
function endOf(sheet: Element): Promise<unknown> {
  let removals: MutationObserver;
  return new Promise(resolve => {
    sheet.addEventListener('load', resolve);
    sheet.addEventListener('error', resolve);
    // A sheet that is taken out meanwhile gets neither.
    removals = new MutationObserver(() => sheet.isConnected || resolve(undefined));
    removals.observe(document.documentElement, {childList: true, subtree: true});
  }).finally(() => removals.disconnect());
}
