import {messageOf} from '../../runtime/errors.js';
import {FFMPEG_CODECS, findFfmpeg, type FfmpegFormat} from '../render/draw/find-ffmpeg.js';
import {failed, ok, warning, type Check} from './check.js';
import type {ProbePage} from './probe-page.js';

const OTHER_BROWSER = 'Point CHROME_PATH at Chrome';

/** Only MP4 is needed, as the default format. */
export async function checkEncoders(page: ProbePage): Promise<Check[]> {
  const mp4 = await page.call('encodeFrame', 'mp4').then(
    encoder => ok('MP4 encoder', `H.264 (${encoder})`),
    (error: unknown) =>
      failed(
        'MP4 encoder',
        `The browser cannot encode H.264 (${causeOf(error)}).`,
        `${OTHER_BROWSER}, or render with --encoder ffmpeg or --format webm.`,
      ),
  );
  const webm = await Promise.all([page.call('encodeFrame', 'webm'), page.call('encodeOpus')]).then(
    ([encoder]) => ok('WebM encoder', `VP9 (${encoder}) and Opus`),
    (error: unknown) =>
      warning(
        'WebM encoder',
        `The browser cannot encode VP9 or Opus (${causeOf(error)}).`,
        `${OTHER_BROWSER}, if you need --format webm.`,
      ),
  );
  return [mp4, webm];
}

export async function checkFfmpeg(root: string): Promise<Check> {
  const formats = Object.keys(FFMPEG_CODECS) as FfmpegFormat[];
  const found = await Promise.all(
    formats.map(format => findFfmpeg(format, root).catch(() => undefined)),
  );
  const codecs = formats.map(format => FFMPEG_CODECS[format]);
  const lacking = codecs.filter((_, index) => !found[index]).join(', ');
  const version = found.find(Boolean)?.version;
  if (!lacking) return ok('FFmpeg', `${version}, with ${codecs.join(', ')}`);
  const chosen = process.env.FFMPEG_PATH;
  const none = `There is none with ${lacking}${chosen ? ` at FFMPEG_PATH, which is ${chosen}` : ''}.`;
  return warning(
    'FFmpeg',
    `${version ? `${version} lacks ${lacking}.` : none} Only --format mov and --encoder ffmpeg need it.`,
    chosen
      ? 'Set FFMPEG_PATH to an FFmpeg that has them.'
      : 'Run "npm install -D @ffmpeg-installer/ffmpeg", or put an FFmpeg on PATH.',
  );
}

function causeOf(error: unknown): string {
  return messageOf(error).replace(/\.( .*)?$/, '');
}
