// Gets a file for each of a video's segments: plans them, reuses or draws each, and settles any that
// did not come out as planned.
import type {JobPage} from '../pages/job-page.js';
import type {Reads} from '../pages/project-page.js';
import {settleInOrder} from '../plan/in-order.js';
import {
  planSegments,
  replaySample,
  type PlannedSegment,
  type Play,
  type Sighted,
} from '../plan/plan.js';
import type {SceneHistory} from '../plan/scene-history.js';
import type {Segment} from '../plan/segments.js';
import type {PacketFile} from '../store/packet-file.js';
import type {SegmentCache} from '../store/segment-cache.js';

/** Other pages than the plan's, here or on a farm. */
export interface Drawer {
  /** False if it can only begin when the plan is whole. */
  readonly drawsAlong: boolean;
  /** Hears that there will probably be something to draw. */
  warmUp?(lengths: number[]): void;
  onPlanned?(reads: Reads[]): void;
  /** Undefined if it did not come out as planned. */
  draw(planned: PlannedSegment, key: string): Promise<PacketFile | undefined>;
  /** After this, the plan's page is the job's only one. */
  close(): Promise<void>;
}

export interface Drawing {
  fps: number;
  play: Play;
  drawer: Drawer;
  cache: SegmentCache;
  history?: Pick<SceneHistory, 'recall' | 'unrepeatableAt'>;
  /** True if nothing can be reused and no other page would help, so that one play both plans and draws. */
  isOnePass: boolean;
  /** Plays every frame a second time, where one play has drawn them. */
  verify: boolean;
  onReady: (segment: Segment) => void;
  /** Before the plan's page draws again. */
  beforeSettling: () => Promise<void>;
  abort: (reason: unknown) => void;
}

export interface DrawnVideo {
  plan: PlannedSegment[];
  /** By scene, for those that have segments. */
  reads: Map<number, Reads>;
  /** By scene: the first frame that differs from one play to the next. */
  unrepeatable: Map<number, number>;
  /** The scenes that only came out right when they were drawn in order. */
  inOrder: Set<number>;
}

export async function drawVideo(
  page: JobPage,
  segments: Segment[],
  drawing: Drawing,
): Promise<DrawnVideo> {
  const {fps, play, drawer, cache, history, isOnePass, verify, onReady} = drawing;
  const recall = (segment: Segment): Sighted | undefined => history?.recall(segment);
  const knownUnrepeatable = new Map(
    segments.flatMap(({scene}) => {
      const frame = history?.unrepeatableAt(scene);
      return frame === undefined ? [] : [[scene, frame] as const];
    }),
  );
  const isLive = ({scene, playFrom}: Segment): boolean =>
    knownUnrepeatable.has(scene) || knownUnrepeatable.has(playFrom);
  const isDrawnAtOnce = (segment: Segment): boolean => isOnePass || isLive(segment);

  function onDrawn({segment, fingerprints, file}: PlannedSegment): void {
    cache.keep(cache.keyOf(fingerprints), file!);
    onReady(segment);
  }

  async function obtain(planned: PlannedSegment): Promise<void> {
    const key = cache.keyOf(planned.fingerprints);
    planned.file ??= await cache.obtain(key, () => drawer.draw(planned, key));
    if (planned.file) onReady(planned.segment);
  }

  let isAwaited = false;
  function onPlanned(planned: PlannedSegment): void {
    if (planned.file) onDrawn(planned);
    else if (drawer.drawsAlong)
      obtain(planned).catch((error: unknown) => isAwaited || drawing.abort(error));
  }

  if (segments.some(segment => !isDrawnAtOnce(segment) && !recall(segment)))
    drawer.warmUp?.(segments[0]!.lengths);
  const planning = {fps, play, recall, isDrawnAtOnce, onPlanned};
  const {plan, reads} = await planSegments(page, segments, planning);

  // No other page has drawn these, so nothing yet shows that they are the same each time.
  const unchecked = plan.filter(({segment}) => isDrawnAtOnce(segment) && !isLive(segment));
  const unlike = verify ? unchecked : await replaySample(page, unchecked, planning);
  if (!drawer.drawsAlong) await page.forget();
  drawer.onPlanned?.([...reads.values()]);
  isAwaited = true;
  await Promise.all(plan.map(obtain));
  await drawer.close();

  const inOrder = new Set(plan.filter(({file}) => !file).map(({segment}) => segment.scene));
  const doubted = plan.filter(planned => !planned.file || unlike.includes(planned));
  if (!doubted.length) return {plan, reads, unrepeatable: knownUnrepeatable, inOrder};
  await drawing.beforeSettling();
  const find = (fingerprints: string[]): Promise<PacketFile | undefined> =>
    cache.find(cache.keyOf(fingerprints));
  const found = await settleInOrder(page, plan, doubted, {play, find, onDrawn});
  return {plan, reads, unrepeatable: new Map([...knownUnrepeatable, ...found]), inOrder};
}
