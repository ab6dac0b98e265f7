// The types of `motion-backlot/render`. It imports nothing from Vite or Node, so that any project can check it.
import type {ErrorCode, RenderReason} from '../../runtime/errors.js';
import type {Finding} from '../../runtime/findings.js';

/** The flags of `motion-backlot render`. */
export interface RenderOptions {
  /** The project's folder. Other paths start there, and reports hold absolute ones. Default: the working directory. */
  root?: string;
  /** The Vite config. Default: the one that Vite finds. */
  config?: string;
  /** `'all'`, or locales. Default: the active one, or all with `tracks`. */
  locale?: string | string[];
  /** Default: all. */
  project?: string | string[];
  /** Only the scene of this name. */
  scene?: string;
  /** A file with one row of variables for each video. */
  data?: string;
  /** A folder, or a pattern such as `out/{locale}/{name}.mp4`. Default: `output`. */
  out?: string;
  /** Default: that of the pattern, or `mp4`. The last three are sound alone. */
  format?: 'mp4' | 'webm' | 'mov' | 'gif' | 'png' | 'wav' | 'm4a' | 'mp3';
  /** One video with the first locale's picture, and a sound and subtitle track for each. Needs shared timing. */
  tracks?: boolean;
  /** Default: `high`. */
  quality?: 'low' | 'medium' | 'high' | 'best';
  /** Default: `auto`. */
  encoder?: 'auto' | 'webcodecs' | 'ffmpeg';
  /** Leaves the project's background out. For WebM, MOV and PNG. */
  transparent?: boolean;
  /** LUFS, such as -16, with the true peak under -1 dB. Default: the level of the mix. */
  loudness?: number;
  /** `shared` keeps the default locale's picture, to the frame. Default: that of `speech.timing`. */
  timing?: 'own' | 'shared';
  fps?: number;
  /** The view's size, as in `1080x1920`. A list gives one video for each. */
  size?: string | string[];
  /** A factor on the size. */
  scale?: number;
  /** How many moments each frame is the mean of, up to 64. */
  motionBlur?: number;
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

type SharedWithStills =
  | 'root'
  | 'config'
  | 'project'
  | 'data'
  | 'transparent'
  | 'timing'
  | 'fps'
  | 'size'
  | 'scale'
  | 'workers'
  | 'fresh'
  | 'queue'
  | 'offline'
  | 'frozen'
  | 'strict'
  | 'ignoreErrors'
  | 'timeout'
  | 'signal';

/** The flags of `motion-backlot still`. It needs either `at` or `sheet`. */
export interface StillOptions extends Pick<RenderOptions, SharedWithStills> {
  /** Seconds, or the name of a time event. */
  at?: number | string | (number | string)[];
  /** One contact sheet, with the time under each frame. */
  sheet?: boolean;
  /** `'all'`, or locales. Default: all, or for a sheet the active one. */
  locale?: string | string[];
  /** Only this scene, from whose start the seconds of `at` then count. */
  scene?: string;
  /** A folder, a file, or a pattern such as `out/{locale}.png`. Default: `output`. */
  out?: string;
  /** Default: that of `out`, or `png`. */
  format?: 'png' | 'jpeg';
}

export interface Picture {
  path: string;
  /** The moment as it was asked for. A sheet has none. */
  at?: number | string;
  /** The second of the video of each frame that it shows. */
  times: number[];
  /** How many of those were not drawn again. */
  reused: number;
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
  /** Present with `size`. */
  size?: string;
}

export interface Written extends Video {
  path: string;
  subtitles: string[];
  /** The files with its title, description and chapters, if it has any. */
  texts?: string[];
  /** With `tracks`: their locales, in order. */
  tracks?: string[];
  /** With `tracks`, for an MP4: each of them as a file of its own. */
  sounds?: string[];
}

export type JobReport = Outcome<Written>;

/** One for each picture, or one for a job that failed. */
export type StillReport = Outcome<Picture>;

export type Outcome<Result> = JobName & {findings: Finding[]} & (
    | ({ok: true} & Result)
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
  /** A job of `render` has ended, well or not. */
  job: JobReport;
  /** A warning of Vite, of another plugin, about the file of rows, or about a file that was set aside. */
  warning: string;
}

export interface Renderer {
  /** A job that fails is in the list. It rejects only if none can run. Calls take turns. */
  render(options?: RenderOptions): Promise<JobReport[]>;
  still(options: StillOptions): Promise<StillReport[]>;
  /** Gives a function that stops listening. */
  on<Name extends keyof RenderEvents>(
    name: Name,
    listener: (event: RenderEvents[Name]) => void,
  ): () => void;
  /** Aborts what is under way, and ends the browser. */
  close(): Promise<void>;
}
