import type {Timeline} from '../../motion-canvas/timeline.js';
import type {Painter} from '../painter.js';

/** A stretch of a video, standing at its first frame. */
export interface Playback {
  timeline: Timeline;
  painter: Painter;
  frames: number;
  fps: number;
  advance: () => Promise<void>;
  /** These two are handed in, since an import here would split the page's script and reorder it. */
  pendingValues: () => Promise<boolean>;
  fingerprintOf: (canvas: HTMLCanvasElement, background: unknown) => string;
}
