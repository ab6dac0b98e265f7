// Turns a plan into what scenes keep to, what is mixed, and what is reported.
import type {FindingDraft} from '../../findings.js';
import type {PlannedSpeech, SceneRun, SceneTiming} from '../../motion-canvas/scene-timing.js';
import type {Cue} from '../../scene/cues.js';
import type {Timing} from '../../scene/narration.js';
import type {Dub, Take} from './dub.js';
import {FASTEST_TEMPO, planTiming, type Line, type Placed} from './plan.js';

// Seconds of a file that are kept before a line's first word and after its last, where there is room.
const MARGIN = 0.2;
const FADE = 0.005;

export interface TimelinePlan {
  scenes: SceneTiming[];
  /** All that takes the place of the project's track. Absent if that stays. */
  dub?: Cue[];
  findings: FindingDraft[];
}

export interface TimelineParts {
  timing: Timing;
  locale: string;
  fps: number;
  reference: SceneRun[];
  /** Absent before this locale's first run. */
  runs?: SceneRun[];
  dub?: Dub;
}

interface Spoken extends Line {
  take: Take;
  key?: string;
  /** For a `say`: its scene, and its number among the scene's calls. */
  call?: [scene: number, index: number];
}

export function planTimeline(parts: TimelineParts): TimelinePlan {
  const {timing, locale, fps, reference, runs, dub} = parts;
  const isShared = timing === 'shared';
  const narrated = (dub?.lines ?? []).map(({key, original: {start, end}, take}) => ({
    key,
    start,
    end,
    take,
  }));
  const lines = [...narrated, ...(isShared ? saysOf(parts) : [])]
    .map((line): Spoken => ({...line, length: line.take.to - line.take.from}))
    .sort((a, b) => a.start - b.start);
  const plan = planTiming({
    fps,
    reference,
    runs: runs ?? reference,
    lines,
    mayMovePicture: !isShared,
  });
  const cues = lines.map((line, at) => toCue(line, plan.lines, at, locale));

  const starts = startsOf(plan.scenes, fps);
  const momentAt = (time: number): Pick<FindingDraft, 'scene' | 'frame'> => ({
    scene:
      reference[
        Math.max(
          0,
          starts.findLastIndex(start => start <= time),
        )
      ]!.name,
    frame: Math.max(0, Math.round(time * fps)),
  });
  const sharedSpeech = (scene: number): PlannedSpeech[] =>
    reference[scene]!.speech.map(({speech: {duration}}, index) => {
      const cue = cues[lines.findIndex(({call}) => call?.[0] === scene && call[1] === index)];
      return {
        duration,
        played: cue && {
          start: cue.start - starts[scene]!,
          duration: cue.duration,
          tempo: cue.tempo ?? 1,
        },
      };
    });

  return {
    scenes: plan.scenes.map(({events, frames}, scene) => ({
      frames,
      isExact: isShared,
      events: isShared ? reference[scene]!.events.map(({name, time}) => [name, time]) : events,
      speech: isShared ? sharedSpeech(scene) : [],
    })),
    dub: dub && [...dub.bed, ...cues.filter((_, at) => !lines[at]!.call)],
    findings: [
      ...plan.lines.flatMap(({tooLong, start}, at) =>
        tooLong ? {...describeTooLong(lines[at]!, tooLong), ...momentAt(start)} : [],
      ),
      ...plan.late.map(({scene, name, time, seconds}): FindingDraft => ({
        code: 'EVENT_OVERRUN',
        message: `The time event "${name}" in the scene ${reference[scene]!.name} comes ${seconds.toFixed(1)} s after its place in the dub, since the animation before it outlasts those words. Shorten the animation, or lengthen the line.`,
        ...momentAt(time),
      })),
      ...(isShared ? (runs ?? []) : []).flatMap(({name, frames}, scene): FindingDraft[] => {
        if (frames !== Infinity) return [];
        const message = `The scene ${name} takes longer than in the default locale, so shared timing cuts its end. Make its animations take as long in every locale.`;
        return [
          {
            code: 'EVENT_OVERRUN',
            message,
            scene: name,
            frame: Math.round(starts[scene]! * fps) + reference[scene]!.frames,
          },
        ];
      }),
    ],
  };
}

/** This locale's calls of `say`, each with the time that the default locale's has. */
function saysOf({reference, runs = [], fps}: TimelineParts): Omit<Spoken, 'length'>[] {
  const starts = startsOf(reference, fps);
  return runs.flatMap(({speech: calls}, scene) =>
    calls.flatMap(({text, speech, start: own}, index) => {
      const usual = reference[scene]!.speech[index]?.speech;
      if (own === undefined || !text || !usual) return [];
      const start = starts[scene]! + own;
      const end = start + Math.max(usual.words.at(-1)?.end ?? usual.duration, 1 / fps);
      const take = {
        ...speech,
        text,
        from: 0,
        to: speech.words.at(-1)?.end || speech.duration,
        gain: 1,
      };
      return [{start, end, take, call: [scene, index] as [number, number]}];
    }),
  );
}

function startsOf(scenes: {frames: number}[], fps: number): number[] {
  let frames = 0;
  return scenes.map(scene => ((frames += scene.frames) - scene.frames) / fps);
}

function toCue({take, key}: Spoken, all: Placed[], at: number, locale: string): Cue {
  const {start, end, tempo} = all[at]!;
  const marginIn = (gap: number, spare: number): number =>
    Math.max(0, Math.min(MARGIN, gap < 0 ? MARGIN : gap / 2, spare / tempo));
  const before = marginIn(start - (all[at - 1]?.end ?? -start), take.from);
  const after = marginIn((all[at + 1]?.start ?? Infinity) - end, take.duration - take.to);
  const offset = take.from - before * tempo;
  const {url, text, gain} = take;
  const words = take.words.map(word => ({
    ...word,
    start: (word.start - offset) / tempo,
    end: (word.end - offset) / tempo,
  }));
  return {
    url,
    start: start - before,
    duration: before + end - start + after,
    offset,
    gain,
    fadeIn: FADE,
    fadeOut: FADE,
    ...(tempo > 1 && {tempo}),
    spoken: {key, text, caption: text, locale, words},
  };
}

function describeTooLong(
  {key, take: {text}}: Spoken,
  {seconds, share}: NonNullable<Placed['tooLong']>,
): FindingDraft {
  const characters = [...text].length;
  const maxLength = Math.max(1, Math.floor(characters * share));
  return {
    code: 'SPEECH_TOO_LONG',
    message: `"${text}"${key ? ` (${key})` : ''} is ${Math.max(0.1, seconds).toFixed(1)} s too long for its time, even at ${FASTEST_TEMPO} times the speed. Shorten it from ${characters} to ${maxLength} characters.`,
    key,
    text,
    maxLength,
  };
}
