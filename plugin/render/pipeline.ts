// One video, from the top: measure, cut into segments, plan and draw them, and mix the sound.
import {isSoundOnly, soundCodecOf} from '../../runtime/render/formats.js';
import type {Subtitle} from '../../runtime/subtitles/types.js';
import {cutLineFindings} from '../findings/spoken-lines.js';
import type {DrawnVideo} from './draw/draw-video.js';
import {makeSoundtrack, soundOf, type Soundtrack} from './draw/soundtrack.js';
import {explain} from './explain/explain.js';
import {hashOf} from './hash.js';
import {drawSegments, measureJob, variableNamesOf, type MeasuredJob} from './job-steps.js';
import {detailsOf} from './join/details.js';
import type {Details, Joining} from './join/joining.js';
import {videoSubtitles} from './join/video-subtitles.js';
import type {ResolvedRenderOptions} from './options.js';
import type {JobPage} from './pages/job-page.js';
import {SceneHistory} from './plan/scene-history.js';
import {
  covers,
  cutSegments,
  endReachedBy,
  isWhole,
  selectFrames,
  type FrameRange,
} from './plan/segments.js';
import {findingsOfMeasuring} from './plan/shown-findings.js';
import type {Made, Tools} from './run-tasks.js';
import type {OpenJob} from './run/open-job.js';
import type {InputName} from './store/inputs.js';
import {checkSameFrames, trackNameOf} from './tracks.js';
import type {Video} from './types.js';

// Seconds. A longer sound is worth a page of its own, which mixes while the pictures are drawn.
const LONGEST_QUICK_MIX = 60;

/** All that a locale has but its picture. */
export interface Edition {
  locale: string;
  sound?: Soundtrack;
  /** The locale in which it is spoken. */
  spokenIn: string;
  subtitles: Subtitle[];
  details: Details;
}

export interface Rendered extends Omit<Made<unknown>, 'commit'> {
  joining: Joining;
  /** The job's own comes first. */
  editions: Edition[];
  /** False if `--range` or `--scene` left frames out. */
  isWhole: boolean;
  /** To call once it is joined. */
  describe: () => Promise<Omit<Video, 'seconds'>>;
}

type Selected = MeasuredJob & {range: FrameRange};

/** `others` are the locales that get tracks beside the job's own. */
export async function renderVideo(
  open: OpenJob,
  others: string[],
  options: ResolvedRenderOptions,
  tools: Tools,
): Promise<Rendered> {
  const job = await select(open, options, tools);
  const {page, video, range} = job;
  const {fps, width, height} = video;
  const isDrawn = !isSoundOnly(options.output.format);
  const dubs: Edition[] = [];
  for (const locale of others) dubs.push(await editionIn(locale, range, options, tools));

  const mixer = isDrawn && range.frames / fps > LONGEST_QUICK_MIX ? open.createPage() : undefined;
  const mixing = editionOf(job, mixer ?? page, options, tools).finally(() => mixer?.close());
  if (mixer) mixing.catch(open.abort);
  else await mixing;
  const picture = isDrawn ? await drawPicture(job, options, tools) : undefined;
  const own = await mixing;
  await page.close();
  tools.permit.release();

  const inputs = [...video.inputs, ...(picture?.inputs ?? []), ...(own.sound?.inputs ?? [])];
  open.checkLocked(inputs);
  const files = picture?.drawn.plan.map(({file}) => file!) ?? [];
  const editions = [own, ...dubs];

  async function describe(): ReturnType<Rendered['describe']> {
    const explanation =
      picture && options.explain
        ? await explain({...picture, video, meter: tools.meter, isFresh: !!options.fresh})
        : undefined;
    await picture?.history.save(
      picture.drawn.plan,
      picture.drawn.reads,
      picture.drawn.unrepeatable,
    );
    const counts = {segments: files.length, reused: files.filter(({isReused}) => isReused).length};
    return {frames: range.frames, fps, width, height, ...counts, ...(explanation && {explanation})};
  }

  return {
    joining: {
      ...{...options.output, ...range, fps, width, height},
      ...tracksOf(editions, !!options.tracks),
      isHardware: !!video.encoder?.includes('hardware'),
      segments: files,
      details: own.details,
    },
    editions,
    isWhole: isWhole(video, range),
    hasRunEveryScene: isDrawn && video.scenes.length === video.sceneNames.length,
    variableNames: variableNamesOf(video, inputs),
    describe,
  };
}

