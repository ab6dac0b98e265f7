import * as v from 'valibot';
import {JobFindings} from '../findings/job-findings.js';
import {spokenLinesOf} from '../findings/spoken-lines.js';
import type {Project} from '../loaded-project.js';
import {runSchema} from '../render/options.js';
import {allFindingsOf, measureVideo} from '../render/plan/measure.js';
import {selectFrames, stretchOf} from '../render/plan/segments.js';
import {nameOf, type Job} from '../render/run/jobs.js';
import {withOpenJob} from '../render/run/open-job.js';
import {RunHost} from '../render/run/run-host.js';
import type {Run} from '../render/run/run.js';
import {Estimate} from '../speech/estimate.js';

const ignore = (): void => undefined;

export interface PlayedText {
  /** The texts that could be seen. */
  shown: string;
  /** The characters in them that no font has. */
  missing: string[];
  spoken: string;
  /** Why something did not load, which may have been a font. */
  unloaded?: string;
}

/** Plays each project in a locale, offline and with no speech sent. */
export function playText({workspace}: Project, locale: string): Promise<PlayedText[]> {
  const {folder: root, configFile: config} = workspace;
  const host = new RunHost(ignore);
  return host
    .run(v.parse(runSchema, {root, config, locale, offline: true}), async run => {
      run.server.holdSpeech(new Estimate());
      const played: PlayedText[] = [];
      for (const job of run.jobs) played.push(await playJob(run, job));
      return played;
    })
    .finally(() => host.close());
}

function playJob(run: Run, job: Job): Promise<PlayedText> {
  return withOpenJob(run, job, new JobFindings(nameOf(job)), async open => {
    const jobPage = open.createPage();
    const video = await measureVideo(jobPage, {areIntact: open.areIntact, onProgress: ignore});
    const whole = stretchOf(video, selectFrames(video, {range: [0, null]}));
    const [{appearances}, found] = await jobPage.use(page =>
      page.call('review', {...whole, silences: []}),
    );
    const unloaded = [...allFindingsOf(video), ...found].find(
      ({code}) => code === 'CAPTURE_FAILED' || code === 'REMOTE_LOAD',
    );
    // The characters of a passing text are not looked at.
    const lasting = appearances.filter(({isPassing}) => !isPassing);
    return {
      shown: lasting.map(({text}) => text.normalize()).join(''),
      missing: lasting.flatMap(({missing}) => missing),
      spoken: spokenLinesOf(video)
        .map(({text}) => text.normalize())
        .join(''),
      unloaded: unloaded?.message,
    };
  });
}
