// What `align` and `transcribe` tell of a take. Times are seconds of the video.
import {describeCount} from '../../runtime/units.js';
import type {Stretch} from './acoustic/aligner.js';
import type {KeyedText, Saved} from './save-take.js';
import type {Take} from './take.js';
import {describeTime} from './timed-lines.js';

export interface TakeReport {
  locale: string;
  lines: (KeyedText & Stretch)[];
  skipped: (KeyedText & {at: number})[];
  /** Sound that is in no line. */
  unscripted: Stretch[];
  keys: Pick<Saved, 'added' | 'changed' | 'removed'>;
  stale: {locale: string; key: string}[];
  written: string[];
}

export function reportOf(
  {recording, added, changed, removed, stale}: Saved,
  {additions}: Take,
  offset: number,
  written: string[],
): TakeReport {
  const inVideo = (seconds: number): number => Math.round((seconds + offset) * 1000) / 1000;
  const stretchOf = ({start, end}: Stretch): Stretch => ({
    start: inVideo(start),
    end: inVideo(end),
  });
  return {
    locale: recording.locale,
    lines: recording.lines.map(line => ({key: line.key, text: line.text!, ...stretchOf(line)})),
    skipped: recording.skipped!.map(({key, text, at}) => ({key, text: text!, at: inVideo(at)})),
    unscripted: additions.map(stretchOf),
    keys: {added, changed, removed},
    stale: stale.map(({locale, key}) => ({locale, key})),
    written,
  };
}

export function describeReport(report: TakeReport, listsLines: boolean): string {
  const {lines, skipped, unscripted, keys, stale, written} = report;
  const events: [number, string][] = [
    ...(listsLines ? lines : []).map(({start, text}): [number, string] => [start, text]),
    ...skipped.map(({at, text}): [number, string] => [at, `Not spoken: ${JSON.stringify(text)}`]),
    ...unscripted.map(({start, end}): [number, string] => [
      start,
      `Speech or sound that is in no line, until ${describeTime(end)}`,
    ]),
  ];
  const counts = [
    `${describeCount(lines.length, 'line')} timed`,
    ...Object.entries({
      new: keys.added,
      changed: keys.changed,
      removed: keys.removed,
      'not spoken': skipped,
    })
      .filter(([, list]) => list.length)
      .map(([name, list]) => `${list.length} ${name}`),
  ];
  return [
    ...events.sort(([a], [b]) => a - b).map(([time, text]) => `${describeTime(time)}  ${text}`),
    ...(stale.length
      ? [
          `${describeCount(stale.length, 'translation is', 'translations are')} stale. "check" lists them, and "export" offers them again.`,
        ]
      : []),
    `${counts.join(', ')}. ${written.length ? `Wrote ${written.join(', ')}.` : 'Nothing was written.'}`,
  ].join('\n');
}
