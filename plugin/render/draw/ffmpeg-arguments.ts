// FFmpeg's command line for one segment.
import {FFMPEG_CODECS, type FfmpegFormat} from './find-ffmpeg.js';

export interface FfmpegSettings {
  format: FfmpegFormat;
  quality: 'low' | 'medium' | 'high' | 'best';
  width: number;
  height: number;
  fps: number;
  transparent?: boolean;
}

const QUALITY = {
  // A CRF would make x264 look ahead, which takes as long as the encoding itself.
  mp4: {low: '-qp 34', medium: '-qp 30', high: '-qp 26', best: '-qp 16'},
  webm: {low: '-crf 42', medium: '-crf 34', high: '-crf 26', best: '-crf 15'},
  // ProRes 422 LT, 422, 422 HQ and 4444.
  mov: {low: '-profile:v 1', medium: '-profile:v 2', high: '-profile:v 3', best: '-profile:v 4'},
};

const TUNING = {
  // `stitchable` keeps the parameter sets the same whatever a segment shows. One plain reference
  // lets repeated frames be slipped in afterwards. With nothing to look ahead for, a thread for that
  // would only cost time.
  mp4: '-preset veryfast -x264-params stitchable=1:ref=1:bframes=0:weightp=0:scenecut=0:sync-lookahead=0',
  // With no bit rate, the CRF alone decides.
  webm: '-b:v 0 -deadline good -cpu-used 5 -row-mt 1 -g 250',
  // Left to itself, FFmpeg would convert the colours as BT.601, and tag no frame.
  mov: `-vendor apl0 -vf ${[
    'scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_inp',
    'setparams=color_primaries=bt709:color_trc=bt709:colorspace=bt709',
  ].join()}`,
};

const BT709_TAGS = '-color_range tv -colorspace bt709 -color_primaries bt709 -color_trc bt709';

/** Raw frames come in on stdin: RGBA for a MOV, and otherwise 4:2:0. */
export function ffmpegArguments(settings: FfmpegSettings, file: string): string[] {
  const {format, width, height, fps, transparent} = settings;
  // Only ProRes 4444 has alpha.
  const quality = transparent ? 'best' : settings.quality;
  const prores = transparent ? 'yuva444p10le' : quality === 'best' ? 'yuv444p10le' : 'yuv422p10le';
  // 4:2:0 is tagged as it comes in, or FFmpeg 7 would convert its colours.
  const [input, output] =
    format === 'mov' ? ['rgba', prores] : [`yuv420p ${BT709_TAGS}`, 'yuv420p'];
  const options = [
    '-v error -y',
    `-f rawvideo -pix_fmt ${input} -s ${width}x${height} -framerate ${fps} -i pipe:0`,
    `-c:v ${FFMPEG_CODECS[format]} ${QUALITY[format][quality]} ${TUNING[format]}`,
    `-pix_fmt ${output} ${BT709_TAGS} -f ${format}`,
  ];
  // Without `file:`, a name with a colon would be read as a protocol.
  return [...options.join(' ').split(' '), `file:${file}`];
}
