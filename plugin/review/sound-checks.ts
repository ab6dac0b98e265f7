// The faults of a locale's sound: lines that collide or are cut, a track that is cut, and dead air.
import type {Span} from '../../runtime/render/review/types.js';
import {describeCut, linesCutAt, overlapsIn, quote} from '../findings/spoken-lines.js';
import type {Fault} from './fault.js';
import type {HeardLine, Viewing} from './viewing.js';

/** Seconds by which a still silence must outlast the default locale's. */
export const DEAD_AIR = 1.5;
/** Seconds of a track that can be lost without a loss. */
const TRACK_SLACK = 0.25;
/** Seconds. If the default locale's own track is cut too, another must lose this much more. */
const MORE_CUT = 1.5;

export type Heard = Pick<
  Viewing,
  'fps' | 'scenes' | 'played' | 'end' | 'lines' | 'track' | 'standstills'
>;

/** Without `usual`, this is the default locale, which has only what a render would find. */
export function* checkSound(heard: Heard, usual?: Heard): Generator<Fault> {
  yield* checkCutLines(heard, usual);
  if (!usual) return;
  yield* checkOverlaps(heard, usual);
  yield* checkTrack(heard, usual);
  yield* checkDeadAir(heard, usual);
}

/** The frames in which nothing is heard. `sounds` are in seconds. */
export function silencesIn(played: Span, sounds: Span[], fps: number): Span[] {
  const silences: Span[] = [];
  let from = played.from;
  for (const sound of sounds.toSorted((a, b) => a.from - b.from)) {
    silences.push({from, to: Math.min(played.to, Math.floor(sound.from * fps))});
    from = Math.max(from, Math.ceil(sound.to * fps));
  }
  return [...silences, {from, to: played.to}].filter(({from, to}) => from < to);
}

function* checkCutLines(heard: Heard, usual?: Heard): Generator<Fault> {
  const cutIn = ({end, lines}: Heard): HeardLine[] => (end ? linesCutAt(end, lines) : []);
  const meant = usual ? cutIn(usual).map(idOf) : [];
  for (const line of cutIn(heard)) {
    if (meant.includes(idOf(line))) continue;
    const [problem, size] = [describeCut(line, heard.end!), line.end - heard.end!];
    yield {...about(line, line.start, heard), code: 'SPEECH_CUT', problem, size};
  }
}

function* checkOverlaps(heard: Heard, usual: Heard): Generator<Fault> {
  const pairOf = (...lines: HeardLine[]): string => lines.map(idOf).sort().join('\n');
  const meant = overlapsIn(usual.lines).map(({first, second}) => pairOf(first, second));
  for (const {first, second, seconds} of overlapsIn(heard.lines)) {
    const frame = Math.floor(second.start * heard.fps);
    if (frame < heard.played.from || frame > heard.played.to) continue;
    if (meant.includes(pairOf(first, second))) continue;
    const problem = `is still being said ${(first.end - second.start).toFixed(1)} s after ${quote(second.text)} begins. Shorten it, or start the next line later.`;
    const fault = about(first, second.start, heard);
    yield {...fault, code: 'SPEECH_OVERLAP', problem, size: seconds};
  }
}

function* checkTrack(heard: Heard, usual: Heard): Generator<Fault> {
  const lostIn = ({track, end}: Heard): number => (track && end ? track.end - end : 0);
  const [lost, usuallyLost] = [lostIn(heard), lostIn(usual)];
  if (lost <= TRACK_SLACK) return;
  // A file that outlasts the default locale's picture too is music.
  const isMeant = heard.track!.url === usual.track?.url || lost < usuallyLost + MORE_CUT;
  if (usuallyLost > TRACK_SLACK && isMeant) return;
  yield {
    code: 'SPEECH_CUT',
    problem: `The project's track has ${heard.track!.end.toFixed(1)} s of sound, and the picture ends after ${heard.end!.toFixed(1)} s. Shorten the track, or make the video longer.`,
    moment: momentAt(heard.played.to, heard),
    size: lost,
  };
}

function* checkDeadAir(heard: Heard, usual: Heard): Generator<Fault> {
  const linesIn = ({lines}: Heard, scene: string): number =>
    lines.filter(line => line.scene === scene).length;
  const usualPauses = pausesIn(usual);
  for (const {scene, from, to, seconds, linesBefore} of pausesIn(heard)) {
    // With as many lines, a pause is compared with the one after the same line.
    const areAlike = linesIn(heard, scene) === linesIn(usual, scene);
    const like = usualPauses.filter(
      pause => pause.scene === scene && (!areAlike || pause.linesBefore === linesBefore),
    );
    const longer = seconds - Math.max(0, ...like.map(pause => pause.seconds));
    if (longer < DEAD_AIR) continue;
    yield {
      code: 'DEAD_AIR',
      problem: `Nothing moves or is heard for ${seconds.toFixed(1)} s in the scene ${scene}, which is ${longer.toFixed(1)} s longer than in the default locale. Shorten the wait, or say more.`,
      moment: {scene, from, to},
      size: longer,
    };
  }
}

/** The still silences, cut at each scene's end. */
function pausesIn({
  standstills,
  scenes,
  lines,
  fps,
}: Heard): (Span & {scene: string; seconds: number; linesBefore: number})[] {
  return standstills.flatMap(standstill =>
    scenes.flatMap(({name: scene, ...span}) => {
      const [from, to] = [Math.max(span.from, standstill.from), Math.min(span.to, standstill.to)];
      if (from >= to) return [];
      const before = lines.filter(line => line.scene === scene && line.start * fps < from);
      return {scene, from, to, seconds: (to - from) / fps, linesBefore: before.length};
    }),
  );
}

function idOf({scene, key, index}: HeardLine): string {
  return `${scene}\0${key ?? index}`;
}

function about({text, key}: HeardLine, time: number, heard: Heard): Partial<Fault> {
  const frame = Math.max(heard.played.from, Math.floor(time * heard.fps));
  return {subject: {text, key}, moment: momentAt(frame, heard)};
}

function momentAt(frame: number, {scenes}: Heard): Fault['moment'] {
  return {scene: scenes.findLast(({from}) => from <= frame)!.name, from: frame, to: frame};
}
