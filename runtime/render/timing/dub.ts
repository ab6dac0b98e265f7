// The sound of a dub: each line from the provider or a voice actor, as loud as the recording was.
import {cache} from '../../cache/cache.js';
import {duckFactor} from '../../scene/cue-level.js';
import type {Cue} from '../../scene/cues.js';
import type {Narration, NarrationLine} from '../../scene/narration.js';
import {settings} from '../../speech/backlot.slot.js';
import {obtainSpeech, requestFor, storedSpeech} from '../../speech/recordings.js';
import type {Speech} from '../../speech/types.js';
import {LoudnessMeter} from '../sound/loudness-meter.js';
import {mix} from '../sound/mixer.js';
import {createSoundOpener} from '../sound/sound-file.js';
import {fromDecibels, SAMPLE_RATE} from '../sound/stereo.js';

// Seconds of a recording that tell its loudness.
const SAMPLED = 90;
const MOST_DECIBELS = 24;

/** A line as it is in its file. The words' times count from the start of the file. */
export interface Take extends Speech {
  text: string;
  /** Where the voice begins and ends. */
  from: number;
  to: number;
  gain: number;
}

export interface Dub {
  lines: (NarrationLine & {take: Take})[];
  bed: Cue[];
}

interface Stretch {
  url: string;
  start: number;
  end: number;
}

/** By what was measured. The editor plans anew after every edit. */
const loudnesses = new Map<string, Promise<number>>();

/** `track` is the URL of the project's own. `onProgress` is called as long as the work goes on. */
export async function loadDub(
  {lines, offset, dub, audio}: Narration,
  track: string | undefined,
  onProgress: () => void,
): Promise<Dub> {
  const {actor, bed} = dub!;
  const spoken = lines.filter(({text, acted}) => (actor ? acted : text.trim()));
  const loading = spoken.map(line =>
    actor ? Promise.resolve(actedTake(line, actor)) : spokenTake(line),
  );
  // What is paid for is stored before another line's failure ends the work.
  await Promise.allSettled(loading.map(take => take.then(onProgress)));
  const takes = await Promise.all(loading);

  const recorded = lines.map(({original}) => ({
    url: audio ?? track ?? '',
    start: original.start - offset,
    end: original.end - offset,
  }));
  const target = await loudnessOf(recorded);
  const stretchOf = ({url, from, to}: Take): Stretch => ({url, start: from, end: to});
  for (const take of takes) {
    // An actor's lines keep their levels among themselves.
    const decibels = target - (await loudnessOf((actor ? takes : [take]).map(stretchOf)));
    if (Number.isFinite(decibels))
      take.gain = fromDecibels(Math.max(-MOST_DECIBELS, Math.min(MOST_DECIBELS, decibels)));
    onProgress();
  }

  const url = bed && /^https?:/.test(bed) ? await cache(bed) : bed;
  const duck = settings?.duck ?? duckFactor(true);
  return {
    lines: spoken.map((line, at) => ({...line, take: takes[at]!})),
    bed: url ? [{url, start: offset, duration: 0, isOpenEnded: true, gain: 1, duck}] : [],
  };
}

function actedTake({acted}: NarrationLine, url: string): Take {
  const {text, start, end} = acted!;
  const words = acted!.words.map(word => ({
    ...word,
    start: start + word.start,
    end: start + word.end,
  }));
  return {text, url, duration: Infinity, words, from: start, to: end, gain: 1};
}

async function spokenTake({text}: NarrationLine): Promise<Take> {
  const request = requestFor('A dub', text, {});
  const speech = storedSpeech(request) ?? (await obtainSpeech(request));
  const [from, to] = [speech.words[0]?.start ?? 0, speech.words.at(-1)?.end || speech.duration];
  return {...speech, text: request.line.text, from, to, gain: 1};
}

/** LUFS. Minus infinity for silence, and for a line that is only estimated. */
function loudnessOf(all: Stretch[]): Promise<number> {
  const real = all.filter(({url}) => url && !url.startsWith('data:audio/wav,'));
  const step = Math.ceil(real.reduce((sum, {start, end}) => sum + end - start, 0) / SAMPLED);
  const stretches = real.filter((_, at) => at % step === 0);
  const key = JSON.stringify(stretches);
  if (!loudnesses.has(key)) {
    loudnesses.set(key, measure(stretches));
    loudnesses.get(key)!.catch(() => loudnesses.delete(key));
  }
  return loudnesses.get(key)!;
}

async function measure(stretches: Stretch[]): Promise<number> {
  let length = 0;
  const cues = stretches.map(({url, start, end}): Cue => {
    const cue = {url, offset: start, start: length, duration: end - start, gain: 1};
    length += cue.duration;
    return cue;
  });
  const meter = new LoudnessMeter();
  const span = {from: 0, length: Math.round(length * SAMPLE_RATE)};
  for await (const stretch of mix(cues, span, createSoundOpener())) meter.add(stretch);
  return length ? meter.lufs : -Infinity;
}
