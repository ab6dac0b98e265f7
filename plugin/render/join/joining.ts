import type {OutputSettings} from '../../../runtime/render/protocol.js';
import type {Chapter} from '../../../runtime/scene/chapters.js';
import type {Subtitle} from '../../../runtime/subtitles/types.js';
import type {PacketFile} from '../store/packet-file.js';

/** What a file says of itself. */
export interface Details {
  title?: string;
  description?: string;
  /** In order, with times from the start of the file. */
  chapters: Chapter[];
}

export interface Track {
  /** The locale whose language it is in. */
  language: string;
  /** For a player's menu, where there are several. */
  name?: string;
}

export interface Joining extends Pick<OutputSettings, 'format' | 'transparent'> {
  width: number;
  height: number;
  fps: number;
  from: number;
  frames: number;
  /** Whether a hardware encoder made the segments. */
  isHardware: boolean;
  /** None for sound alone. */
  segments: PacketFile[];
  /** The first is the one that plays by default. */
  sounds: (Track & {file: PacketFile})[];
  /** Those that go into the file itself. */
  subtitles: (Track & {cues: Subtitle[]})[];
  details: Details;
}
