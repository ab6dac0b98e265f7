// Opens a file's sound as a player would play it: with its edit list, and with every part that was joined on.
import {cutOffError} from '../../media/cut-off.js';
import {readEdits, type Edit} from '../../media/edit-list.js';
import {bytesOf} from '../../media/file-bytes.js';
import {joinedParts, type Part} from '../../media/joined-parts.js';
import {
  ADTS,
  BlobSource,
  FLAC,
  Input,
  MATROSKA,
  MP3,
  MP4,
  OGG,
  QTFF,
  UrlSource,
  WAVE,
  WEBM,
  type Source,
} from '../../vendor/mediabunny-sound.js';
import {decodeInput, unreadable} from './decode-input.js';
import type {SoundFile} from './sound-reader.js';
import {spliced, type Splice} from './spliced.js';

const FORMATS = [MP4, QTFF, WEBM, MATROSKA, WAVE, OGG, FLAC, MP3, ADTS];
const CACHED_BYTES = 4 * 2 ** 20;

interface Layout {
  edits: Map<number, Edit[]>;
  parts: Part[];
  cutOff?: Error;
}

/** Finding the parts reads the whole file, and a file is opened each time that it is heard. */
export function createSoundOpener(): (url: string) => Promise<SoundFile> {
  const layouts = new Map<string, Layout | undefined>();
  return async url => {
    const source = /^(data|blob):/.test(url)
      ? new BlobSource(await (await fetch(url)).blob())
      : new UrlSource(url, {maxCacheSize: CACHED_BYTES, getRetryDelay: () => null});
    const input = new Input({source, formats: FORMATS});
    try {
      if (!layouts.has(url)) layouts.set(url, await layoutOf(source, url).catch(() => undefined));
      const {edits, parts = [], cutOff} = layouts.get(url) ?? {};
      if (cutOff) throw cutOff;
      if (parts.length > 1) return await openParts(input, parts, url);
      const file = await decodeInput(input, url);
      const own = edits?.size && edits.get((await input.getPrimaryAudioTrack())!.id);
      return own ? await withEdits(file, own, input) : file;
    } catch (error) {
      input.dispose();
      throw error;
    }
  };
}

async function layoutOf(source: Source, url: string): Promise<Layout> {
  const bytes = await bytesOf(source);
  const cutOff = await cutOffError(bytes, url);
  if (cutOff) return {cutOff, edits: new Map(), parts: []};
  return {edits: await readEdits(bytes), parts: await joinedParts(bytes)};
}

async function withEdits(file: SoundFile, edits: Edit[], input: Input): Promise<SoundFile> {
  const zero = Math.max(0, await input.getFirstTimestamp());
  return spliced(
    edits.map(edit => ({...edit, file, start: edit.start - zero, from: edit.from - zero})),
    () => file.close(),
  );
}

async function openParts(whole: Input, parts: Part[], url: string): Promise<SoundFile> {
  const inputs = parts.map(
    ({start, length}) => new Input({source: whole.source.slice(start, length), formats: FORMATS}),
  );
  const splices: Splice[] = [];
  let start = 0;
  for (const [index, input] of inputs.entries()) {
    const duration = await input.computeDuration().catch(() => Promise.reject(unreadable(url)));
    const file = await decodeInput(input, url, parts[index]);
    splices.push({file, start, duration, from: 0, rate: 1});
    start += duration;
  }
  return spliced(splices, () => [...inputs, whole].forEach(input => input.dispose()));
}
