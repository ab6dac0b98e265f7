// What `render` prints of a finished video.
import {basename} from 'node:path';
import {describeCount} from '../../runtime/units.js';
import type {Explanation, JobReport, SceneExplanation, StepSeconds} from '../render/types.js';
import {describeSeconds} from './progress.js';

const STEPS: Record<keyof StepSeconds, string> = {
  start: 'starting',
  measure: 'measuring scenes',
  compare: 'comparing frames',
  draw: 'drawing and encoding',
  sound: 'mixing sound',
  join: 'joining',
};

export function summaryOf(report: JobReport & {ok: true}): string {
  const {path, frames, seconds, segments, reused, replacedWholeVideo, explanation} = report;
  const {fps, tracks, sounds = [], subtitles, texts = []} = report;
  const reuse = `${reused} of ${describeCount(segments, 'segment')} reused`;
  const made = segments
    ? `${describeCount(frames, 'frame')} in ${describeSeconds(seconds)}, ${reuse}`
    : `${Number((frames / fps).toFixed(3))} s of sound in ${describeSeconds(seconds)}`;
  // With tracks, every locale has the same set.
  const nameOf = (file: string): string =>
    tracks ? basename(file).replace(/[^.]+(?=(\.chapters)?\.\w+$)/, '<locale>') : basename(file);
  const beside = [...new Set([...sounds, ...subtitles, ...texts].map(nameOf))];
  const replaced = replacedWholeVideo ? '. It replaces the whole video of that name.' : '';
  return [
    `${path}: ${made}${replaced}`,
    ...(tracks ? [`Tracks: ${tracks.join(', ')}`] : []),
    ...(beside.length ? [`Beside it: ${beside.sort().join(', ')}`] : []),
    ...(explanation ? linesOf(explanation) : []),
  ].join('\n  ');
}

function linesOf({scenes, seconds, slowest}: Explanation): string[] {
  const steps = Object.entries(STEPS).flatMap(([step, name]) => {
    const spent = seconds[step as keyof StepSeconds];
    return spent ? `${name} ${spent.toFixed(1)} s` : [];
  });
  const secondsOf = (name: string): number =>
    Math.max(...scenes.filter(scene => scene.name === name).map(scene => scene.seconds));
  return [
    ...scenes.map(lineOf),
    `Time: ${steps.join(', ')}. Some steps run side by side.`,
    `Slowest scenes: ${slowest.map(name => `${name} ${secondsOf(name).toFixed(1)} s`).join(', ')}.`,
  ];
}

function lineOf({name, segments, reused, sampled, reason}: SceneExplanation): string {
  const reuse = `${name}: ${reused} of ${describeCount(segments, 'segment')} reused`;
  if (reason) return `${reuse}: ${reason}.`;
  return `${reuse}: ${sampled ? 'a sample of its frames looks' : 'all of its frames look'} the same.`;
}
