// Plays one job twice: once to see what it shows, and once to take the pictures that were chosen from that.
import type {FindingDraft} from '../../runtime/findings.js';
import type {Heartbeat} from '../../runtime/render/protocol.js';
import type {Span} from '../../runtime/render/review/types.js';
import {JobFindings} from '../findings/job-findings.js';
import {spokenLinesOf} from '../findings/spoken-lines.js';
import {soundOf} from '../render/draw/soundtrack.js';
import type {ProjectPage} from '../render/pages/project-page.js';
import {measureVideo, type MeasuredVideo} from '../render/plan/measure.js';
import {
  cutSegments,
  endReachedBy,
  isWhole,
  lastFrameOf,
  stretchOf,
  type FrameRange,
} from '../render/plan/segments.js';
import {findingsOfMeasuring} from '../render/plan/shown-findings.js';
import type {Job} from '../render/run/jobs.js';
import {withOpenJob} from '../render/run/open-job.js';
import type {Run} from '../render/run/run.js';
import type {Fault} from './fault.js';
import type {ProjectKeys} from './project-keys.js';
import type {Choice} from './report/choose-moments.js';
import {DEAD_AIR, silencesIn} from './sound-checks.js';
import type {SceneKeys} from './text-keys.js';
import {withEntries, type Viewing} from './viewing.js';

/** Pixels on the longer side. A fault is looked at closely. */
const PICTURE = {plain: 800, withFault: 1280};
/** The share of a job's time that the first play takes. */
const LOOKING = 0.75;
/** Seconds. The default locale's shorter silences are compared as if they were none. */
const SHORTEST_SILENCE = 0.3;

export interface Verdict {
  faults: Fault[];
  choices: Choice[];
}

export interface JobPlan {
  keys: ProjectKeys;
  /** Whether the scenes that are measured so far are enough. */
  isEnough(video: MeasuredVideo): boolean;
  select(video: MeasuredVideo): FrameRange | Promise<FrameRange>;
  /** The default locale's viewing, unless this job gives it. */
  usual?: Promise<Viewing>;
  judge(viewing: Viewing): Verdict | Promise<Verdict>;
  /** Hears how many scenes are measured. */
  onMeasuring(scenes: number, of: number): void;
  /** Hears how much of the playing is done, from 0 to 1. */
  onPlaying(share: number): void;
}

export interface Played extends Verdict {
  viewing: Viewing;
  /** A `data:` URL for each choice. */
  pictures: string[];
  /** Those that a render would have too. */
  drafts: FindingDraft[];
}

export function playJob(run: Run, job: Job, plan: JobPlan): Promise<Played> {
  const findings = new JobFindings({project: job.project.name, locale: job.locale});
  return withOpenJob(run, job, findings, async open => {
    const jobPage = open.createPage();
    const video = await measureVideo(jobPage, {
      isEnough: soFar => plan.isEnough(soFar),
      areIntact: open.areIntact,
      onProgress: (scenes, of) => plan.onMeasuring(scenes, of),
    });
    const range = await plan.select(video);
    const segments = cutSegments(video, range);
    const measured = findingsOfMeasuring(video, segments);
    open.report(measured);

    const seen = await jobPage.use(page => look(page, job, video, range, plan));
    const verdict = await plan.judge(seen.viewing);
    const pictures = await jobPage.use(async page => {
      const [taken, found] = await photograph(page, video, verdict.choices, plan);
      const {names, uncachedReads} = await page.readsOf([...video.scenes.keys()]);
      // The first scene starts once before any range, as it does in Motion Canvas.
      const shown = video.sceneNames.slice(segments[0]!.playFrom);
      const isShown = ({scene}: FindingDraft): boolean => !scene || shown.includes(scene);
      open.report([...seen.found, ...found].filter(isShown), uncachedReads);
      open.checkLocked(names);
      return taken;
    });
    // Only a draft says how late an event is.
    const others = findings.list().filter(({code}) => code !== 'EVENT_OVERRUN');
    const late = open.timeline?.findings.filter(({code}) => code === 'EVENT_OVERRUN') ?? [];
    const drafts = [...others, ...late, ...measured.filter(({overrun}) => overrun)];
    return {...verdict, viewing: seen.viewing, pictures, drafts};
  });
}

export function sceneSpansOf(video: MeasuredVideo): Viewing['scenes'] {
  return video.scenes.map(({name, firstFrame}, index) => ({
    name,
    from: firstFrame,
    to: (video.scenes[index + 1]?.firstFrame ?? lastFrameOf(video) + 1) - 1,
  }));
}

async function look(
  page: ProjectPage,
  job: Job,
  video: MeasuredVideo,
  range: FrameRange,
  plan: JobPlan,
): Promise<{viewing: Viewing; found: FindingDraft[]}> {
  const {fps, width, height, track} = video;
  const played = {from: range.from, to: range.from + range.frames - 1};
  const lines = spokenLinesOf(video);
  const inTrack = await listenToTrack(page, video);
  const others = (soundOf({...video, track: undefined}, range, {})?.cues ?? [])
    .filter(({spoken, gain}) => !spoken && gain > 0)
    .map(({start, duration}) => ({from: start, to: start + duration}));
  const voiced = [...inTrack, ...lines.map(({start, end}) => ({from: start, to: end}))];
  // In a video with no voice, a longer pause is time to read.
  const silences = (voiced.length ? silencesIn(played, [...voiced, ...others], fps) : []).filter(
    ({from, to}) => to - from >= fps * (plan.usual ? DEAD_AIR : SHORTEST_SILENCE),
  );

  const onBeat = ({done = 0}: Heartbeat): void => plan.onPlaying((LOOKING * done) / range.frames);
  const task = {...stretchOf(video, range), silences};
  const [{appearances, ...sighting}, found] = await page.call('review', task, {onBeat});
  const keysOf = (scene: string): SceneKeys =>
    plan.keys.ofScene(job.locale, video.scenes.find(({name}) => name === scene)?.module);
  const viewing = {
    ...sighting,
    ...{job, fps, width, height, played},
    scenes: sceneSpansOf(video),
    isWhole: isWhole(video, range),
    end: endReachedBy(video, range),
    texts: withEntries(appearances, keysOf, fps, (await plan.usual)?.texts),
    lines: lines.map(line => ({
      ...line,
      key: line.key ?? keysOf(line.scene).find(line.text)[0]?.key,
    })),
    track: inTrack.length ? {url: track!.url, end: inTrack.at(-1)!.to} : undefined,
  };
  return {viewing, found};
}

/** In seconds of the video. */
async function listenToTrack(page: ProjectPage, {track}: MeasuredVideo): Promise<Span[]> {
  if (!track) return [];
  const [spans] = await page.call('listen', {url: track.url});
  return spans.map(({from, to}) => ({from: from + track.start, to: to + track.start}));
}

async function photograph(
  page: ProjectPage,
  video: MeasuredVideo,
  choices: Choice[],
  plan: JobPlan,
): Promise<[string[], FindingDraft[]]> {
  if (!choices.length) return [[], []];
  const from = choices[0]!.frame;
  const frames = choices.at(-1)!.frame - from + 1;
  const shots = choices.map(({frame, faults}) => ({
    frame,
    longerSide: faults.length ? PICTURE.withFault : PICTURE.plain,
  }));
  const onBeat = ({done = 0}: Heartbeat): void =>
    plan.onPlaying(LOOKING + ((1 - LOOKING) * done) / frames);
  return page.call('photograph', {...stretchOf(video, {from, frames}), shots}, {onBeat});
}
