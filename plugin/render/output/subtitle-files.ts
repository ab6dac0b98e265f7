// The `.vtt` and `.srt` beside a video.
import {toSubRip, toWebVtt} from '../../../runtime/subtitles/file-formats.js';
import type {Subtitle} from '../../../runtime/subtitles/types.js';
import {hashOf} from '../hash.js';
import {textOf, type SideFile} from './side-files.js';

// SubRip has no comments, so the WebVTT file vouches for both.
const NOTE = 'Written by motion-backlot.';
const SIGNED_NOTE = /(?<=^WEBVTT\n\nNOTE Written by motion-backlot\.) Checksums: (\w+) (\w+)/;

/** `stem` is their path without its extension. */
export function subtitleFiles(stem: string, subtitles: Subtitle[]): SideFile[] {
  const [vtt, srt] = [`${stem}.vtt`, `${stem}.srt`];
  const subRip = toSubRip(subtitles);
  const checksums = [toWebVtt(subtitles, NOTE), subRip].map(hashOf).join(' ');
  const hasAny = subtitles.length > 0;
  const signed = (): string[] => SIGNED_NOTE.exec(textOf(vtt) ?? '')?.slice(1) ?? [];
  return [
    {
      path: vtt,
      text: hasAny ? toWebVtt(subtitles, `${NOTE} Checksums: ${checksums}`) : undefined,
      isOurs: () => signed()[0] === hashOf(textOf(vtt)?.replace(SIGNED_NOTE, '') ?? ''),
    },
    {
      path: srt,
      text: hasAny ? subRip : undefined,
      isOurs: () => signed()[1] === hashOf(textOf(srt) ?? ''),
    },
  ];
}
