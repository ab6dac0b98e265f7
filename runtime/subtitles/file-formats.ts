// Subtitles as WebVTT, SubRip and timed text, in which no text can pass for markup.
import {hasRightToLeft} from '../text/direction.js';
import type {Subtitle, SubtitleLine} from './types.js';

/** It shows as nothing, and keeps a reader from seeing the sequence that it stands in. */
const WORD_JOINER = '\u2060';
const EMBED = {ltr: '\u202a', rtl: '\u202b', end: '\u202c'};
const ENTITIES: Record<string, string> = {'&': '&amp;', '<': '&lt;', '>': '&gt;'};

/** `note` becomes a comment, and must be one plain line. */
export function toWebVtt(subtitles: Subtitle[], note?: string): string {
  const escape = (text: string): string =>
    withoutCommands(text).replace(/[&<>]/g, sign => ENTITIES[sign]!);
  const blocks = subtitles.map(subtitle => blockOf(subtitle, '.', escape));
  return `WEBVTT\n\n${note ? `NOTE ${note}\n\n` : ''}${blocks.join('')}`;
}

/** SubRip has no escapes, yet its readers take tags, entities and arrows for their own. */
export function toSubRip(subtitles: Subtitle[]): string {
  const escape = (text: string): string =>
    withoutBraces(withoutCommands(text)).replace(/<|&(?=#?\w+;)|--(?=>)/g, `$&${WORD_JOINER}`);
  return subtitles.map((subtitle, at) => `${at + 1}\n${blockOf(subtitle, ',', escape)}`).join('');
}

/** For a track of an MP4, which has no markup of its own. */
export function toTimedText({lines}: Subtitle): string {
  return lines.map(line => directed(withoutBraces(withoutCommands(line.text)), line)).join('\n');
}

/** FFmpeg and libass hide all that stands between real braces. */
function withoutBraces(text: string): string {
  return text.replaceAll('{', '❴').replaceAll('}', '❵');
}

/** Players that are built on FFmpeg turn every format into ASS, where `\N` is a new line. */
function withoutCommands(text: string): string {
  return text.replaceAll('\\', `\\${WORD_JOINER}`);
}

function blockOf(
  {start, end, lines}: Subtitle,
  decimalMark: string,
  escape: (text: string) => string,
): string {
  const times = [start, end].map(time => timestampOf(time, decimalMark)).join(' --> ');
  return `${times}\n${lines.map(line => directed(escape(line.text), line)).join('\n')}\n\n`;
}

/** Players take each line for left to right, or guess from its first letter. */
function directed(escaped: string, {text, direction}: SubtitleLine): string {
  const isPlain = direction === 'ltr' && !hasRightToLeft(text);
  return isPlain ? escaped : EMBED[direction] + escaped + EMBED.end;
}

function timestampOf(seconds: number, decimalMark: string): string {
  const total = Math.round(seconds * 1000);
  const digits = (value: number, count = 2): string =>
    String(Math.floor(value)).padStart(count, '0');
  const clock = [total / 3_600_000, (total / 60_000) % 60, (total / 1000) % 60];
  return clock.map(part => digits(part)).join(':') + decimalMark + digits(total % 1000, 3);
}
