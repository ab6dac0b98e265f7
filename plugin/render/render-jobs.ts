// The files of a render: where each goes, and what is written beside it.
import {existsSync, rmSync} from 'node:fs';
import {soundCodecOf} from '../../runtime/render/formats.js';
import {join} from './join/join.js';
import type {ResolvedRenderOptions} from './options.js';
import {Output} from './output/output.js';
import {folderNotice, outputPaths} from './output/output-paths.js';
import {commitTogether, plainTextFile, type SideFile} from './output/side-files.js';
import {subtitleFiles} from './output/subtitle-files.js';
import {uploadTextsOf, whyIgnored} from './output/upload-texts.js';
import {WholeVideos} from './output/whole-videos.js';
import {renderVideo, type Edition} from './pipeline.js';
import {runTasks, type Emit, type Task, type Tools} from './run-tasks.js';
import {labelOf, nameOf, shardOf, type Job} from './run/jobs.js';
import type {Run} from './run/run.js';
import {localesOfTracks} from './tracks.js';
import type {JobReport, Written} from './types.js';

export function renderJobs(
  run: Run,
  options: ResolvedRenderOptions,
  emit: Emit,
): Promise<JobReport[]> {
  const {format} = options.output;
  const [first, ...others] = options.tracks ? localesOfTracks(run, options.locale!) : [];
  const jobs = run.jobs.filter(({locale}) => !first || locale === first);
  const paths = outputPaths(
    jobs.map(job => ({...nameOf(job), variables: job.variables, ...(first && {locale: 'tracks'})})),
    {...options, format, out: run.workspace.outPath(options.out, 'output')},
  );
  const notice = options.out && folderNotice(options.out, format);
  if (notice) emit('warning', notice);
  const tasks = shardOf([...jobs.entries()], options.shard).map(([index, job]) =>
    videoTask(job, new Output(paths[index]!, format === 'png'), others, options),
  );
  return runTasks(run, tasks, options, {emit, onOutcome: report => emit('job', report)});
}

/** `others` are the locales that get tracks beside the job's own. */
function videoTask(
  job: Job,
  output: Output,
  others: string[],
  options: ResolvedRenderOptions,
): Task<Written> {
  const {tracks} = options;
  const stemOf = (locale: string): string =>
    tracks ? `${output.stem}.${locale.replace(/[^\w-]/g, '_')}` : output.stem;
  // YouTube takes each language's sound as a file of its own.
  const soundLocales = tracks && options.output.format === 'mp4' ? [job.locale, ...others] : [];
  const sounds = soundLocales.map(locale => new Output(`${stemOf(locale)}.m4a`, false));
  const outputs = [output, ...sounds];

  const make: Task<Written>['make'] = async (open, tools) => {
    const {joining, editions, isWhole, variableNames, hasRunEveryScene, describe} =
      await renderVideo(open, others, options, tools);
    await tools.meter.time('join', async () => {
      await join(joining, output);
      for (const [at, sound] of sounds.entries()) {
        const own = {sounds: [joining.sounds[at]!], details: editions[at]!.details};
        await join({...joining, ...own, format: 'm4a', segments: [], subtitles: []}, sound);
      }
    });
    for (const {path} of [...joining.segments, ...joining.sounds.map(({file}) => file)])
      rmSync(path, {force: true});
    open.signal.throwIfAborted();

    const video = await describe();
    const subtitles = editions.flatMap(one => subtitleFiles(stemOf(one.locale), one.subtitles));
    const texts: SideFile[] = [];
    for (const edition of editions) {
      texts.push(...(await textFiles(stemOf(edition.locale), edition, tools)));
      const isForUpload = isWhole && !!soundCodecOf(options.output.format);
      const reason = isForUpload && whyIgnored(edition.details, video.frames / video.fps);
      const label = labelOf({project: job.project.name, locale: edition.locale});
      if (reason) tools.warn(`YouTube would ignore the list of chapters of ${label}: ${reason}.`);
    }
    const left = (tracks ? open.run.server.context.dictionaries.locales : []).filter(
      locale =>
        !editions.some(edition => edition.locale === locale) &&
        ['m4a', 'vtt', 'txt'].some(ending => existsSync(`${stemOf(locale)}.${ending}`)),
    );
    for (const locale of left)
      tools.warn(
        `${stemOf(locale)}.* are of an earlier render, and may not fit this video. Delete them, or add ${locale} to --locale.`,
      );
    const wholeVideos = new WholeVideos(tools.stores.local);
    const replacesWhole = !isWhole && (await wholeVideos.has(output.path));

    function commit(seconds: number): Written {
      commitTogether(outputs, [...subtitles, ...texts], tools.warn);
      if (isWhole) wholeVideos.add(output.path);
      return {
        path: output.path,
        subtitles: pathsOf(subtitles),
        ...(pathsOf(texts).length && {texts: pathsOf(texts)}),
        ...(tracks && {tracks: editions.map(({locale}) => locale)}),
        ...(sounds.length && {sounds: sounds.map(({path}) => path)}),
        ...video,
        seconds,
        ...(replacesWhole && {replacedWholeVideo: true}),
      };
    }
    return {variableNames, hasRunEveryScene, commit};
  };
  return {job, outputs, make};
}

function textFiles(stem: string, {details}: Edition, {stores}: Tools): Promise<SideFile[]> {
  return Promise.all(
    Object.entries(uploadTextsOf(details)).map(([ending, text]) =>
      plainTextFile(stores.local, stem + ending, text),
    ),
  );
}

function pathsOf(files: SideFile[]): string[] {
  return files.flatMap(({path, text}) => (text === undefined ? [] : path));
}
