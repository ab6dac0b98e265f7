// What the jobs of one run share: stores, pages, FFmpeg and the farm.
import {isSoundOnly} from '../../runtime/render/formats.js';
import type {OutputSettings} from '../../runtime/render/protocol.js';
import type {Warn} from '../warn.js';
import {findFfmpeg, type FfmpegFormat} from './draw/find-ffmpeg.js';
import type {Encoding} from './draw/play-segment.js';
import type {Farm} from './farm/farm.js';
import {defaultPageCount, PageLimit} from './pages/page-limit.js';
import type {Run} from './run/run.js';
import type {Stores} from './store/segment-cache.js';
import {openSegmentStore} from './store/segment-store.js';
import {TeamSegments} from './store/team-segments.js';

export interface Shared extends Pick<Encoding, 'ffmpeg'> {
  stores: Stores;
  limit: PageLimit;
  farm?: Farm;
  warn: Warn;
}

export interface SharedOptions {
  output: OutputSettings;
  queue?: string;
  fresh?: boolean;
  workers?: number;
}

export async function openShared(
  run: Run,
  {output, queue, fresh, workers}: SharedOptions,
  {warn, onFailure}: {warn: Warn; onFailure: (error: unknown) => void},
): Promise<Shared> {
  const ffmpeg =
    output.encoder === 'ffmpeg'
      ? await findFfmpeg(output.format as FfmpegFormat, run.workspace.folder)
      : undefined;
  const farm =
    queue && !isSoundOnly(output.format)
      ? await (
          await import('./farm/farm.js')
        ).Farm.open(run, {url: queue, ffmpeg, isFresh: !!fresh, warn, onFailure})
      : undefined;
  const {context} = run.server;
  const local = openSegmentStore(context);
  const team = context.shared?.team.isInReach
    ? new TeamSegments(context.shared.team, local)
    : undefined;
  const limit = new PageLimit(workers ?? defaultPageCount());
  return {stores: {local, team, underWay: new Map()}, farm, ffmpeg, limit, warn};
}
