// Says for each scene what was reused, and why the rest was drawn.
import type {DrawnVideo} from '../draw/draw-video.js';
import type {MeasuredVideo} from '../plan/measure.js';
import type {PlannedSegment} from '../plan/plan.js';
import type {SceneHistory} from '../plan/scene-history.js';
import type {Explanation, SceneExplanation} from '../types.js';
import type {Meter} from './meter.js';

const MOST_NAMED = 3;
// Seconds. Differences that are closer than this are told as one.
const SHORTEST_GAP = 0.5;

export interface Explaining {
  video: MeasuredVideo;
  drawn: DrawnVideo;
  /** Before this render is saved in it. */
  history: SceneHistory;
  meter: Pick<Meter, 'seconds' | 'secondsByScene'>;
  isFresh: boolean;
}

export async function explain(explaining: Explaining): Promise<Explanation> {
  const {drawn, meter} = explaining;
  const scenes = await Promise.all(
    [...drawn.reads.keys()].map(scene => explainScene(scene, explaining)),
  );
  const slowest = scenes.toSorted((a, b) => b.seconds - a.seconds).slice(0, MOST_NAMED);
  return {scenes, seconds: meter.seconds, slowest: slowest.map(({name}) => name)};
}

export function listOf(names: string[]): string {
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

async function explainScene(
  index: number,
  {video, drawn, history, meter, isFresh}: Explaining,
): Promise<SceneExplanation> {
  const own = drawn.plan.filter(({segment}) => segment.scene === index);
  const redrawn = own.filter(({file}) => !file!.isReused);
  const changes = await history.changesIn(index);
  const before = redrawn.some(({segment}) => segment.playFrom < index)
    ? await history.changesIn(index - 1)
    : [];
  const changed = [...new Set([...(changes ?? []), ...(before ?? [])])];
  const different = changes ? differencesIn(redrawn, history, video.fps) : [];

  function whyDrawn(): string {
    if (isFresh) return '--fresh draws everything';
    if (drawn.unrepeatable.has(index)) return 'it looks different each time that it plays';
    if (!changes) return 'it was not rendered with these settings before';
    if (!different.length) return 'it looks the same, but these segments were not in the cache';
    const spans = different.map(([start, end]) => `${start.toFixed(1)} to ${end.toFixed(1)} s`);
    const cause = changed.length
      ? `${listOf(changed)} changed`
      : 'its own files are unchanged, so it follows another scene, its place or the date';
    return `${listOf(spans)} look different; ${cause}`;
  }
  const isInOrder = drawn.inOrder.has(index) && !drawn.unrepeatable.has(index);
  const order = isInOrder ? '; it depends on earlier frames, so one page drew it in order' : '';

  const {name, seconds} = video.scenes[index]!;
  return {
    name,
    segments: own.length,
    reused: own.length - redrawn.length,
    sampled: own.filter(({isSampled}) => isSampled).length,
    reason: redrawn.length ? whyDrawn() + order : null,
    different,
    changed,
    seconds: seconds + (meter.secondsByScene.get(index) ?? 0),
  };
}

/** In seconds of the video. */
function differencesIn(
  planned: PlannedSegment[],
  history: SceneHistory,
  fps: number,
): [start: number, end: number][] {
  const spans: [number, number][] = [];
  for (const {segment, fingerprints} of planned) {
    for (const [at, fingerprint] of fingerprints.entries()) {
      const frame = segment.from + at;
      if (fingerprint === history.lastFingerprintAt(segment.scene, frame)) continue;
      const last = spans.at(-1);
      if (last && frame / fps - last[1] < SHORTEST_GAP) last[1] = (frame + 1) / fps;
      else spans.push([frame / fps, (frame + 1) / fps]);
    }
  }
  return spans;
}
