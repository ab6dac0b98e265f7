import type {OutputSettings} from '../../../runtime/render/protocol.js';
import type {PacketFile} from '../store/packet-file.js';

export interface Joining extends Pick<OutputSettings, 'format' | 'transparent'> {
  width: number;
  height: number;
  fps: number;
  from: number;
  frames: number;
  /** Whether a hardware encoder made the segments. */
  isHardware: boolean;
  segments: PacketFile[];
  sound?: PacketFile;
}
