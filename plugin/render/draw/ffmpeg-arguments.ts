// FFmpeg's command line for one segment.
import {FFMPEG_CODECS, type FfmpegFormat} from './find-ffmpeg.js';

export interface FfmpegSettings {
  format: FfmpegFormat;
  quality: 'low' | 'medium' | 'high' | 'best';
  width: number;
  height: number;
  fps: number;
}

const CRF = {
  mp4: {low: 28, medium: 23, high: 18, best: 12},
  webm: {low: 42, medium: 34, high: 26, best: 15},
};

const TUNING = {
  // `stitchable` keeps the parameter sets the same whatever a segment shows.
  mp4: '-preset veryfast -x264-params stitchable=1:open-gop=0',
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
    `-c:v ${FFMPEG_CODECS[format]} -crf ${CRF[format][quality]} ${TUNING[format]}`,
    `${BT709_TAGS} -f ${format}`,
  ];
  // Without `file:`, a name with a colon would be read as a protocol.
  return [...options.join(' ').split(' '), `file:${file}`];
}
