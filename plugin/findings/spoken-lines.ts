// The spoken lines of a video on one clock, and what can be wrong with their timing.
import type {FindingDraft} from '../../runtime/findings.js';
import type {Cue} from '../../runtime/scene/cues.js';

/** Seconds. Less than this is not heard as a cut. */
const SHORTEST_CUT = 0.05;
/** Seconds. One line may begin on the last syllable of another. */
const SHORTEST_OVERLAP = 0.2;
const LONGEST_QUOTE = 60;

export interface TimedScenes {
  fps: number;
  /** Each cue's `start` is from the start of its scene. */
  scenes: {name: string; firstFrame: number; cues: Cue[]}[];
  /** With `start` from the start of the video. */
  narration?: Cue[];
}

export interface SpokenLine {
  text: string;
  /** Of a line of the narration. */
  key?: string;
  scene: string;
  /** Its place among the lines of its scene, from 0. */
  index: number;
  /** Seconds from the start of the video, without the silence around the words. */
  start: number;
  end: number;
}

export interface Overlap {
  first: SpokenLine;
  second: SpokenLine;
  seconds: number;
}

/** Those that can be heard, by their start. */
export function spokenLinesOf({fps, scenes, narration = []}: TimedScenes): SpokenLine[] {
  const sceneOf = ({start}: Cue): number =>
    Math.max(
      0,
      scenes.findLastIndex(({firstFrame}) => firstFrame / fps <= start),
    );
  const narrated = narration.map(cue => ({cue, scene: sceneOf(cue)}));
  const lines = scenes.flatMap(({name, firstFrame, cues}, at) =>
    [
      ...cues,
      ...narrated.flatMap(({cue, scene}) =>
        scene === at ? {...cue, start: cue.start - firstFrame / fps} : [],
      ),
    ]
      // A line of the project's track is heard without a sound of its own.
      .filter(({spoken, gain}) => spoken && (gain > 0 || spoken.key))
      .map((cue, index) => {
        const [zero, [start, end]] = [firstFrame / fps + cue.start, wordTimesOf(cue)];
        const {text, key} = cue.spoken!;
        return {text, ...(key && {key}), scene: name, index, start: zero + start, end: zero + end};
      }),
  );
  return lines.sort((a, b) => a.start - b.start);
}

function wordTimesOf({spoken, duration}: Cue): [start: number, end: number] {
  const [first, last] = [spoken!.words[0], spoken!.words.at(-1)];
  return [
    first?.estimated === false ? Math.max(0, first.start) : 0,
    last?.estimated === false ? Math.min(duration, last.end) : duration,
  ];
}

export function overlapsIn(lines: SpokenLine[]): Overlap[] {
  return lines.flatMap((first, at) => {
    const overlaps: Overlap[] = [];
    for (let next = at + 1; next < lines.length && lines[next]!.start < first.end; next++) {
      const second = lines[next]!;
      const seconds = Math.min(first.end, second.end) - second.start;
      if (seconds >= SHORTEST_OVERLAP) overlaps.push({first, second, seconds});
    }
    return overlaps;
  });
}

/** `end` is the second at which the video ends. */
export function linesCutAt(end: number, lines: SpokenLine[]): SpokenLine[] {
  return lines.filter(line => line.start < end && line.end > end + SHORTEST_CUT);
}

/** Follows the quoted line in a message. */
export function describeCut(line: SpokenLine, end: number): string {
  return `is cut off by the end of the video, ${(line.end - end).toFixed(1)} s before it is over. Shorten the line, or make the video longer.`;
}

/** The findings of a render that reaches the video's end. */
export function cutLineFindings(video: TimedScenes, end: number): FindingDraft[] {
  return linesCutAt(end, spokenLinesOf(video)).map(line => ({
    code: 'SPEECH_CUT',
    message: `${quote(line.text)} ${describeCut(line, end)}`,
    scene: line.scene,
    frame: Math.floor(line.start * video.fps),
  }));
}

/** On one line, and cut short if it is long. */
export function quote(text: string): string {
  const characters = [...text.replace(/[\s\p{Cc}]+/gu, ' ').trim()];
  const end = characters.length > LONGEST_QUOTE ? '…' : '';
  return `"${characters.slice(0, LONGEST_QUOTE).join('')}${end}"`;
}
