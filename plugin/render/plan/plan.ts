// Plays a video in order, in one page, and takes the fingerprint of each frame. These decide what is
// reused, and every other page is held to them.
import type {FindingDraft} from '../../../runtime/findings.js';
import type {PlayTask} from '../../../runtime/render/protocol.js';
import type {Take} from '../draw/play-segment.js';
import {StartOver, type JobPage} from '../pages/job-page.js';
import type {ProjectPage, Reads} from '../pages/project-page.js';
import type {PacketFile} from '../store/packet-file.js';
import {sampleOf} from './sample.js';
import type {Segment} from './segments.js';

const SAMPLES_PER_SECOND = 5;
// Enough to see a clock move.
const CHECKS_PER_SECOND = 1;

export interface Sighted {
  fingerprints: string[];
  findings: FindingDraft[];
}

export interface PlannedSegment extends Sighted {
  segment: Segment;
  /** True if the fingerprints are an earlier render's, which a sample has borne out. */
  isSampled: boolean;
  file?: PacketFile;
}

export type Play = (
  page: ProjectPage,
  task: Segment & PlayTask,
  onFinishing?: () => void,
) => Promise<Take>;

export interface Planning {
  fps: number;
  play: Play;
  /** What an earlier render saw, if the segment's sources and assets are unchanged. */
  recall: (segment: Segment) => Sighted | undefined;
  /** True if there is nothing to reuse, so that the plan may as well draw it. */
  isDrawnAtOnce: (segment: Segment) => boolean;
  onPlanned: (planned: PlannedSegment) => void;
}

export function planSegments(
  jobPage: JobPage,
  segments: Segment[],
  {fps, play, recall, isDrawnAtOnce, onPlanned}: Planning,
): Promise<{plan: PlannedSegment[]; reads: Map<number, Reads>}> {
  const plan: PlannedSegment[] = [];
  /** No sample is trusted before this scene. */
  let trustedFrom = 0;

  async function planOne(page: ProjectPage, segment: Segment): Promise<PlannedSegment> {
    const known = segment.scene < trustedFrom ? undefined : recall(segment);
    if (!known) return {...(await play(page, segment)), segment, isSampled: false};

    const {fingerprints: expected} = known;
    const sample = sampleOf(expected, fps, SAMPLES_PER_SECOND);
    const {isUnexpected, findings} = await play(page, {...segment, sample, expected});
    if (!isUnexpected)
      return {...known, findings: [...findings, ...known.findings], segment, isSampled: true};
    // Its sources do not tell all, and the frames that were passed over may be the cause.
    trustedFrom = trustedFrom ? Infinity : segment.scene + 1;
    throw new StartOver();
  }

  return jobPage.use(async page => {
    let encoding: Promise<void> | undefined;
    for (const [index, segment] of segments.entries()) {
      if (!isDrawnAtOnce(segment)) {
        await encoding;
        onPlanned((plan[index] = await planOne(page, segment)));
      } else if (plan[index]) {
        // It was drawn before a crash, and is played only for what it leaves behind.
        await play(page, segment);
      } else {
        // The encoder ends one segment while the page begins the next.
        const before = encoding;
        await new Promise<void>((goOn, fail) => {
          encoding = play(page, {...segment, encode: true}, goOn).then(take =>
            onPlanned((plan[index] = {...take, segment, isSampled: false})),
          );
          encoding.then(goOn, fail);
        });
        await before;
      }
    }
    await encoding;
    const reads = new Map<number, Reads>();
    for (const scene of new Set(segments.map(({scene}) => scene)))
      reads.set(scene, await page.readsOf([scene]));
    return {plan, reads};
  });
}

/** Plays a sample of these segments once more, and gives those that are not as they were. */
export async function replaySample(
  jobPage: JobPage,
  planned: PlannedSegment[],
  {fps, play}: Pick<Planning, 'fps' | 'play'>,
): Promise<PlannedSegment[]> {
  if (!planned.length) return [];
  return jobPage.use(async page => {
    const unlike = [];
    for (const one of planned) {
      const {segment, fingerprints: expected} = one;
      const sample = sampleOf(expected, fps, CHECKS_PER_SECOND);
      if ((await play(page, {...segment, sample, expected})).isUnexpected) unlike.push(one);
    }
    return unlike;
  });
}
