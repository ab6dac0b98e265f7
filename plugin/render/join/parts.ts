import type {FindingDraft} from '../../../runtime/findings.js';
import type {StreamConfig} from '../../../runtime/render/packets.js';
import type {OutputSettings} from '../../../runtime/render/protocol.js';
import type {Versions} from '../plan/inputs.js';
import type {Result} from '../store/segment-store.js';

/** A file of packets: a segment, or a video's sound. The frames of its findings count from its own start. */
export type Part = Result<{config?: StreamConfig; packets: number; findings: FindingDraft[]}> & {
  /** Of its inputs, if it was just drawn and they are all known. */
  versions?: Versions;
  isReused?: boolean;
  uncachedReads?: string[];
};

export interface Joining extends Pick<OutputSettings, 'format' | 'transparent'> {
  width: number;
  height: number;
  fps: number;
  from: number;
  frames: number;
  segments: Promise<Part>[];
  sound?: Part;
}
