// A video's title, description and chapters.
import type {Chapter} from '../../../runtime/scene/chapters.js';
import type {Dictionaries} from '../../translate/dictionaries.js';
import {videoTextsIn} from '../../translate/video-texts.js';
import type {Warn} from '../../warn.js';
import type {MeasuredVideo} from '../plan/measure.js';
import type {FrameRange} from '../plan/segments.js';
import type {Details, Joining} from './joining.js';

/** Characters. A text of an MP4 must be under 64 KB. */
const LONGEST_CHAPTER_TITLE = 1000;

export function detailsOf(
  video: Pick<MeasuredVideo, 'scenes' | 'fps'>,
  range: FrameRange,
  texts: {dictionaries: Dictionaries; locale: string; warn: Warn},
): Details {
  const {title, description} = videoTextsIn(texts.dictionaries, texts.locale, texts.warn);
  return {
    title: oneLine(title ?? '') || undefined,
    description: withoutControls(description ?? '').trim() || undefined,
    chapters: chaptersOf(video, range, texts.warn),
  };
}

/** Each lasts until the next one. */
export function chapterSpansOf({
  details: {chapters},
  frames,
  fps,
}: Pick<Joining, 'details' | 'frames' | 'fps'>): (Chapter & {end: number})[] {
  return chapters.map((chapter, at) => ({
    ...chapter,
    end: chapters[at + 1]?.start ?? frames / fps,
  }));
}

/** Each starts on a frame. Of those on one frame the last counts, and one that began before the range starts with it. */
function chaptersOf(
  {scenes, fps}: Pick<MeasuredVideo, 'scenes' | 'fps'>,
  {from, frames}: FrameRange,
  warn: Warn,
): Chapter[] {
  const marks = scenes
    .flatMap(({chapters, firstFrame}) =>
      chapters.map(({title, start}) => ({title, frame: firstFrame + Math.round(start * fps)})),
    )
    .sort((a, b) => a.frame - b.frame)
    .filter(({frame}) => frame <= from + frames);
  const end = Math.max(0, ...scenes.map(scene => scene.firstFrame + scene.frames));
  const lasting = marks.filter(({title, frame}, at) => {
    if (frame < (marks[at + 1]?.frame ?? Math.max(end, from + frames)))
      return frame < from + frames;
    warn(`The chapter "${oneLine(title)}" has no length, so it is left out. Move or remove it.`);
    return false;
  });
  const byFrame = new Map(lasting.map(({title, frame}) => [Math.max(0, frame - from), title]));
  return [...byFrame].map(([frame, title]) => ({
    title: [...oneLine(title)].slice(0, LONGEST_CHAPTER_TITLE).join(''),
    start: frame / fps,
  }));
}

function oneLine(text: string): string {
  return withoutControls(text)
    .replace(/\s*[\n\t]\s*/g, ' ')
    .trim();
}

/** A zero byte would end a tag early. */
function withoutControls(text: string): string {
  return text.replace(/\r\n?|[\u2028\u2029]/g, '\n').replace(/(?![\n\t])\p{Cc}/gu, '');
}
