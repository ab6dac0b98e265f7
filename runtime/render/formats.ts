// What each kind of file holds.

export const FORMATS = ['mp4', 'webm', 'gif', 'png', 'mov', 'wav', 'm4a', 'mp3'] as const;
export const STILL_FORMATS = ['png', 'jpeg'] as const;

export type Format = (typeof FORMATS)[number] | (typeof STILL_FORMATS)[number];
export type SoundCodec = 'aac' | 'opus' | 'mp3' | 'pcm-s16';

const SOUND_CODECS: Partial<Record<Format, SoundCodec>> = {
  mp4: 'aac',
  webm: 'opus',
  mov: 'pcm-s16',
  wav: 'pcm-s16',
  m4a: 'aac',
  mp3: 'mp3',
};

/** Undefined for a format that holds no sound. */
export function soundCodecOf(format: Format): SoundCodec | undefined {
  return SOUND_CODECS[format];
}

export function isSoundOnly(format: Format): format is 'wav' | 'm4a' | 'mp3' {
  return format === 'wav' || format === 'm4a' || format === 'mp3';
}

/** True for those that a video encoder makes. */
export function isVideo(format: Format | undefined): format is 'mp4' | 'webm' | 'mov' {
  return format === 'mp4' || format === 'webm' || format === 'mov';
}
