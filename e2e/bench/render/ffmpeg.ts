// Makes the benchmarks' input and measures their output.
import {execFileSync, spawnSync} from 'node:child_process';
import {readFileSync} from 'node:fs';
import {streamsOf} from '../../support/decode.js';
import {createProject} from '../../support/project.js';

/** A moving test card with its frame number, encoded as cameras and editors do: with B-frames. */
export function clipOf(seconds: number, size: {x: number; y: number}, fps: number): Buffer {
  const folder = createProject();
  const args = `-v error -f lavfi -i testsrc2=size=${size.x}x${size.y}:rate=${fps}:duration=${seconds}
    -c:v libx264 -preset veryfast -g ${fps * 2} -pix_fmt yuv420p -movflags +faststart
    -colorspace bt709 -color_primaries bt709 -color_trc bt709 clip.mp4`;
  try {
    execFileSync('ffmpeg', args.split(/\s+/), {cwd: folder.root});
    return readFileSync(folder.path('clip.mp4'));
  } finally {
    folder.remove();
  }
}

/** `frames` is a pattern such as `%06d.png`. */
export function ssim(file: string, frames: string, fps: number): number {
  // Both through RGB by their own tags, so that a wrong tag costs too.
  const graph = '[0]format=rgb24,format=yuv420p[a];[1]format=rgb24,format=yuv420p[b];[a][b]ssim';
  const inputs = ['-i', file, '-framerate', `${fps}`, '-i', frames];
  const {stderr} = spawnSync('ffmpeg', [...inputs, '-lavfi', graph, '-f', 'null', '-'], {
    encoding: 'utf8',
  });
  const figure = /All:([\d.]+)/.exec(stderr)?.[1];
  if (!figure) throw new Error(`FFmpeg could not compare ${file} with ${frames}:\n${stderr}`);
  return Number(figure);
}

/** A contender that wrote less than the others would look fast. */
export function checkVideo(file: string, seconds: number, size: {x: number; y: number}): void {
  const {width, height, duration} = streamsOf(file).find(({width}) => width)!;
  // Each scene may be rounded up by a frame.
  if (width === size.x && height === size.y && Math.abs(Number(duration) - seconds) < 0.45) return;
  throw new Error(`${file} is ${duration} s of ${width}×${height}, but should be ${seconds} s.`);
}
