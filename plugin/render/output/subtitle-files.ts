// The `.vtt` and `.srt` beside a video. A file that we did not write, or that was edited since, is never lost.
import {existsSync, readFileSync, rmSync} from 'node:fs';
import {extname} from 'node:path';
import {toSubRip, toWebVtt} from '../../../runtime/subtitles/file-formats.js';
import type {Subtitle} from '../../../runtime/subtitles/types.js';
import {renameWithRetries} from '../../files/rename.js';
import {hashOf} from '../hash.js';
import {onDisk, Output} from './output.js';

// SubRip has no comments, so the WebVTT file vouches for both.
const NOTE = 'Written by motion-backlot.';
const SIGNED_NOTE = /(?<=^WEBVTT\n\nNOTE Written by motion-backlot\.) Checksums: (\w+) (\w+)/;

/**
 * Gives a video its name together with its subtitles, and gives their paths. With no subtitles, it
 * removes those of an earlier render.
 */
export function commitWithSubtitles(
  video: Output,
  subtitles: Subtitle[],
  warn: (message: string) => void,
): string[] {
  const stem = video.isFolder ? video.path : video.path.slice(0, -extname(video.path).length);
  const [vtt, srt] = [`${stem}.vtt`, `${stem}.srt`];
  const ours = oursAmong(vtt, srt);
  if (!subtitles.length) {
    video.commit();
    for (const path of ours) onDisk(path, () => rmSync(path, {force: true}));
    return [];
  }

  const subRip = toSubRip(subtitles);
  const checksums = [toWebVtt(subtitles, NOTE), subRip].map(hashOf).join(' ');
  const files = [
    {output: new Output(vtt, false), text: toWebVtt(subtitles, `${NOTE} Checksums: ${checksums}`)},
    {output: new Output(srt, false), text: subRip},
  ];
  try {
    for (const {output, text} of files) {
      output.open();
      output.write(0, Buffer.from(text));
    }
    video.commit();
    for (const {output, text} of files) {
      const {path} = output;
      if (existsSync(path) && !ours.includes(path) && textOf(path) !== text)
        warn(`${path} was not as a render had left it, so it is now ${setAside(path)}.`);
      output.commit();
    }
  } finally {
    for (const {output} of files) output.discard();
  }
  return [vtt, srt];
}

/** The WebVTT file is last, as the other could not be recognised without it. */
function oursAmong(vtt: string, srt: string): string[] {
  const text = textOf(vtt) ?? '';
  const [, ofVtt, ofSrt] = SIGNED_NOTE.exec(text) ?? [];
  if (!ofVtt) return [];
  return [
    ...(hashOf(textOf(srt) ?? '') === ofSrt ? [srt] : []),
    ...(hashOf(text.replace(SIGNED_NOTE, '')) === ofVtt ? [vtt] : []),
  ];
}

/** What cannot be read is not ours. */
function textOf(path: string): string | undefined {
  try {
    return readFileSync(path).toString();
  } catch {
    return undefined;
  }
}

function setAside(path: string): string {
  let backup = `${path}.bak`;
  for (let count = 2; existsSync(backup); count++) backup = `${path}.${count}.bak`;
  onDisk(path, () => renameWithRetries(path, backup));
  return backup;
}
