// Turns what a page says that it read, and what it was seen to request, into the names of inputs.
import {isCaptured, remoteUrlOf} from '../../../runtime/capture/rules.js';
import type {Traced} from '../../../runtime/render/protocol.js';
import type {Tab} from '../../browser/tab.js';
import {identifyCaptured} from '../../capture/captured-asset.js';
import type {PageServer, RemoteLoads} from '../../capture/remote-loads.js';
import {inputName, type InputName} from '../plan/inputs.js';

// The page's own means. What the fonts among them hold is covered by the package's version.
const OURS = /\/@(vite|backlot)\/|@backlot-render\.html$|\/vite\/dist\/client\//;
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

  #nameOf(written: string): InputName | undefined {
    const {origin, options} = this.server;
    const url = new URL(written);
    const remote = remoteUrlOf(url, origin);
    if (remote && isCaptured(remote, options.capture))
      return inputName('captured', identifyCaptured(remote, options.ignoreParams).id);
    // Any other host's reply is either stored by `cache`, or reported as a live load.
    if (remote || url.origin !== origin || OURS.test(url.pathname)) return undefined;
    // `<Img>` adds the time.
    return inputName('url', url.pathname + url.search.replace(/[?&]asset-hash=\d+$/, ''));
  }
}
