// The built Node API, kept warm, so that a test can afford many renders.
import {rmSync} from 'node:fs';
import {join} from 'node:path';
import {pathToFileURL} from 'node:url';
import type {JobReport, Renderer, RenderOptions} from '../../plugin/render/types.js';
import {filesIn} from './cli.js';
import {CHECKOUT, type Project} from './project.js';

export type Rendered = Extract<JobReport, {ok: true}> & {pngs: Buffer[]};

export interface WarmRenderer {
  /** PNG frames of every job, or none if another format is asked for. Throws if one fails. */
  render(project: Project, options?: RenderOptions): Promise<Rendered[]>;
  /** For what `render` hides: failures, warnings and stills. */
  api: Renderer;
  stop(): Promise<void>;
}

export async function startRenderer(): Promise<WarmRenderer> {
  const entry = pathToFileURL(join(CHECKOUT, 'dist/plugin/render-api.js'));
  const renderer = ((await import(entry.href)) as {createRenderer(): Renderer}).createRenderer();
  return {
    async render(project, options) {
      const before = process.cwd();
      rmSync(project.path('output'), {recursive: true, force: true});
      process.chdir(project.root);
      try {
        return (await renderer.render({format: 'png', ...options})).map(job => {
          if (!job.ok) throw new Error(`${job.error.code}: ${job.error.message}`);
          const isPng = (options?.format ?? 'png') === 'png';
          return {...job, pngs: isPng ? Object.values(filesIn(job.path)) : []};
        });
      } finally {
        process.chdir(before);
      }
    },
    api: renderer,
    stop: () => renderer.close(),
  };
}
