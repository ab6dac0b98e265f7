// The project's own dev server. It compiles the project, and serves its pages, bundles and assets.
import {randomUUID} from 'node:crypto';
import {once} from 'node:events';
import type {AddressInfo} from 'node:net';
import {dirname, relative, sep} from 'node:path';
import {createLogger, normalizePath, type Plugin, type ViteDevServer} from 'vite';
import {renderError} from '../../../runtime/errors.js';
import type {FindingDraft} from '../../../runtime/findings.js';
import {UPLOAD_ROUTE} from '../../../runtime/render/packets.js';
import {BUILD_TIME_ONLY} from '../../cache/meta-file.js';
import type {PageServer} from '../../capture/remote-loads.js';
import {watchViteProxy} from '../../capture/vite-proxy.js';
import type {Context} from '../../context.js';
import {contextOf} from '../../context-plugin.js';
import {sendFile} from '../../delivery/send-entry.js';
import {PluginWarnings} from '../../findings/plugin-warnings.js';
import {isNarrationModule} from '../../narration/narration-plugin.js';
import {linkOf} from '../../server/link-plugin.js';
import {sendText} from '../../server/respond.js';
import type {Estimate} from '../../speech/estimate.js';
import {speechOf} from '../../speech/speech-plugin.js';
import type {Warn} from '../../warn.js';
import {inFolder} from '../../workspace/working-directory.js';
import type {Workspace} from '../../workspace/workspace.js';
import {receiveUpload} from '../draw/ffmpeg-uploads.js';
import {bundleProject, type Bundle} from './bundle.js';
import {createGuestServer} from './guest-server.js';
import {entryUrl, pageModules} from './page-modules.js';
import {projectsOf, unresolvedError, type ProjectFile} from './projects.js';

const PAGE = '<!doctype html><link rel="icon" href="data:,"><body>';

const NO_NARRATION: Plugin = {
  name: 'backlot:no-narration',
  enforce: 'pre',
  load: id => (isNarrationModule(id) ? '' : undefined),
};

export interface ServerSettings {
  workspace: Workspace;
  offline?: boolean;
  /** For the commands that write the narration, which must run while it is broken. */
  withoutNarration?: boolean;
  /** Hears Vite and other plugins. Our own warnings become findings. */
  warn: Warn;
}

export interface CompiledProject extends Bundle {
  urls: {page: string; entry: string};
  /** What the plugin itself has read for the modules, such as price lists. */
  assetIds: string[];
  warnings: FindingDraft[];
}

