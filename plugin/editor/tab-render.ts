// The tab's Render button. It runs in another process, since a render has its own Vite server and locale.
import {fork, type ChildProcess} from 'node:child_process';
import {parse, relative, resolve} from 'node:path';
import {fileURLToPath} from 'node:url';
import type Send from 'send';
import * as v from 'valibot';
import type {ResolvedConfig} from 'vite';
import {backlotError} from '../../runtime/errors.js';
import type {TabRender, TabRenderJob} from '../../runtime/link/messages.js';
import {projectPathsIn} from '../../runtime/motion-canvas/vite-plugin.js';
import type {CacheSettings} from '../cache/options.js';
import {lazy} from '../lazy.js';
import type {ServerLink} from '../server/link.js';

const OUTPUT_ROUTE = '@backlot/output';
const SCRIPT = fileURLToPath(new URL('../cli/tab-render-process.js', import.meta.url));
const send = lazy<typeof Send>('send');

export interface RenderRequest {
  config?: string;
  locale: string;
  project?: string;
  offline: boolean;
}

/** `files` are paths. */
export type RenderMessage =
  {job: Omit<TabRenderJob, 'files'> & {files: string[]}} | {failure: string};

/** Gives a function that tells how the last render stands. */
export function serveTabRender(
  config: ResolvedConfig,
  link: ServerLink,
  {cache, onChange}: {cache: CacheSettings; onChange: () => void},
): () => TabRender | undefined {
  let render: TabRender | undefined;
  let child: ChildProcess | undefined;
  /** Only these are served, whatever a page asks for. */
  const paths = new Map<string, string>();

  function linkTo(path: string): {name: string; url: string} {
    const name = relative(config.root, resolve(path)).replaceAll('\\', '/');
    paths.set(name, resolve(path));
    return {name, url: `${config.base}${OUTPUT_ROUTE}?${new URLSearchParams({name})}`};
  }

  function hear(state: TabRender, message: RenderMessage): void {
    if ('failure' in message) state.failure = message.failure;
    else {
      const at = state.jobs.findIndex(({locale}) => locale === message.job.locale);
      state.jobs[at < 0 ? state.jobs.length : at] = {
        ...message.job,
        files: message.job.files.map(linkTo),
      };
    }
    onChange();
  }

  const startSchema = v.object({locale: v.string(), page: v.string()});
  link.handle('render:start', startSchema, ({locale, page}) => {
    if (child)
      throw backlotError('ERR_INVALID_INPUT', 'A render is under way. Wait for it, or cancel it.');
    const state: TabRender = (render = {state: 'running', jobs: []});
    const project = projectAt(config, page);
    const request: RenderRequest = {
      config: config.configFile,
      locale,
      project,
      offline: cache.offline,
    };
    child = fork(SCRIPT, [JSON.stringify(request)], {
      execArgv: [],
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    child.on('message', message => hear(state, message as RenderMessage));
    child.on('error', ({message}) => (state.failure = message));
    child.on('close', code => {
      child = undefined;
      if (state.state === 'cancelling') state.state = 'cancelled';
      else {
        state.state = 'ended';
        if (code !== 0) state.failure ??= "The render's process ended early. See the terminal.";
      }
      onChange();
    });
    onChange();
    return null;
  });

  link.handle('render:cancel', v.null(), () => {
    if (!child?.connected) return null;
    render!.state = 'cancelling';
    child.send('cancel');
    onChange();
    return null;
  });

  link.routes.add(OUTPUT_ROUTE, (request, response) => {
    const path = paths.get(new URLSearchParams(request.url!.split('?')[1]).get('name') ?? '');
    if (!path) return void response.writeHead(404).end();
    const {dir, base} = parse(path);
    if (/\.(srt|vtt|txt)$/.test(base))
      response.setHeader('content-type', 'text/plain; charset=utf-8');
    send()(request, encodeURIComponent(base), {root: dir, dotfiles: 'allow'}).pipe(response);
  });

  return () => render;
}

/** The editor shows a lone project at its root, and each of several at the path of its file. */
function projectAt({build}: ResolvedConfig, page: string): string | undefined {
  const withoutExtension = (path: string): string => path.replace(/\.\w+$/, '');
  return projectPathsIn(build.rollupOptions.input).find(
    path => resolve(withoutExtension(path)) === resolve(`./${page}`),
  );
}
