// A video's sound: mixed in a page, unless the same cues of the same files were mixed before.
import type {SoundTask} from '../../../runtime/render/protocol.js';
import {soundtrackOf} from '../../../runtime/scene/cues.js';
import {hashOf} from '../hash.js';
import type {JobPage} from '../pages/job-page.js';
import type {MeasuredVideo} from '../plan/measure.js';
import {lastFrameOf, type FrameRange} from '../plan/segments.js';
import type {InputName, Inputs} from '../store/inputs.js';
import {writePackets, type PacketFile} from '../store/packet-file.js';
import type {SegmentCache} from '../store/segment-cache.js';

export interface Mixing {
  cache: SegmentCache;
  inputs: Inputs;
  /** What relative URLs start from. */
  pageUrl: string;
  scratchPath: () => string;
}

export interface Soundtrack {
  file: PacketFile;
  inputs: InputName[];
}

/** Undefined for a silent video. `duck` is that of the `speech` option. */
export function soundOf(
  video: MeasuredVideo,
  range: FrameRange,
  {loudness, duck}: {loudness?: number; duck?: number},
): SoundTask | undefined {
  const {track, scenes, fps} = video;
  const cues = soundtrackOf({
    track,
    cues: [
      ...scenes.flatMap(({cues, firstFrame}) =>
        cues.map(cue => ({...cue, start: firstFrame / fps + cue.start})),
      ),
      ...video.narration,
    ],
    duck,
    length: (lastFrameOf(video) + 1) / fps,
  });
  return cues.length ? {...range, loudness, cues} : undefined;
}

export async function makeSoundtrack(
  jobPage: JobPage,
  task: SoundTask,
  {cache, inputs, pageUrl, scratchPath}: Mixing,
): Promise<Soundtrack> {
  const urls = new Set(task.cues.map(({url}) => url).filter(url => !url.startsWith('data:')));
  const names = [...urls].map(url =>
    URL.canParse(url, pageUrl) ? inputs.nameOf(new URL(url, pageUrl).href) : undefined,
  );
  const known = names.filter(name => name !== undefined);
  // Nothing checks the sound itself, so a file's size and date will not do.
  const exact = inputs.byContent();
  async function keyOf(seen?: Map<InputName, string>): Promise<string | undefined> {
    const versions = known.length === names.length && (await exact.versionsOf(known, seen));
    return versions ? cache.keyOf(hashOf(['sound', task, versions])) : undefined;
  }

  const earlierKey = await keyOf();
  const kept = earlierKey && (await cache.find(earlierKey));
  if (kept) return {file: kept, inputs: known};
  return jobPage.use(async page => {
    const file = (await writePackets(scratchPath(), async onPacket => {
      const [{config}, findings] = await page.call('mix', task, {onPacket});
      return {config, findings: findings.map(found => ({...found, scene: null, frame: null}))};
    }))!;
    const key = await keyOf((await page.readsOf([])).versions);
    if (key) cache.keep(key, file);
    return {file, inputs: known};
  });
}
