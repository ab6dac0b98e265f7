// Finds an installed FFmpeg that can write a format.
import {execFile} from 'node:child_process';
import {createRequire} from 'node:module';
import {resolve} from 'node:path';
import {promisify} from 'node:util';
import {backlotError} from '../../../runtime/errors.js';

export const FFMPEG_CODECS = {mp4: 'libx264', webm: 'libvpx-vp9', mov: 'prores_ks'} as const;
export type FfmpegFormat = keyof typeof FFMPEG_CODECS;

const INSTALLER = '@ffmpeg-installer/ffmpeg';
const ANSWER_TIMEOUT_MS = 20_000;

/** FFMPEG_PATH if it is set. Otherwise the one on PATH, or the project's own if that will not do. */
export async function findFfmpeg(
  format: FfmpegFormat,
  root = '.',
): Promise<{path: string; version: string}> {
  const codec = FFMPEG_CODECS[format];
  const chosen = process.env.FFMPEG_PATH;
  let cause = chosen
    ? `FFMPEG_PATH is ${chosen}, which does not run as FFmpeg`
    : `${format === 'mov' ? '--format mov' : '--encoder ffmpeg'} found no FFmpeg`;

  for (const path of chosen ? [chosen] : installedPaths(root)) {
    const found = await inspect(path);
    if (found?.codecs.includes(codec)) return {path, version: found.version};
    if (found) cause = `The FFmpeg at "${path}" lacks ${codec}, which ${format} needs`;
  }
  const remedy = chosen
    ? `Set FFMPEG_PATH to an FFmpeg with ${codec}`
    : `Run \`npm install -D ${INSTALLER}\`, or put an FFmpeg with ${codec} on PATH or in FFMPEG_PATH`;
  throw backlotError('ERR_INVALID_OPTION', `${cause}. ${remedy}, or use ${wayAround(format)}.`);
}

/** The flag that needs no FFmpeg. */
export function wayAround(format: FfmpegFormat): string {
  return format === 'mov' ? '--format mp4 or webm' : '--encoder webcodecs';
}

function installedPaths(root: string): string[] {
  try {
    const {path} = createRequire(resolve(root, 'package.json'))(INSTALLER) as {path: string};
    return ['ffmpeg', path];
  } catch {
    // It is not installed, or has no binary for this platform.
    return ['ffmpeg'];
  }
}

async function inspect(path: string): Promise<{version: string; codecs: string[]} | undefined> {
  try {
    const {stdout, stderr} = await promisify(execFile)(path, ['-encoders'], {
      timeout: ANSWER_TIMEOUT_MS,
      windowsHide: true,
    });
    const version = /^ffmpeg version (\S+)/m.exec(stderr)?.[1];
    const codecs = Array.from(stdout.matchAll(/^ V\S{5} (\S+)/gm), match => match[1]!);
    return version ? {version, codecs} : undefined;
  } catch {
    return undefined;
  }
}
