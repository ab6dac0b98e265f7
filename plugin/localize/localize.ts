// From one language to many: translate, review, mend and render.
import {resolve} from 'node:path';
import * as v from 'valibot';
import {describeCount} from '../../runtime/units.js';
import {planExtraction} from '../extract/extract.js';
import {loadProject, sourcesOf, type Project} from '../loaded-project.js';
import {Machine} from '../machine/machine.js';
import {renderSchema, withOutput} from '../render/options.js';
import {renderJobs} from '../render/render-jobs.js';
import type {Emit} from '../render/run-tasks.js';
import {labelOf} from '../render/run/jobs.js';
import {RunHost} from '../render/run/run-host.js';
import type {RenderProgress} from '../render/types.js';
import {Mender} from './mend.js';
import type {Listeners, Localizing, Translating} from './options.js';
import {Reviews} from './settle.js';
import type {Localized, TranslateReport} from './types.js';

export function translateProject(
  options: Translating & {json?: boolean},
  listeners: Listeners,
): Promise<TranslateReport[]> {
  return withMachine(options, listeners, machine =>
    machine.translate({
      ...options,
      locales: options.locale,
      estimate: options.estimate || options.dryRun,
    }),
  );
}

export function localizeProject(
  options: Localizing & {json?: boolean},
  listeners: Listeners,
): Promise<Localized> {
  const host = new RunHost(listeners.warn);
  return withMachine(options, listeners, async (machine, project) => {
    const plainTexts = await countPlainTexts(project);
    if (plainTexts)
      listeners.warn(
        `The scenes have ${describeCount(plainTexts, 'text')} in no dictionary, which will stay untranslated. Run "motion-backlot extract --write" first.`,
      );
    const reviews = new Reviews(host, project.context, options, listeners);
    const measureRooms = (): Promise<Map<string, number>> => reviews.measureRooms();
    const translated = await machine.translate({
      locales: options.locale,
      force: options.force,
      measureRooms,
    });
    const {dictionaries} = project.context;
    const locale = translated
      .map(report => report.locale)
      .filter(name => dictionaries.covers(name));
    const mender = new Mender(machine);
    const settled = locale.length ? await reviews.settle(locale, mender) : undefined;

    const rendering = withOutput(v.parse(v.object(renderSchema.entries), {...options, locale}));
    const videos =
      !options.render || !settled
        ? []
        : await host.run(rendering, run => renderJobs(run, rendering, toEmit(listeners)));
    const {first, last} = settled ?? {};
    return {
      plainTexts,
      report: last?.page ?? '',
      locales: translated.map(report => {
        const own = <Item extends {locale: string}>(items: Item[] = []): Item[] =>
          items.filter(item => item.locale === report.locale);
        return {
          ...report,
          shortened: [...(mender.shortened.get(report.locale) ?? [])],
          findingsAtFirst: own(first?.findings).length,
          findings: own(last?.findings),
          failures: own(last?.failures).map(({message}) => message),
          videos: own(videos),
        };
      }),
    };
  }).finally(() => host.close());
}

function toEmit({warn, onProgress}: Listeners): Emit {
  return (name, event) => {
    if (typeof event === 'string') return warn(event);
    if (name !== 'progress') return;
    const progress = event as RenderProgress;
    onProgress(`Rendering ${labelOf(progress)}`, progress.done, progress.total, ' frames');
  };
}

async function withMachine<T>(
  {
    root,
    config,
    json,
    offline,
    signal,
  }: Pick<Translating, 'root' | 'config' | 'offline' | 'signal'> & {json?: boolean},
  {warn, onProgress}: Listeners,
  work: (machine: Machine, project: Project) => Promise<T>,
): Promise<T> {
  const project = await loadProject({root, config, json});
  const {context, projectPaths: projects} = project;
  if (offline) context.options.cache.offline = true;
  try {
    const files = {sources: sourcesOf(project, []), projects};
    const machine = new Machine(context, files, {
      warn,
      signal,
      onProgress: (locale, done, total) =>
        onProgress(`Translating ${locale}`, done, total, ' texts'),
    });
    return await work(machine, project);
  } finally {
    await context.fetcher.close();
  }
}

async function countPlainTexts(project: Project): Promise<number> {
  const sources = sourcesOf(project, []);
  const {texts} = await planExtraction({
    dictionaries: project.context.dictionaries,
    resolver: project.config.createResolver(),
    sources,
    chosen: sources,
    projects: project.projectPaths.map(path => resolve(path)),
  });
  return texts.filter(({doNotTranslate}) => !doNotTranslate).length;
}
