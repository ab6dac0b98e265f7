import type {FindingCode} from '../../runtime/findings.js';
import type {Box} from '../../runtime/render/review/geometry.js';
import type {Span} from '../../runtime/render/review/types.js';

/** What a check found. */
export interface Fault {
  code: FindingCode;
  /** The cause, then the remedy. It follows the quoted text, if there is one. */
  problem: string;
  /** The text or spoken line to blame. */
  subject?: {text: string; key?: string};
  /** When it happens. Absent for what belongs to no moment. */
  moment?: Span & {scene: string};
  /** Other times at which it looks just the same. */
  repeats?: Span[];
  /** An index into the viewing's texts, if the subject is on screen. */
  appearance?: number;
  /** What to mark in its picture, in the video's pixels. */
  outlines?: Box[];
  /** Orders faults of one kind, the worst being the highest. */
  size?: number;
  /** The share of the subject's length that would fit. */
  fittingShare?: number;
  /** True if the locale's dictionary lacks the subject's key. */
  isMissingKey?: boolean;
}
