// What a page saw of a video. It judges nothing, as only Node knows the default locale's video.
import type {Box, Matrix, Point} from './geometry.js';

/** Both ends count. They are frames, unless a comment says seconds. */
export interface Span {
  from: number;
  to: number;
}

/** A rectangle that may be turned. */
export interface Region {
  id: string;
  /** In the node's own space. */
  box: Box;
  /** From there to the picture's pixels. */
  matrix: Matrix;
}

/** A text, shape, picture or line, at rest in one place. */
export interface Placed extends Region {
  kind: 'text' | 'shape' | 'picture' | 'line';
  /** The upright box around it, in the picture's pixels. */
  place: Box;
  /** Their ids, the nearest first. */
  ancestors: string[];
  clips: Region[];
  opacity: number;
  /** Whether it hides what lies under its box. A picture or an ellipse may not. */
  hides?: 'surely' | 'perhaps';
  /** The id of the node that moves it, if it is at rest only within that. */
  carrier?: string;
  /** Along a line, in the picture's pixels. */
  points?: Point[];
  text?: {
    /** An index into the appearances. */
    appearance: number;
    /** The letters of each line, in the node's own space. */
    lines: Box[];
    /** The font's size, in the picture's pixels. */
    em: number;
    /** The share of it that is inside the frame and its clips. */
    visible: number;
  };
}

/** Frames in which the same things are at rest, some text among them. */
export interface Snapshot extends Span {
  scene: string;
  /** Indices into `Sighting.placed`, in the order of drawing. */
  placed: number[];
}

export type TextSource = 'txt' | 'subtitle' | 'code' | 'latex' | 'draw';

/** One node showing one text, from when it can be seen until it cannot. */
export interface Appearance extends Span {
  scene: string;
  node: string;
  text: string;
  source: TextSource;
  /** With the time for which it was being typed. */
  seconds: number;
  mostVisible: number;
  /** When it is seen best, moving or not. `clarity` is 1 for a text that is whole and not faint. */
  clearest: Span & {clarity: number};
  isMonospace: boolean;
  /** True if it is a step on the way to another text, as in a tween or a typewriter. */
  isPassing: boolean;
  /** The characters that no font draws. */
  missing: string[];
}

export interface Sighting {
  appearances: Appearance[];
  placed: Placed[];
  snapshots: Snapshot[];
  /** Each is one frame of a group that moves as one. */
  carried: Snapshot[];
  /** The parts of the task's `silences` in which the picture does not change. */
  standstills: Span[];
  /** The ids of the nodes that drew text, whether or not inside the picture. */
  textNodes: string[];
}

/** A frame to take a picture of. */
export interface Shot {
  frame: number;
  /** Pixels, at most. */
  longerSide: number;
}
