// Shares a video's segments out among workers.
import pLimit from 'p-limit';
import {TRANSFERS_AT_ONCE} from '../../team/team-store.js';
import {drawSegment, recall} from './draw.js';
import type {RenderTools} from '../run/job-tools.js';
import type {Part} from '../join/parts.js';
import type {Worker} from '../pages/worker.js';
import {shifted, type Plan} from '../plan/plan.js';
import {SegmentQueue} from '../segment-queue.js';
import type {Segment} from '../plan/segments.js';

export interface DrawElsewhere {
  /** Gives the function that has one segment of this video drawn. */
  prepare(
    tools: RenderTools,
    plan: Plan,
  ): Promise<(segment: Segment, onProgress: (frames: number) => void) => Promise<Part>>;
  untilThereIsRoom(signal: AbortSignal): Promise<void>;
}

export type SegmentTools = RenderTools & {farm?: DrawElsewhere};

/** `drawing` resolves when every worker has stopped. A failure aborts the job, which rejects the parts. */
export function drawAll(
  tools: SegmentTools,
  first: Worker,
  plan: Plan,
  segments: Segment[],
  onFirstDone: () => void,
): {parts: Promise<Part>[]; drawing: Promise<unknown>} {
  const resolvers: ((part: Part) => void)[] = [];
  tools.signal.throwIfAborted();
  let onAbort!: () => void;
  const aborted = new Promise<never>(
    (_, reject) => (onAbort = () => reject(tools.signal.reason as Error)),
  );
  tools.signal.addEventListener('abort', onAbort);
  const parts = segments.map((_, index) =>
    Promise.race([aborted, new Promise<Part>(resolve => (resolvers[index] = resolve))]),
  );
  // The listener would keep every finished video in memory.
  void Promise.allSettled(parts).then(() => tools.signal.removeEventListener('abort', onAbort));

  const total = segments.reduce((sum, {task}) => sum + task.frames, 0);
  const done = segments.map(() => 0);
  function noteProgress(index: number, frames: number): void {
    done[index] = frames;
    tools.onProgress(
      done.reduce((sum, count) => sum + count),
      total,
    );
  }

  function finish(index: number, part: Part): void {
    const {task} = segments[index]!;
    tools.noteFindings(shifted(part.value.findings, task.from), part.uncachedReads);
    noteProgress(index, task.frames);
    resolvers[index]!(part);
  }

  async function work(worker: Worker, queue: SegmentQueue): Promise<void> {
    try {
      for (let index = queue.take(); index !== undefined; index = queue.take(index)) {
        tools.signal.throwIfAborted();
        const [segment, at] = [segments[index]!, index];
        // Another job may have drawn it meanwhile.
        const part = await recall(tools, segment.key);
        finish(
          at,
          part ??
            (await drawSegment(tools, worker, plan, segment, frames => noteProgress(at, frames))),
        );
      }
    } catch (error) {
      tools.abort(error);
    } finally {
      await worker.close();
    }
  }

  async function sendOut(farm: DrawElsewhere, missing: number[]): Promise<void> {
    const [draw] = await Promise.all([farm.prepare(tools, plan), first.close()]);
    const drawing = missing.map(async index =>
      finish(index, await draw(segments[index]!, frames => noteProgress(index, frames))),
    );
    // The next video is planned while this one is drawn.
    await Promise.all([...drawing, farm.untilThereIsRoom(tools.signal).finally(onFirstDone)]);
  }

  async function drawMissing(): Promise<void> {
    const recalled = await pLimit(TRANSFERS_AT_ONCE).map(segments, async ({key}, index) => {
      const kept = await recall(tools, key);
      if (kept) finish(index, kept);
      return kept;
    });
    const missing = [...segments.keys()].filter(index => !recalled[index]);
    if (tools.farm && missing.length) return sendOut(tools.farm, missing);
    const queue = new SegmentQueue(missing);
    const leading = work(first, queue).finally(onFirstDone);
    const helping = Array.from(
      {length: Math.min(tools.slots.count, missing.length) - 1},
      async () => {
        const release = await tools.slots.take(leading);
        if (release) await work(tools.createWorker(), queue).finally(release);
      },
    );
    await Promise.all([leading, ...helping]);
  }

  return {parts, drawing: drawMissing().catch(tools.abort)};
}
