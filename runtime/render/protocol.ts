// What the renderer and its pages say to each other. All of it is plain data.
import type {Moment, FindingDraft} from '../findings.js';
import type {Cue} from '../scene/cues.js';
import type {ChangedRows, Packet, StreamConfig} from './packets.js';
import type {Sighting} from './review/types.js';

export const FORMATS = ['mp4', 'webm', 'gif', 'png'] as const;
export const QUALITIES = ['low', 'medium', 'high', 'best'] as const;
export const ENCODERS = ['auto', 'webcodecs', 'ffmpeg'] as const;

export interface OutputSettings {
  format: (typeof FORMATS)[number];
  quality: (typeof QUALITIES)[number];
  encoder: (typeof ENCODERS)[number];
  transparent: boolean;
  /** LUFS. */
  loudness?: number;
}

/** How a page opens its project. */
export interface PageJob {
  /** With none, nothing is encoded. */
  output?: OutputSettings;
  /** What Motion Canvas only logs is a finding, not a failure. */
  ignoreErrors?: boolean;
  fps?: number;
  scale?: number;
  variables?: Record<string, unknown>;
  /** True if the variables came from CSV, where every value is text. */
  areVariablesText?: boolean;
  /** The job's locale, if it has rules of its own for text. */
  textLocale?: string;
}

/** What some of a project's code took from outside its modules, and left behind. */
export interface Trace {
  variables: string[];
  /** The ids of cache entries. */
  assets: string[];
  urls: string[];
  /** The faces and stylesheets that it added to the document. */
  fonts: string[];
  /** `text`, if it has text that some locale lays out in its own way. */
  locale: string[];
  /** True if another run may differ though nothing above has changed. */
  isVolatile: boolean;
}

export interface Traced {
  /** Of loading the project, then of the scenes that were asked about. */
  trace: Trace;
  /** Every URL that a trace of this page holds. Others cannot be put down to a scene. */
  tracedUrls: string[];
  /** The modules whose state is hidden, or is no longer what it was when they had loaded. */
  statefulModules: string[];
  /** The assets for which `cached` gave null, and that no call has asked for since. */
  uncachedReads: string[];
}

export interface Outline {
  /** `module` is the id of its `?scene` import. */
  scenes: {name: string; module?: string}[];
  fps: number;
  /** As they will be in the file. */
  width: number;
  height: number;
  /** Seconds. A null end is the end of the video. */
  range: [number, number | null];
  /** The project's own sound. */
  track?: Pick<Cue, 'url' | 'start'>;
  variableNames: string[];
}

export interface SceneTiming {
  frames: number;
  /** For how many of its first frames it is drawn with the scene before it. */
  overlap: number;
}

export interface MeasureTask {
  scene: number;
  /** Of the scenes before it. */
  timings: SceneTiming[];
  /** The scenes that must have run once before it, for the fonts or state that they leave. */
  prepare: number[];
}

export interface Measurement extends SceneTiming {
  /** With `start` from the start of the scene. */
  cues: Cue[];
  /** Those that this scene itself added. */
  fonts: string[];
}

export interface DrawTask extends Pick<MeasureTask, 'timings' | 'prepare'> {
  from: number;
  frames: number;
  /** The scene from whose start the playback must come. */
  playFrom: number;
  /** The scenes that share state with those shown. A page that has played one cannot go back. */
  sharing: number[];
  /** The scenes whose earlier frames must be drawn too, since drawing may change them. */
  rehearse: number[];
  /** The scenes whose reads count for this segment. */
  dependsOn: number[];
  statefulModules: string[];
}

export interface SoundTask extends Pick<OutputSettings, 'loudness'> {
  /** With `start` from the start of the video, and each with its end. */
  cues: Cue[];
  from: number;
  frames: number;
}

export interface Encoded {
  /** Absent for pictures, and when FFmpeg encodes. */
  config?: StreamConfig;
}

/** What a page can be asked to do, one thing at a time, `open` first. */
export interface PageCalls {
  open(job: PageJob): Promise<Outline & Traced>;
  /** `mustReload`: the project's modules read the cache before its scenes had filled it. */
  measure(task: MeasureTask): Promise<Measurement & Traced & {mustReload: boolean}>;
  /** Null if the page has changed state that the task needs unchanged. */
  draw(task: DrawTask): Promise<(Encoded & Traced) | null>;
  /** Plays the frames of the task, and tells what text they show. */
  review(task: DrawTask): Promise<Sighting & Traced>;
  mix(task: SoundTask): Promise<Encoded & Traced>;
}

export interface Heartbeat {
  /** The playback's frame, which also moves while scenes are measured. */
  frame: number;
  /** How many frames of the current segment are drawn. */
  done: number;
}

/** With its bytes in base64. */
export type Sent<T> = {[Key in keyof T]: NonNullable<T[Key]> extends Uint8Array ? string : T[Key]};

/** Globals of the page. */
export interface RenderPage {
  backlotPackets: (packets: Sent<Packet>[]) => Promise<void>;
  /** For FFmpeg to encode. */
  backlotFrame: (change: Sent<ChangedRows>) => Promise<void>;
  backlotBeat: (beat: Heartbeat) => Promise<void>;
  /** `stack` lets the command name the scene's line. */
  backlotReport: (draft: FindingDraft, stack?: string) => Promise<void>;
  /** Resolves once the page has no request under way, clips and sockets aside, or after a few seconds. */
  backlotQuiet: () => Promise<void>;
  /** Set by the page once its project has loaded. */
  backlotMoment?: () => Moment;
}
