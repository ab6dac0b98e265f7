// Has a page play one segment, and writes what it encodes to a file.
import {renderError} from '../../../runtime/errors.js';
import type {FindingDraft} from '../../../runtime/findings.js';
import type {
  Heartbeat,
  OutputSettings,
  Played,
  PlayTask,
} from '../../../runtime/render/protocol.js';
import type {ProjectPage} from '../pages/project-page.js';
import {writePackets, type PacketFile} from '../store/packet-file.js';
import {FfmpegEncoder} from './ffmpeg-encoder.js';
import type {FfmpegFormat} from './find-ffmpeg.js';

export interface Encoding {
  output: OutputSettings;
  ffmpeg?: {path: string; version: string};
  scratchPath: () => string;
}

/** One play of a segment. It has a file if it was encoded, and was as expected. */
export interface Take extends Omit<Played, 'config'> {
  findings: FindingDraft[];
  file?: PacketFile;
}

/** `onFinishing` hears when the page could go on, though the encoder still has frames to give. */
export async function playSegment(
  page: ProjectPage,
  task: PlayTask,
  {output, ffmpeg, scratchPath}: Encoding,
  onBeat: (beat: Heartbeat) => void,
  onFinishing?: () => void,
): Promise<Take> {
  if (!task.encode) {
    const [played, findings] = await page.call('play', task, {onBeat});
    return {...played, findings};
  }

  let take!: Take;
  const file = await writePackets(scratchPath(), async onPacket => {
    const settings = {...page.outline, ...output, format: output.format as FfmpegFormat};
    const encoder = ffmpeg && new FfmpegEncoder(ffmpeg.path, settings, scratchPath());
    try {
      const [{config, ...played}, findings] = await page.call('play', task, {
        onBeat: beat => (beat.isFinishing ? onFinishing?.() : onBeat(beat)),
        onPacket,
        stream: task.from,
        onFrame: change => encoder!.add(change),
      });
      take = {...played, findings};
      onFinishing?.();
      if (played.isUnexpected) return undefined;
      return {config: encoder ? await encoder.finish(onPacket) : config};
    } finally {
      encoder?.abort();
    }
  });
  if (!file || file.packets === task.frames) return {...take, file};
  throw renderError(
    'encoder',
    `The encoder gave ${file.packets} frames for ${task.frames}. Try another --encoder.`,
  );
}
