// Makes one segment or a video's sound: from what was kept if that still holds, and else in a page.
import {rmSync} from 'node:fs';
import {backlotError, renderError, isBacklotError} from '../../../runtime/errors.js';
import type {SoundTask} from '../../../runtime/render/protocol.js';
import {hashOf} from '../hash.js';
import {FfmpegEncoder} from './ffmpeg-encoder.js';
import type {DrawTools} from '../run/job-tools.js';
import type {Part} from '../join/parts.js';
import type {Worker} from '../pages/worker.js';
import {shifted, type Plan} from '../plan/plan.js';
import type {Versions} from '../plan/inputs.js';
import {LateState} from '../reuse/late-state.js';
import {PacketWriter} from '../store/packet-file.js';
import type {Segment} from '../plan/segments.js';

export async function recall(tools: DrawTools, key?: string): Promise<Part | undefined> {
  if (!key || tools.isFresh) return undefined;
  const {results, team, inputs} = tools;
  const fullKey = keyFor(tools, key);
  const kept =
    (await results.get<Part['value']>(fullKey, inputs)) ??
    (team && (await team.store.orWarn('read', () => team.get<Part['value']>(fullKey, inputs))));
  return kept && !isBacklotError(kept) ? {...kept, isReused: true} : undefined;
}

export function soundKey({fps}: Plan, task: SoundTask): string {
  return hashOf(['sound', fps, task]);
}

export function drawSegment(
  tools: DrawTools,
  worker: Worker,
  plan: Pick<Plan, 'width' | 'height' | 'fps'>,
  {task, key, shown}: Segment,
  onProgress: (frames: number) => void,
): Promise<Part> {
  const {output, ffmpeg, results} = tools;
  return worker.attempt(getPage =>
    writing(tools, async writer => {
      const {page} = await getPage();
      const encoder =
        ffmpeg &&
        new FfmpegEncoder(
          ffmpeg.path,
          {...plan, ...output, format: output.format as 'mp4' | 'webm'},
          results.scratchPath(),
        );
      try {
        const [answer, found] = await page.call('draw', task, {
          onBeat: ({done}) => onProgress(done),
          onPacket: packet => writer.add(packet),
          onFrame: change => encoder!.add(change),
        });
        if (!answer) return null;
        if (answer.statefulModules.some(id => !task.statefulModules.includes(id)))
          throw new LateState([...new Set([...task.statefulModules, ...answer.statefulModules])]);
        const config = encoder ? await encoder.finish(packet => writer.add(packet)) : answer.config;
        if (writer.count !== task.frames)
          throw renderError(
            'encoder',
            `The encoder gave ${writer.count} frames for ${task.frames}. Try another --encoder.`,
          );
        // Others have only been run for what they leave, and have segments of their own.
        const own = found.filter(
          ({scene, code}) => !scene || shown.includes(scene) || code === 'REMOTE_LOAD',
        );
        const value = {config, packets: writer.count, findings: shifted(own, -task.from)};
        writer.finish(value);

        const {names, versions: seen, isLive} = page.inputsOf(answer);
        const versions = isLive ? undefined : await tools.inputs.versionsOf(names, seen);
        if (key && versions) keep(tools, key, versions, writer.path);
        return {
          value,
          inputs: names,
          versions,
          path: writer.path,
          uncachedReads: answer.uncachedReads,
        };
      } finally {
        encoder?.abort();
      }
    }),
  );
}

export function mixSound(
  tools: DrawTools,
  worker: Worker,
  plan: Plan,
  task: SoundTask,
): Promise<Part> {
  return worker.attempt(getPage =>
    writing(tools, async writer => {
      const {page} = await getPage();
      const [answer, findings] = await page.call('mix', task, {
        onPacket: packet => writer.add(packet),
      });
      const value = {
        config: answer.config,
        packets: writer.count,
        findings: findings.map(finding => ({...finding, scene: null, frame: null})),
      };
      writer.finish(value);
      const {names, versions: seen, isLive} = page.inputsOf(answer);
      const versions = isLive ? undefined : await tools.inputs.versionsOf(names, seen);
      if (versions) keep(tools, soundKey(plan, task), versions, writer.path);
      return {value, inputs: names, path: writer.path};
    }),
  );
}

/** A sound's key has its loudness. */
export function keyFor({baseKey, output, ffmpeg}: DrawTools, key: string): string {
  return hashOf([key, baseKey, output.quality, output.encoder, ffmpeg?.version]);
}

function keep(tools: DrawTools, given: string, versions: Versions, path: string): void {
  const [{results, team}, key] = [tools, keyFor(tools, given)];
  results.keep(key, versions, path);
  if (!team?.store.pushes) return;
  const twin = results.twinOf(path);
  team.store.inBackground(
    () => team.upload(twin, {key, versions}),
    () => rmSync(twin, {force: true}),
  );
}

async function writing(
  {results}: DrawTools,
  write: (writer: PacketWriter) => Promise<Part | null>,
): Promise<Part | null> {
  let writer: PacketWriter | undefined;
  let part: Part | null = null;
  try {
    return (part = await write((writer = new PacketWriter(results.scratchPath()))));
  } catch (error) {
    const {code, syscall} = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw backlotError(
      'ERR_DISK',
      `Cannot write a segment (${code}). Check that render.cachePath is a writable folder with room.`,
    );
  } finally {
    writer?.close();
    if (writer && !part) rmSync(writer.path, {force: true});
  }
}
