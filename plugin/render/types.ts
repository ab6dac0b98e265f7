// The types of `motion-backlot/render`. It imports nothing from Vite or Node, so that any project can check it.
import type {ErrorCode, RenderReason} from '../../runtime/errors.js';
import type {Finding} from '../../runtime/findings.js';

/** The flags of `motion-backlot render`. */
export interface RenderOptions {
  /** The project's folder. Other paths start there, and reports hold absolute ones. Default: the working directory. */
  root?: string;
  /** The Vite config. Default: the one that Vite finds. */
  config?: string;
  /** `'all'`, or locales. Default: the active one. */
  locale?: string | string[];
  /** Default: all. */
  project?: string | string[];
  /** Only the scene of this name. */
  scene?: string;
  /** A file with one row of variables for each video. */
  data?: string;
  /** A folder, or a pattern such as `out/{locale}/{name}.mp4`. Default: `output`. */
  out?: string;
  /** Default: that of the pattern, or `mp4`. */
  format?: 'mp4' | 'webm' | 'gif' | 'png';
  /** Default: `high`. */
  quality?: 'low' | 'medium' | 'high' | 'best';
  /** Default: `auto`. */
  encoder?: 'auto' | 'webcodecs' | 'ffmpeg';
  /** Leaves the project's background out. For WebM and PNG. */
  transparent?: boolean;
  /** LUFS, such as -16, with the true peak under -1 dB. Default: the level of the mix. */
  loudness?: number;
  /** `shared` keeps the default locale's picture, to the frame. Default: that of `speech.timing`. */
  timing?: 'own' | 'shared';
  fps?: number;
  /** A factor on the project's size. */
  scale?: number;
  /** Seconds. With no end, to the end of the video. */
  range?: [start: number, end?: number | null];
  /** `[2, 5]` takes the 2nd, 7th, 12th… job. */
  shard?: [shard: number, shards: number];
  /** How many pages draw at once. The default follows cores and memory. */
  workers?: number;
  /** Draws everything, whatever earlier runs have left. */
  fresh?: boolean;
  /** Compares every frame, also where a scene's files are unchanged. */
  verify?: boolean;
  /** Adds an `explanation` to each report. */
  explain?: boolean;
  /** A Redis URL. Workers that take tasks from it draw the segments. Needs `cache.remote`. */
  queue?: string;
  offline?: boolean;
  frozen?: boolean;
  strict?: boolean;
  ignoreErrors?: boolean;
  /** Seconds without a new frame or a download after which a job is stuck. Default: 60. */
  timeout?: number;
  /** The call then rejects with the signal's reason, and leaves no partial file. */
  signal?: AbortSignal;
}

export interface Video {
  frames: number;
  fps: number;
  width: number;
  height: number;
  /** How long it took to make. */
  seconds: number;
  segments: number;
  /** How many of the segments were not drawn again. */
  reused: number;
  /** Present if `range` or `scene` has put a part where a whole video was. */
  replacedWholeVideo?: true;
  /** Present with `explain`. */
  explanation?: Explanation;
}

export interface Explanation {
  scenes: SceneExplanation[];
  seconds: StepSeconds;
  /** The names of up to three scenes, the slowest first. */
  slowest: string[];
}

export interface SceneExplanation {
  name: string;
  segments: number;
  reused: number;
  /** How many of the segments were compared by a sample, and not frame by frame. */
  sampled: number;
  /** Why segments were drawn. Null if none was. */
  reason: string | null;
  /** Seconds of the video in which those look otherwise than in the last render. */
  different: [start: number, end: number][];
  /** The files, assets and variables that have changed since then. */
  changed: string[];
  /** Spent on it, by all pages. */
  seconds: number;
}

/** Summed over all pages, so together they can be more than the render took. */
export type StepSeconds = Record<
  'start' | 'measure' | 'compare' | 'draw' | 'sound' | 'join',
  number
>;

export interface JobName {
  project: string;
  locale: string;
  /** From 1. */
  row?: number;
}

export type JobReport = JobName & {findings: Finding[]} & (
    | ({ok: true; path: string; subtitles: string[]} & Video)
    | {ok: false; error: {code: ErrorCode; reason?: RenderReason; message: string}}
  );

/** In frames. */
export interface RenderProgress extends JobName {
  done: number;
  total: number;
}

/** Work that draws no frame of the video. `measure` counts scenes, and the others frames. */
export interface RenderPlanning extends RenderProgress {
  step: 'measure' | 'seek' | 'compare';
}

export interface RenderEvents {
  planning: RenderPlanning;
  progress: RenderProgress;
  /** Once for each job that it concerns. */
  finding: Finding;
  /** A job has ended, well or not. */
  job: JobReport;
  /** A warning of Vite, of another plugin, about the file of rows, or about a file that was set aside. */
  warning: string;
}

export interface Renderer {
  /** A job that fails is in the list. It rejects only if none can run. Calls take turns. */
  render(options?: RenderOptions): Promise<JobReport[]>;
  /** Gives a function that stops listening. */
  on<Name extends keyof RenderEvents>(
    name: Name,
    listener: (event: RenderEvents[Name]) => void,
  ): () => void;
  /** Aborts what is under way, and ends the browser. */
  close(): Promise<void>;
}