export class ProjectServer {
  readonly context: Context;
  readonly projects: ProjectFile[];
  readonly #compiled = new Map<string, Promise<CompiledProject>>();
  readonly #moduleAssets = new Set<string>();
  /** Vite has one locale at a time. */
  #compiling: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly vite: ViteDevServer,
    private readonly warnings: PluginWarnings,
    private readonly viteProxyKeys: string[],
    folder: string,
  ) {
    const context = contextOf(vite.config);
    if (!context) throw renderError('project', 'The Vite config has no backlot() plugin. Add it.');
    this.context = context;
    this.projects = projectsOf(vite.config, folder);
    linkOf(vite.config).routes.add(UPLOAD_ROUTE, receiveUpload);
    context.assets.intercept(warnings.interceptor);
    context.assets.intercept((wanted, task) => {
      if (wanted.metadata?.[BUILD_TIME_ONLY]) this.#moduleAssets.add(wanted.id);
      return task(wanted);
    });
  }

  static async create(settings: ServerSettings): Promise<ProjectServer> {
    const {workspace, offline, withoutNarration, warn} = settings;
    const warnings = new PluginWarnings();
    const onWarning = (line: string): void => void (warnings.take(line) || warn(line));
    const viteProxy = watchViteProxy(
      resolved => !!(offline || contextOf(resolved)?.options.cache.offline),
    );
    const vite = await inFolder(workspace.folder, () =>
      createGuestServer({
        configFile: workspace.configFile,
        customLogger: Object.assign(createLogger('silent'), {warn: onWarning, warnOnce: onWarning}),
        plugins: [
          pageModules(workspace.folder),
          warnings.plugin(),
          viteProxy.plugin,
          withoutNarration && NO_NARRATION,
        ],
      }),
    );
    try {
      const server = new ProjectServer(vite, warnings, viteProxy.keys, workspace.folder);
      if (offline) server.context.options.cache.offline = true;
      // Trouble with the store makes no video wrong, so it is no finding.
      if (server.context.shared) server.context.shared.team.warn = warn;
      return server;
    } catch (error) {
      await vite.close();
      throw error;
    }
  }

  /** On `port` if it is free. */
  async listen(port: number): Promise<void> {
    const http = this.vite.httpServer!;
    const listenOn = (port: number): Promise<unknown> => {
      const listening = once(http, 'listening');
      http.listen(port, '127.0.0.1');
      return listening;
    };
    await listenOn(port).catch(() => listenOn(0));
  }

  get host(): string {
    return `127.0.0.1:${(this.vite.httpServer!.address() as AddressInfo).port}`;
  }

  get pageServer(): PageServer {
    const {config} = this.vite;
    const {assets, options} = this.context;
    const {viteProxyKeys} = this;
    const session = {base: config.base, token: linkOf(config).access.ownToken};
    return {
      ...session,
      origin: `http://${this.host}`,
      viteProxyKeys,
      assets,
      options: options.cache,
    };
  }

  compile(project: ProjectFile, locale: string): Promise<CompiledProject> {
    const key = `${project.name}\n${locale}`;
    if (!this.#compiled.has(key)) {
      const compiled = this.#compiling.then(() => this.#compile(project, locale));
      this.#compiled.set(key, compiled);
      this.#compiling = compiled.catch(() => undefined);
    }
    return this.#compiled.get(key)!;
  }

  /** From now on `estimate` hears of each line that has no recording, and none is sent. */
  holdSpeech(estimate: Estimate): void {
    speechOf(this.vite.config).estimate = estimate;
  }

  /** Gives the URL of a file that may be outside the project. */
  serveFile(path: string): string {
    const {config} = this.vite;
    const route = `@backlot/file/${randomUUID()}`;
    linkOf(config).routes.add(route, (request, response) => sendFile(path, request, response));
    return `http://${this.host}${config.base}${route}`;
  }

  warningsAbout(assetIds: string[]): FindingDraft[] {
    return this.warnings.about(assetIds);
  }

  close(): Promise<void> {
    return this.vite.close();
  }

  async #compile(project: ProjectFile, locale: string): Promise<CompiledProject> {
    const {config, moduleGraph, pluginContainer} = this.vite;
    const {dictionaries, root} = this.context;
    // Vite is asked, since a path may lack its extension or start at the root.
    const resolved = await pluginContainer.resolveId(normalizePath(project.path));
    if (!resolved) throw unresolvedError(project, root);
    if (locale !== dictionaries.locale) dictionaries.choose(locale);
    moduleGraph.invalidateAll();
    this.#moduleAssets.clear();
    const bundle = await bundleProject(this.vite, entryUrl(project));

    const {routes} = linkOf(config);
    const [page, folder] = [
      this.#pageRoute(project),
      `@backlot/bundle/${this.#compiled.size}-${Date.now()}/`,
    ];
    routes.add(page, (_request, response) => sendText(response, 'text/html', PAGE));
    for (const [name, text] of bundle.files)
      routes.add(folder + name, (_request, response) =>
        sendText(response, 'text/javascript', text),
      );
    const base = `http://${this.host}${config.base}`;
    return {
      ...bundle,
      urls: {page: base + page, entry: `${base}${folder}entry.js`},
      assetIds: [...this.#moduleAssets],
      warnings: this.warnings.about([...bundle.modules.values()].flatMap(({id}) => id ?? [])),
    };
  }

  /** Where the editor shows the project, so that relative URLs lead to the same files. */
  #pageRoute({path}: ProjectFile): string {
    const folder = this.projects.length > 1 ? relative(this.context.root, dirname(path)) : '';
    const steps = folder.split(sep).filter(step => step && step !== '..');
    return [...steps.map(encodeURIComponent), '@backlot-render.html'].join('/');
  }
}
