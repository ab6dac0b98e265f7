import {cutOffError} from '../../media/cut-off.js';
import {readEdits, timestampIn} from '../../media/edit-list.js';
import {bytesOf} from '../../media/file-bytes.js';
import {playedLength} from '../../media/played-length.js';
import {
  BlobSource,
  Input,
  MATROSKA,
  MP4,
  QTFF,
  UrlSource,
  WEBM,
  type InputVideoTrack,
} from '../../vendor/mediabunny.js';

const CACHED_BYTES = 8 * 2 ** 20;
// Seconds. WebM rounds to milliseconds, so a frame can start just after the time that it is for.
const MOST_ROUNDING = 0.0005;

export interface ClipFile {
  track: InputVideoTrack;
  /** True if an edit list leaves some of the footage out, or moves it. */
  isEdited: boolean;
  /** The track's timestamp for a time that counts from the clip's start. */
  timestampOf(time: number): number;
  /** Seconds. It may have to read the whole file. */
  measure(): Promise<number>;
  close(): void;
}

/**
 * Null for a file with no picture. Rejects if it cannot be fetched or parsed, and with an error of
 * ours, about `name`, if it is cut off.
 */
export async function openClipFile(url: string, name = url): Promise<ClipFile | null> {
  const source = /^(data|blob):/.test(url)
    ? new BlobSource(await (await fetch(url)).blob())
    : new UrlSource(url, {maxCacheSize: CACHED_BYTES, getRetryDelay: () => null});
  const input = new Input({source, formats: [MP4, QTFF, WEBM, MATROSKA]});
  try {
    const bytes = await bytesOf(source);
    const cutOff = await cutOffError(bytes, name);
    if (cutOff) throw cutOff;
    const track = await input.getPrimaryVideoTrack();
    if (!track) {
      input.dispose();
      return null;
    }
    const start = Math.max(0, await input.getFirstTimestamp());
    const rounding = Math.min(0.5 / (await track.getTimeResolution()), MOST_ROUNDING) + 1e-6;
    const allEdits = await readEdits(bytes);
    const edits = allEdits.get(track.id);
    return {
      track,
      isEdited: !!edits,
      timestampOf: time =>
        edits ? timestampIn(edits, start + time + rounding) : start + time + rounding,
      measure: async () => (await playedLength(input, allEdits)) - start,
      close: () => input.dispose(),
    };
  } catch (error) {
    input.dispose();
    throw error;
  }
}
