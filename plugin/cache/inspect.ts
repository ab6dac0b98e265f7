// Works out what a file is. The libraries load on first use, to keep start-up quick.
import {createReadStream} from 'node:fs';
import {buffer} from 'node:stream/consumers';
import {lookup} from 'mrmime';
import {BINARY, mayHideSvg, saysNothing} from '../../runtime/cache/reply-check.js';
import type {MediaFacts} from '../../runtime/cache/types.js';
import {readEdits} from '../../runtime/media/edit-list.js';
import {bytesOf} from '../../runtime/media/file-bytes.js';
import {joinedParts} from '../../runtime/media/joined-parts.js';
import {playedLength} from '../../runtime/media/played-length.js';
import {MIME_TYPE} from './file-names.js';

const SVG_START = /^\s*(<\?[^>]*>\s*|<!--(?:(?!-->)[^])*-->\s*|<!DOCTYPE svg[^>]*>\s*)*<svg[\s>]/i;

const PIXELS_PER_UNIT: Record<string, number> = {
  px: 1,
  in: 96,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  pt: 96 / 72,
  pc: 16,
};

export function readHead(path: string, size: number): Promise<Buffer> {
  return buffer(createReadStream(path, {end: size - 1}));
}

/** Trusts a declared type unless it says nothing or calls binary bytes text; then the bytes decide, then the names. */
export async function detectType(
  path: string,
  declared = '',
  names: string[] = [],
): Promise<string> {
  const type = declared.split(';')[0]!.trim().toLowerCase();
  const isStated = MIME_TYPE.test(type) && !saysNothing(type);
  if (isStated && !type.startsWith('text/') && !mayHideSvg(type)) return type;

  const head = await readHead(path, 4096);
  if ((!isStated || mayHideSvg(type)) && SVG_START.test(head.toString())) return 'image/svg+xml';
  if (isStated && !BINARY.test(head.toString('latin1'))) return type;
  const {fileTypeFromFile} = await import('file-type');
  const sniffed = await fileTypeFromFile(path).catch(() => undefined);
  // UTF-16 text has zero bytes too, and its mark looks like the start of an MP3.
  if (isStated)
    return sniffed && !/^(\xff\xfe|\xfe\xff)/.test(head.toString('latin1')) ? sniffed.mime : type;
  return (
    sniffed?.mime ?? names.map(name => lookup(name)).find(Boolean) ?? 'application/octet-stream'
  );
}

/** Gives no facts for a file that is not media, or that cannot be parsed. */
export async function measureMedia(path: string, mimeType: string): Promise<MediaFacts> {
  try {
    if (mimeType.startsWith('image/')) return await measureImage(path);
    if (/^(audio\/|video\/|application\/(ogg|mp4))/.test(mimeType)) return await measureClip(path);
  } catch {
    // The browser may still be able to play it.
  }
  return {};
}

async function measureImage(path: string): Promise<MediaFacts> {
  const {default: probe} = await import('probe-image-size');
  const {orientation = 1, ...size} = await probe(createReadStream(path));
  const width = Math.round(size.width * (PIXELS_PER_UNIT[size.wUnits] ?? NaN));
  const height = Math.round(size.height * (PIXELS_PER_UNIT[size.hUnits] ?? NaN));
  if (!(width && height)) return {};
  // EXIF orientations 5 to 8 turn the picture on its side.
  return orientation >= 5 ? {width: height, height: width} : {width, height};
}

async function measureClip(path: string): Promise<MediaFacts> {
  const media = await import('../vendor/mediabunny.js');
  // No playlist formats: those would open other files.
  const {MP4, QTFF, WEBM, MATROSKA, WAVE, OGG, FLAC, MP3, ADTS} = media;
  const formats = [MP4, QTFF, WEBM, MATROSKA, WAVE, OGG, FLAC, MP3, ADTS];
  const input = new media.Input({source: new media.FilePathSource(path), formats});
  try {
    const bytes = await bytesOf(input.source);
    const parts = await joinedParts(bytes);
    let duration = 0;
    if (parts.length === 1) duration = await playedLength(input, await readEdits(bytes));
    else {
      for (const {start, length} of parts) {
        const part = new media.Input({source: input.source.slice(start, length), formats});
        duration += await part.computeDuration().finally(() => part.dispose());
      }
    }
    if (!Number.isFinite(duration)) return {};
    const video = await input.getPrimaryVideoTrack();
    if (!video) return {duration};
    return {duration, width: await video.getDisplayWidth(), height: await video.getDisplayHeight()};
  } finally {
    input.dispose();
  }
}