async function select(
  open: OpenJob,
  options: ResolvedRenderOptions,
  tools: Tools,
): Promise<Selected> {
  const job = await measureJob(
    open,
    {...options, isEnough: soFar => covers(soFar, options)},
    tools,
  );
  const range = selectFrames(job.video, options);
  open.report(findingsOfMeasuring(job.video, cutSegments(job.video, range)));
  open.checkAssets(job.video.inputs);
  return {...job, range};
}

async function drawPicture(
  job: Selected,
  options: ResolvedRenderOptions,
  tools: Tools,
): Promise<{drawn: DrawnVideo; history: SceneHistory; inputs: InputName[]}> {
  const {open, video, range, settingsKey} = job;
  const {project, locale} = open.job;
  tools.meter.begin(range);
  const history = await SceneHistory.open(video.scenes, {
    store: tools.stores.local,
    inputs: open.inputs,
    videoKey: hashOf([settingsKey, project.name, options.ignoreErrors]),
    locale,
    sourcesOf: scene => open.sourcesOf(scene, video),
  });
  const drawn = await drawSegments(job, cutSegments(video, range), {...options, history}, tools);
  const inputs = [...drawn.reads].flatMap(([scene, {names}]) => [
    ...names,
    ...history.inputsOf(scene),
  ]);
  return {drawn, history, inputs};
}

/** Of another locale, for the picture's frames. */
function editionIn(
  locale: string,
  picture: FrameRange,
  options: ResolvedRenderOptions,
  tools: Tools,
): Promise<Edition> {
  return tools.inLocale(locale, async open => {
    const job = await select(open, options, tools);
    checkSameFrames(picture, job.range, locale);
    const edition = await editionOf(job, job.page, options, tools);
    open.checkLocked([...job.video.inputs, ...edition.sound!.inputs]);
    if (edition.spokenIn !== locale)
      tools.warn(
        `${locale} is not dubbed, so its sound track is the recording in ${edition.spokenIn}. Add it to speech.dub.`,
      );
    return edition;
  });
}

async function editionOf(
  job: Selected,
  mixer: JobPage,
  options: ResolvedRenderOptions,
  tools: Tools,
): Promise<Edition> {
  const {open, video, range} = job;
  const {dictionaries} = open.run.server.context;
  const {locale} = open.job;
  const keepsRecording = !!video.track && video.narration.length > 0;
  return {
    locale,
    sound: await mixSound(job, mixer, options, tools),
    spokenIn: keepsRecording ? dictionaries.defaultLocale : locale,
    subtitles: await videoSubtitles(video, range),
    details: detailsOf(video, range, {dictionaries, locale, warn: tools.warn}),
  };
}

/** Undefined for a file that needs no sound track. */
async function mixSound(
  {open, video, range, cache}: Selected,
  mixer: JobPage,
  {output: {format, loudness}, tracks}: ResolvedRenderOptions,
  {stores, meter}: Tools,
): Promise<Soundtrack | undefined> {
  if (!soundCodecOf(format)) return undefined;
  const heard = soundOf(video, range, {
    loudness,
    duck: open.run.server.context.options.speech.duck,
  });
  const end = endReachedBy(video, range);
  if (heard && end !== undefined) open.report(cutLineFindings(video, end));
  if (!heard && !tracks && !isSoundOnly(format)) return undefined;
  const {scratchPath} = stores.local;
  const mixing = {cache, inputs: open.inputs, pageUrl: open.project.urls.page, scratchPath};
  const task = heard ?? {...range, cues: []};
  const sound = await meter.time('sound', () => makeSoundtrack(mixer, task, mixing));
  open.report(sound.file.findings ?? []);
  return sound;
}

function tracksOf(editions: Edition[], areSeveral: boolean): Pick<Joining, 'sounds' | 'subtitles'> {
  const nameOf = (locale: string): string | undefined =>
    areSeveral ? trackNameOf(locale) : undefined;
  return {
    sounds: editions.flatMap(({sound, spokenIn, locale}) =>
      sound ? {file: sound.file, language: spokenIn, name: nameOf(locale)} : [],
    ),
    subtitles: editions.flatMap(({locale, subtitles: cues}) =>
      areSeveral && cues.length ? {language: locale, name: nameOf(locale), cues} : [],
    ),
  };
}
