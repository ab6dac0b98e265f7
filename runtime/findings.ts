// What may be wrong with a video although it could be made.

export type FindingCode =
  | 'ANIMATED_IMAGE'
  | 'CACHE_MISS'
  | 'CAPTURE_FAILED'
  | 'DEAD_AIR'
  | 'EMPTY_TRANSLATION'
  | 'EVENT_OVERRUN'
  | 'EVENT_REUSED'
  | 'FONT_FAILED'
  | 'FONT_MISSING'
  | 'HDR_CLIP'
  | 'LOGGED_ERROR'
  | 'MISSING_GLYPH'
  | 'NOT_LOCKED'
  | 'NOT_REPEATABLE'
  | 'REMOTE_LOAD'
  | 'SPEECH_CUT'
  | 'SPEECH_OVERLAP'
  | 'SPEECH_TOO_LONG'
  | 'TEXT_OVERFLOW'
  | 'TEXT_OVERLAP'
  | 'TEXT_TOO_SMALL'
  | 'TOO_FAST_TO_READ'
  | 'UNREAD_COLUMN'
  | 'UNTRANSLATED'
  | 'WARNING';

export interface Finding {
  code: FindingCode;
  /** Names the subject, the cause and the remedy. Findings with the same one are the same. */
  message: string;
  project: string;
  locale: string;
  /** Where it was first seen. Both are null for what belongs to no moment of the video. */
  scene: string | null;
  frame: number | null;
  /** The rest come from `review`. `time` is in seconds. */
  time?: number | null;
  /** Null for a text that is in no dictionary, and for a finding that is about no text. */
  key?: string | null;
  text?: string | null;
  /** How many characters of the text would fit. */
  maxLength?: number;
  /** Of `--data`, from 1. */
  row?: number;
  /** Of `--size`, as in `1080x1920`. */
  size?: string;
}

export type Moment = Pick<Finding, 'scene' | 'frame'>;

/** A finding as its check knows it. The job adds the rest. */
export type FindingDraft = Pick<Finding, 'code' | 'message'> &
  Partial<Moment> &
  Pick<Finding, 'key' | 'text' | 'maxLength'> & {
    /** Of an `EVENT_OVERRUN`, so that `review` can compare it with the default locale's. */
    overrun?: {event: string; seconds: number; follows?: string};
  };

export type Report = (draft: FindingDraft) => void;
