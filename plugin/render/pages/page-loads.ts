// Turns what a page says that it read, and what it was seen to request, into the names of inputs.
import type {Traced} from '../../../runtime/render/protocol.js';
import type {Tab} from '../../browser/tab.js';
import type {PageServer, RemoteLoads} from '../../capture/remote-loads.js';
import {inputAt, inputName, type InputName} from '../store/inputs.js';

// Whichever scene loads one of these, it serves all.
const SHARED = /^(Font|Stylesheet|Script)$/;

export class PageLoads {
  /** By URL: whether it may serve every scene. */
  readonly #requests = new Map<string, boolean>();
  /** The `ETag` of each file as the page got it. */
  readonly versions = new Map<InputName, string>();

  constructor(
    tab: Tab,
    private readonly server: PageServer,
    private readonly remote: Pick<RemoteLoads, 'capturedIds'>,
  ) {
    tab.onRequest(({request: {url}, type = ''}) => {
      if (url.startsWith(`${server.origin}/`))
        this.#requests.set(url, !!this.#requests.get(url) || SHARED.test(type));
    });
    tab.session.on(
      'Network.responseReceived',
      ({response}: {response: {url: string; headers: Record<string, string>}}) => {
        const name = response.url.startsWith(`${server.origin}/`)
          ? this.#nameOf(response.url)
          : undefined;
        const [, etag] =
          Object.entries(response.headers).find(([header]) => /^etag$/i.test(header)) ?? [];
        if (etag && name?.startsWith('url:')) this.versions.set(name, etag);
      },
    );
  }

  inputsOf({trace, tracedUrls}: Traced): InputName[] {
    const traced = new Set(tracedUrls.map(url => this.#nameOf(url)));
    const requested = [...this.#requests].flatMap(([url, isShared]) => {
      const name = this.#nameOf(url);
      return name && (isShared || !traced.has(name)) ? name : [];
    });
    const captured = [...this.remote.capturedIds].map(id => inputName('captured', id));
    return [
      ...new Set([
        ...trace.variables.map(name => inputName('variable', name)),
        ...trace.locale.map(aspect => inputName('locale', aspect)),
        ...trace.assets.map(id => inputName('asset', id)),
        ...trace.urls.flatMap(url => this.#nameOf(url) ?? []),
        ...requested,
        ...captured.filter(name => !traced.has(name)),
      ]),
    ].sort();
  }

  #nameOf(url: string): InputName | undefined {
    return inputAt(url, this.server);
  }
}
