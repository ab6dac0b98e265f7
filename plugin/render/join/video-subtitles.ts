import type {Subtitle} from '../../../runtime/subtitles/types.js';
import type {MeasuredVideo} from '../plan/measure.js';
import type {FrameRange} from '../plan/segments.js';

/** With times from the first frame of the range. */
export async function videoSubtitles(
  {scenes, fps, narration}: Pick<MeasuredVideo, 'scenes' | 'fps' | 'narration'>,
  {from, frames}: FrameRange,
): Promise<Subtitle[]> {
  const utterances = scenes.flatMap(scene =>
    scene.cues.flatMap(({start, duration, spoken}) => {
      const sceneEnd = (scene.firstFrame + scene.frames) / fps;
      return spoken ? {start: scene.firstFrame / fps + start, duration, spoken, sceneEnd} : [];
    }),
  );
  for (const {start, duration, spoken} of narration)
    if (spoken) utterances.push({start, duration, spoken, sceneEnd: Infinity});
  if (!utterances.length) return [];
  // Imported late, so that a video with no speech does not unpack Unicode's tables.
  const {subtitlesOf, subtitlesWithin} = await import('../../../runtime/subtitles/subtitles-of.js');
  return subtitlesWithin(subtitlesOf(utterances), {start: from / fps, end: (from + frames) / fps});
}
