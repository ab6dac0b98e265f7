// FFmpeg's command line for one segment.
import {FFMPEG_CODECS, type FfmpegFormat} from './find-ffmpeg.js';

export interface FfmpegSettings {
  format: FfmpegFormat;
  quality: 'low' | 'medium' | 'high' | 'best';
  width: number;
  height: number;
  fps: number;
}

const QUALITY = {
  // A CRF would make x264 look ahead, which takes as long as the encoding itself.
  mp4: {low: '-qp 34', medium: '-qp 30', high: '-qp 26', best: '-qp 16'},
  webm: {low: '-crf 42', medium: '-crf 34', high: '-crf 26', best: '-crf 15'},
};

const TUNING = {
  // `stitchable` keeps the parameter sets the same whatever a segment shows. One plain reference
  // lets repeated frames be slipped in afterwards. With nothing to look ahead for, a thread for that
  // would only cost time.
  mp4: '-preset veryfast -x264-params stitchable=1:ref=1:bframes=0:weightp=0:scenecut=0:sync-lookahead=0',
  // With no bit rate, the CRF alone decides.
  webm: '-b:v 0 -deadline good -cpu-used 5 -row-mt 1 -g 250',
};

const BT709_TAGS = '-color_range tv -colorspace bt709 -color_primaries bt709 -color_trc bt709';

/** Raw 4:2:0 frames come in on stdin. */
export function ffmpegArguments(settings: FfmpegSettings, file: string): string[] {
  const {format, quality, width, height, fps} = settings;
  const options = [
    '-v error -y',
    // The input is tagged as well, or FFmpeg 7 would convert its colours.
    `-f rawvideo -pix_fmt yuv420p -s ${width}x${height} -framerate ${fps} ${BT709_TAGS} -i pipe:0`,
    `-c:v ${FFMPEG_CODECS[format]} ${QUALITY[format][quality]} ${TUNING[format]}`,
    `${BT709_TAGS} -f ${format}`,
  ];
  // Without `file:`, a name with a colon would be read as a protocol.
  return [...options.join(' ').split(' '), `file:${file}`];
}
